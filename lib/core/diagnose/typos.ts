// Looks at the names that are set and that nothing reads. A likely typo is a hint on the issue that it caused.
// Where it caused none it is an `unknown` finding, as is any other name under the class's prefix.

import { oddityOf } from '../../names/names';
import { NearNames } from '../../names/near-names';
import { findFieldIn, rootOf, type Field, type Plan } from '../declare/plan';
import { mentionsOf } from '../expand/template';
import { asAdvice, type Finding, type Wording } from '../issues/finding';
import type { Context, Load } from '../load/context';
import { NONE, type Remark, type Result } from '../load/result';
import type { Entry, Layer } from '../sources/layer';
import { hasValue, lookUp } from '../sources/lookup';
import { isIgnored } from './ignored';
import { isCommonName, isPlatformVariable, isServerPort } from './platform-names';
import { unsetVariablesOf, type UnsetVariable } from './unset-variables';
import { wrongFormFinder } from './wrong-form';

/** The search takes about 2 KB for each name. */
const MAX_UNSET = 20_000;

export interface Typos {
  readonly hints: readonly Remark[];
  readonly findings: readonly Finding[];
}

export function findTypos({ results, context }: Load): Typos {
  const { plan, layers } = context;
  const mayHaveTypos =
    plan.prefix !== '' || plan.collections.length > 0 || layers.length > 1 || results.some(lacksValue);
  return mayHaveTypos ? unknownNames(results, context) : { hints: NONE, findings: NONE };
}

/** Whether no source gave the member a value, or it has a property that nothing loads. */
function lacksValue(result: Result): boolean {
  if (result.kind === 'field') return result.given.text === undefined;
  return result.is === 'unset' || (result.kind === 'section' && result.member.shape.undecorated.length > 0);
}

function unknownNames(results: readonly Result[], context: Context): Typos {
  const { plan } = context;
  const prefixes = [rootOf(plan).prefix, ...plan.collections.map((collection) => collection.prefix)].filter(Boolean);
  const unread = unreadNames(context);
  if (unread.size === 0) return { hints: NONE, findings: NONE };
  const unset = results.flatMap(unsetVariablesOf);
  const { near, exact } = indexByLikelyMistake(unset, rootOf(plan));
  const wrongFormOf = wrongFormFinder(results, unset);

  const hints: Remark[] = [];
  const findings: Finding[] = [];
  for (const [name, level] of unread) {
    const { origin, text } = peek(context.layers[level] as Layer, name) as Entry;
    const stem = name.slice(0, -'_FILE'.length);
    const unreadFile = name.endsWith('_FILE') ? plan.find(stem) : undefined;
    const misspelt = near.find(name);
    // SERVERS=[…] looks as if it set the list that SERVERS_0_HOST belongs to.
    const whole = plan.collections.find(({ prefix, separator }) => prefix === name + separator);
    const isOurs = exact.get(name) ?? misspelt ?? whole ?? prefixes.some((prefix) => name.startsWith(prefix));
    // An unread NAME_FILE matters if NAME is unset or comes from a lower source. That alone is only advice, since LOG
    // and LOG_FILE may be unrelated.
    const mayBeOurs = unreadFile && level > (lookUp(context.layers, stem)?.level ?? -1);
    const wrongForm = wrongFormOf(name, text);
    if (!(isOurs || mayBeOurs || wrongForm) || isIgnored(name, context)) continue;
    const fromPlatform = isPlatformVariable(name, text);
    const target = (fromPlatform ? undefined : (exact.get(name) ?? wrongForm?.target)) ?? misspelt;
    // Beside a DB_PORT that has its default, a bare PORT is usually the web server's.
    const mayBeAnothers = isCommonName(name) && exact.has(name) && !target?.issue;
    if (mayBeAnothers && context.layers[level]?.kind === 'environment' && !isServerPort(rootOf(plan).prefix + name))
      continue;
    const meant = target?.field.variable ?? whole?.template.fields[0]?.variable;
    const fix = unreadFile
      ? `. To read ${stem} from that file, give its @EnvVar the option fromFile: true`
      : (wrongForm?.fix ?? (meant && didYouMean(name, meant, target?.field)));
    const oddity = meant === undefined ? undefined : oddityOf(name);
    const say: Wording = (show) =>
      oddity
        ? `${show.about('plain value').value(name)} (${origin}) is set, but its name ${oddity}. Rename it to ${meant}`
        : `${show.text(name)} (${origin}) is set, but nothing reads it${fix ?? ''}`;
    const finding: Finding = { kind: 'unknown', variable: name, path: target?.field.path, origin, say };
    if (target?.issue) hints.push({ about: target.field, on: 'missing', hint: say });
    else if (!fromPlatform) findings.push(isOurs && !mayBeAnothers ? finding : asAdvice(finding, { ignore: name }));
  }
  return { hints, findings };
}

function didYouMean(name: string, meant: string, field: Field | undefined): string {
  const question = `. Did you mean ${meant}${field?.fromFile && name.endsWith('_FILE') ? '_FILE' : ''}?`;
  const prefix = field?.variable.slice(0, -field.shortName.length);
  // With prefix: 'REDIS', the class reads REDISHOST, and it is the class that has the typo.
  const lacksUnderscore = prefix && !prefix.endsWith('_') && name === `${prefix}_${field?.shortName}`;
  return lacksUnderscore ? `${question} If the class should read ${name}, end its prefix with _` : question;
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

/** Each name that is set and that neither a field nor a `${}` reads, with the index of its layer. */
function unreadNames({ plan, layers, siblings }: Context): Map<string, number> {
  const plans = [plan, ...siblings];
  const unread = new Map<string, number>();
  const mentioned = new Set<string>();
  for (const [level, layer] of layers.entries()) {
    if (layer.allowsUnknownNames) continue;
    for (const name of layer.names()) {
      const entry = peek(layer, name);
      if (entry?.literalDollars) for (const other of mentionsOf(entry)) mentioned.add(other);
      if (entry && hasValue(entry) && !findFieldIn(plans, name)) unread.set(name, level);
    }
  }
  for (const name of mentioned.add(plan.stageVariable)) unread.delete(name);
  return unread;
}

function peek(layer: Layer, name: string): Entry | undefined {
  return layer.peek ? layer.peek(name) : layer.get(name);
}
