// Looks at the names that are set and that nothing reads. A likely typo is a hint on the issue that it caused.
// Where it caused none it is an `unknown` finding, as is any other name under the class's prefix.

import { NearNames } from '../../names/near-names';
import { findFieldIn, type Field, type Plan, type Section } from '../declare/plan';
import { readEnvFile } from '../expand/read-env-file';
import { mentionsOf } from '../expand/template';
import { asAdvice, isMissing, type Finding, type Wording } from '../issues/finding';
import type { Context, Load } from '../load/context';
import { isUnusable, NONE, type Remark, type Result } from '../load/result';
import { hasValue, lookUp, type Found } from '../sources/lookup';
import { isIgnored } from './ignored';
import { isPlatformVariable } from './platform-names';

/** The search takes about 2 KB for each name. */
const MAX_UNSET = 20_000;

export interface Typos {
  readonly hints: readonly Remark[];
  readonly findings: readonly Finding[];
}

/** A declared variable that no source sets. */
interface UnsetVariable {
  readonly field: Field;
  /** Its `missing` or `empty` finding. It has none if it has a default, or is not required. */
  readonly issue: Finding | undefined;
}

export function findTypos({ results, context }: Load): Typos {
  const { plan, layers } = context;
  const mayHaveTypos =
    plan.prefix !== '' ||
    plan.collections.length > 0 ||
    layers.length > 1 ||
    results.some((result) => (result.kind === 'field' ? result.given.text === undefined : result.is === 'unset'));
  if (!mayHaveTypos) return { hints: NONE, findings: NONE };
  const unset = results.flatMap(unsetVariablesOf);
  const { hints, findings } = unknownNames(unset, context);
  return { hints: [...unreadFileHint(unset, context), ...hints], findings };
}

function unsetVariablesOf(result: Result): readonly UnsetVariable[] {
  // A section that its `when` switched off lacks nothing.
  if (result.kind === 'section' && result.is === 'unset' && !result.member.nested?.options.when)
    return fieldsOf(result.member).map((field) => ({ field, issue: undefined }));
  if (result.kind !== 'field' || result.given.text !== undefined) return NONE;
  const issue = result.findings.find(isMissing);
  return issue || !isUnusable(result) ? [{ field: result.member, issue }] : NONE;
}

function fieldsOf(section: Section): Field[] {
  return section.members.flatMap((member) =>
    member.kind === 'section' ? fieldsOf(member) : member.kind === 'field' ? [member] : [],
  );
}

function unknownNames(unset: readonly UnsetVariable[], context: Context): Typos {
  const { plan } = context;
  const prefixes = [plan.prefix, ...plan.collections.map((collection) => collection.prefix)].filter(Boolean);
  const unread = unreadNames(context);
  if (unread.size === 0) return { hints: NONE, findings: NONE };
  const { near, exact } = indexByLikelyMistake(unset, plan);

  const hints: Remark[] = [];
  const findings: Finding[] = [];
  for (const [name, { entry, level }] of unread) {
    const { origin, text } = entry;
    const stem = name.slice(0, -'_FILE'.length);
    const unreadFile = name.endsWith('_FILE') ? plan.find(stem) : undefined;
    const misspelt = near.find(name);
    // SERVERS=[…] looks as if it set the list that SERVERS_0_HOST belongs to.
    const whole = plan.collections.find(({ prefix, separator }) => prefix === name + separator);
    const isOurs = exact.get(name) ?? misspelt ?? whole ?? prefixes.some((prefix) => name.startsWith(prefix));
    // An unread NAME_FILE matters if NAME is unset or comes from a lower source. That alone is only advice, since LOG
    // and LOG_FILE may be unrelated.
    const mayBeOurs = unreadFile && level > (lookUp(context.layers, stem)?.level ?? -1);
    if (!(isOurs || mayBeOurs) || isIgnored(name, context)) continue;
    const fromPlatform = isPlatformVariable(name, text);
    const target = (fromPlatform ? undefined : exact.get(name)) ?? misspelt;
    const meant = target?.field.variable ?? whole?.template.fields[0]?.variable;
    const fix = unreadFile
      ? `. To read ${stem} from that file, give its @EnvVar the option fromFile: true`
      : meant && `. Did you mean ${meant}${target?.field.fromFile && name.endsWith('_FILE') ? '_FILE' : ''}?`;
    const say: Wording = (show) => `${show.text(name)} (${origin}) is set, but nothing reads it${fix ?? ''}`;
    const finding: Finding = { kind: 'unknown', variable: name, path: target?.field.path, origin, say };
    if (target?.issue) hints.push({ about: target.field, on: 'missing', hint: say });
    else if (!fromPlatform) findings.push(isOurs ? finding : asAdvice(finding, { ignore: name }));
  }
  return { hints, findings };
}

