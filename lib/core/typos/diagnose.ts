import { NearNames } from '../../text/near-names';
import { findFieldIn } from '../declare/find-field';
import type { Finding, Wording } from '../issues/finding';
import { loadedStage, type Context } from '../resolve/context';
import type { Load } from '../resolve/resolve';
import { hasValue, lookUp, type Found } from '../sources/lookup';
import { gapsOf, type Gap } from './gaps';
import { misspeltOptions } from './misspelt-options';
import { isOrdinary } from './ordinary-names';
import { hintAtUnreadFile } from './unread-file';

/** The search takes about 2 KB for each name. */
const MAX_GAPS = 20_000;

/**
 * Gives all the findings of a load. It also looks at the names that are set and not declared. A likely typo becomes a
 * hint on the issue that it caused. Where it caused none, it is returned as `unknown`, as is any name under our prefix.
 *
 * An `unknown` key of a config file is treated alike.
 */
export function diagnose({ states, context }: Load): Finding[] {
  const { plan, layers, options } = context;
  const findings = misspeltOptions(options);
  for (const layer of layers) {
    for (const finding of layer.findings ?? []) if (!isIgnoredKey(finding, context)) findings.push(finding);
    if (layer.review) findings.push(...layer.review(loadedStage(states, context), layers));
  }
  let typosPossible = plan.prefix !== '' || plan.collections.length > 0 || layers.length > 1;
  for (const state of states) {
    for (const finding of state.findings) findings.push(finding);
    typosPossible ||= state.kind === 'field' ? state.text === undefined : state.status === 'unset';
  }
  if (!typosPossible) return findings;
  const gaps = states.flatMap(gapsOf);
  const issues = new Map(gaps.map(({ field, issue }) => [field.path, issue]));
  const rest = findings.filter(({ meant = '', say }) => !issues.get(meant)?.hints?.push(say));
  hintAtUnreadFile(gaps, context);
  return rest.concat(unknownNames(gaps, context));
}

function isIgnoredKey({ kind, variable, path }: Finding, context: Context): boolean {
  return kind === 'unknown' && [variable, path].some((name) => name !== undefined && isIgnored(name, context));
}

function isIgnored(name: string, { options, plan, siblings }: Context): boolean {
  return [options, plan.shape.options, ...siblings.map(({ shape }) => shape.options)].some(({ ignore = [] }) =>
    // Unlike test(), search() is not thrown off by the flag g.
    [ignore].flat().some((rule) => (typeof rule === 'string' ? rule === name : name.search(rule) >= 0)),
  );
}

function unknownNames(gaps: readonly Gap[], context: Context): Finding[] {
  const { plan } = context;
  const prefixes = [plan.prefix, ...plan.collections.map((collection) => collection.prefix)].filter(Boolean);
  const strays = strayNames(context);
  if (strays.size === 0) return [];

  const near = new NearNames<Gap>();
  const exact = new Map<string, Gap>();
  const withIssue = gaps.filter(({ issue }) => issue);
  for (const gap of [...withIssue, ...gaps.filter(({ issue }) => !issue)].slice(0, MAX_GAPS)) {
    const { variable, names, fromFile } = gap.field;
    for (const name of names) near.add(name, gap);
    if (fromFile) near.add(`${variable}_FILE`, gap);
    else exact.set(`${variable}_FILE`, gap);
    if (plan.prefix && variable.startsWith(plan.prefix)) exact.set(variable.slice(plan.prefix.length), gap);
  }
  // A bare HOST is too common to warn of, but it is worth a hint when DB_HOST is missing.
  for (const gap of withIssue) if (!exact.has(gap.field.shortName)) exact.set(gap.field.shortName, gap);

  const findings: Finding[] = [];
  for (const [name, { entry, level }] of strays) {
    const { origin, text } = entry;
    const stem = name.slice(0, -'_FILE'.length);
    const unreadFile = name.endsWith('_FILE') ? plan.find(stem) : undefined;
    const nearGap = near.find(name);
    // SERVERS=[…] looks as if it set the list that SERVERS_0_HOST belongs to.
    const whole = plan.collections.find(({ prefix, separator }) => prefix === name + separator);
    // The value that won may be a stale one, from a lower source. Side by side, LOG and LOG_FILE are two settings.
    const isOurs =
      (unreadFile && level > (lookUp(context.layers, stem)?.level ?? -1)) ||
      (exact.get(name) ?? nearGap ?? whole ?? prefixes.some((prefix) => name.startsWith(prefix)));
    if (!isOurs || isIgnored(name, context)) continue;
    const ordinary = isOrdinary(name, text);
    const gap = (ordinary ? undefined : exact.get(name)) ?? nearGap;
    const meant = gap?.field.variable ?? whole?.template.fields[0]?.variable;
    const advice = unreadFile
      ? `. To read ${stem} from that file, give its @EnvVar the option fromFile: true`
      : meant && `. Did you mean ${meant}${gap?.field.fromFile && name.endsWith('_FILE') ? '_FILE' : ''}?`;
    const say: Wording = (show) => `${show.text(name)} (${origin}) is set, but nothing reads it${advice ?? ''}`;
    if (gap?.issue) gap.issue.hints?.push(say);
    else if (!ordinary) findings.push({ kind: 'unknown', variable: name, path: gap?.field.path, origin, say });
  }
  return findings;
}

/** The entry of each name that is set and that neither a field nor a `${}` reference reads. */
function strayNames({ plan, layers, siblings }: Context): Map<string, Found> {
  const strays = new Map<string, Found>();
  const referenced: string[] = [];
  for (const [level, layer] of layers.entries()) {
    if (layer.tolerant) continue;
    for (const name of layer.names()) {
      const entry = layer.peek ? layer.peek(name) : layer.get(name);
      if (entry?.literalDollars)
        for (const [, target] of entry.text.matchAll(/\$\{(\w+)/g)) referenced.push(target as string);
      if (findFieldIn([plan, ...siblings], name)) continue;
      if (entry && hasValue(entry)) strays.set(name, { name, entry, level });
    }
  }
  for (const name of referenced) strays.delete(name);
  return strays;
}
