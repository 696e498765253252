import { findField, MASK, maskUrlPasswords, type Plan } from '../../internal';

const ASSIGNMENT = /^(\s*(?:#\s*)?(?:export\s+|-\s+)?["']?([\w.-]+)["']?(?:\s*=|:(?=\s|$))\s*)(.*)$/s;
const STRUCTURE = /^(?:---|(?:apiVersion|kind|metadata| {2}name|type|data|stringData|environment):.*|\s*)$/;

/**
 * A line that a diff takes out of a file. Someone may have put a secret there, so a value is shown
 * only when its variable is known not to be one.
 */
export function maskLine(line: string, plan: Plan, holdsValues: boolean): string {
  const [, head = '', name = '', value = ''] = ASSIGNMENT.exec(line) ?? [];
  const field = findField(plan, name);
  if (field ?? /^[A-Z][A-Z\d_]*$/.test(name)) {
    return field?.secret === false || /^(?:""|'')?$/.test(value) ? maskUrlPasswords(line) : head + MASK;
  }
  // Any other line of such a file may be a part of a value of several lines, as a key is.
  return !holdsValues || STRUCTURE.test(line) || /^\s*#/.test(line) ? maskUrlPasswords(line) : MASK;
}
