import type { Plan } from '../../core/index';
import { MASK } from '../../masking/mask';
import { passwordSpans } from '../../masking/passwords';
import { maskCredentials } from '../../masking/tokens';
import { holdsSecret } from '../init/likely-secret';
import { sampleName } from './variables';

const ASSIGNMENT = /^(\s*(?:#\s*)?(?:export\s+|-\s+)?["']?([\w.-]+)["']?(?:\s*=|:(?=\s|$))\s*)(.*)$/s;
const STRUCTURE =
  /^(?:---|(?:apiVersion|kind| {2}name|type): [\w".-]+|(?:metadata|data|stringData|environment):(?: \{\} # [\w .]+)?|)\s*$/;
const COMMENT = /^\s*#/;

/**
 * The lines of an old file, as a diff may show them. Someone may have put a secret there, or a field may have become
 * one since, so a value, a default or an example is shown only when its variable is known not to be a secret.
 *
 * @param heading Matches the line that starts a variable's entry, and captures its name. A file of settings has none.
 */
export function maskLines(lines: readonly string[], plan: Plan, heading: RegExp | undefined): string[] {
  return heading ? maskEntries(lines, plan, heading) : maskSettings(lines, plan);
}

/** Comments are about the variable below them. */
function maskSettings(lines: readonly string[], plan: Plan): string[] {
  let aboveSecret = false;
  const mask = (line: string): string => {
    const [, head = '', name = '', value = ''] = ASSIGNMENT.exec(line) ?? [];
    if (isVariable(plan, name)) {
      const secret = mayBeSecret(plan, name);
      aboveSecret = secret || (aboveSecret && COMMENT.test(line));
      return /^(?:""|'')?$/.test(value) ? line : head + (secret ? MASK : maskFreeText(value));
    }
    const [start] = /^\s*#\s*/.exec(line) ?? [];
    if (start) return start + (aboveSecret ? MASK : maskFreeText(line.slice(start.length)));
    aboveSecret = false;
    // Any other line may be a part of a value of several lines, as a key is.
    return STRUCTURE.test(line) ? line : MASK;
  };
  return lines.toReversed().map(mask).reverse();
}

/** An entry goes on while lines are indented further than its heading. */
function maskEntries(lines: readonly string[], plan: Plan, heading: RegExp): string[] {
  let secretIndent = Infinity;
  return lines.map((line) => {
    const indent = line.length - line.trimStart().length;
    if (indent > secretIndent) return line.slice(0, indent) + MASK;
    const [head = '', name] = heading.exec(line) ?? [];
    const secret = name !== undefined && mayBeSecret(plan, sampleName(name));
    if (line !== '') secretIndent = secret ? indent : Infinity;
    if (secret) return head === line ? line : head + MASK;
    // --out may name a file of settings by mistake.
    const [, start = '', assigned = ''] = ASSIGNMENT.exec(line) ?? [];
    return isVariable(plan, assigned) && mayBeSecret(plan, assigned) ? start + MASK : maskCredentials(line);
  });
}

function isVariable(plan: Plan, name: string): boolean {
  return plan.find(name) !== undefined || /^[A-Z][A-Z\d_]*$/.test(name);
}

function mayBeSecret(plan: Plan, name: string): boolean {
  return plan.find(name)?.secret !== false;
}

function maskFreeText(text: string): string {
  return passwordSpans(text).length === 0 && holdsSecret(text) ? MASK : maskCredentials(text);
}