/** `near` finds an unset variable by a misspelling. `exact` finds it by its name with no prefix, or with `_FILE`. */
function indexByLikelyMistake(
  unset: readonly UnsetVariable[],
  { prefix }: Plan,
): { near: NearNames<UnsetVariable>; exact: Map<string, UnsetVariable> } {
  const near = new NearNames<UnsetVariable>();
  const exact = new Map<string, UnsetVariable>();
  const withIssue = unset.filter(({ issue }) => issue);
  for (const one of [...withIssue, ...unset.filter(({ issue }) => !issue)].slice(0, MAX_UNSET)) {
    const { variable, names, fromFile } = one.field;
    for (const name of names) near.add(name, one);
    if (fromFile) near.add(`${variable}_FILE`, one);
    else exact.set(`${variable}_FILE`, one);
    if (prefix && variable.startsWith(prefix)) exact.set(variable.slice(prefix.length), one);
  }
  // A bare HOST is too common to warn of, but it is worth a hint when DB_HOST is missing.
  for (const one of withIssue) if (!exact.has(one.field.shortName)) exact.set(one.field.shortName, one);
  return { near, exact };
}

/** The entry of each name that is set and that neither a field nor a `${}` reads. */
function unreadNames({ plan, layers, siblings }: Context): Map<string, Found> {
  const plans = [plan, ...siblings];
  const unread = new Map<string, Found>();
  const mentioned = new Set<string>();
  for (const [level, layer] of layers.entries()) {
    if (layer.allowsUnknownNames) continue;
    for (const name of layer.names()) {
      const entry = layer.peek ? layer.peek(name) : layer.get(name);
      if (entry?.literalDollars) for (const other of mentionsOf(entry)) mentioned.add(other);
      if (entry && hasValue(entry) && !findFieldIn(plans, name)) unread.set(name, { name, entry, level });
    }
  }
  for (const name of mentioned) unread.delete(name);
  return unread;
}

/** Many expect ./.env to be read without asking. This says so, once, if it has a variable that is missing. */
function unreadFileHint(unset: readonly UnsetVariable[], { options, layers }: Context): Remark[] {
  const missing = unset.filter(({ issue }) => issue?.kind === 'missing');
  if (missing.length === 0 || options.env || layers.some(({ files }) => files?.length)) return [];
  const names = namesInDotEnv();
  const first = missing.find(({ field }) => field.names.some((name) => names.has(name)));
  const hint = (): string => './.env sets it, but nothing reads that file. Load with { sources: [envFiles()] }';
  return first ? [{ about: first.field, on: 'missing', hint }] : [];
}

function namesInDotEnv(): Set<string> {
  try {
    // Opening a named pipe, as 1Password mounts one, would wait for its writer.
    const isFile = process.getBuiltinModule('node:fs').statSync('.env').isFile();
    return new Set(isFile ? readEnvFile('.env').variables.map(({ name }) => name) : []);
  } catch {
    return new Set();
  }
}
