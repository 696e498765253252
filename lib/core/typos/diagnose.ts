import { NearNames } from '../../text/near-names';
import { findFieldIn } from '../declare/find-field';
import { asAdvice, type Finding, type Wording } from '../issues/finding';
import { loadedStage, type Context } from '../resolve/context';
import { isIgnored, isSilenced } from '../resolve/ignored';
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
  const add = (finding: Finding): void => {
    if (!isSilenced(finding, context)) findings.push(finding);
  };
  for (const layer of layers) {
    layer.findings?.forEach(add);
    layer.review?.(loadedStage(states, context), layers).forEach(add);
  }
  let typosPossible = plan.prefix !== '' || plan.collections.length > 0 || layers.length > 1;
  for (const state of states) {
    const verbatim = state.kind === 'field' && state.field.options.verbatim;
    for (const finding of state.findings) if (!(verbatim && finding.advice)) add(finding);
    typosPossible ||= state.kind === 'field' ? state.text === undefined : state.status === 'unset';
  }
  if (!typosPossible) return findings;
  const gaps = states.flatMap(gapsOf);
  const issues = new Map(gaps.filter(({ issue }) => issue).map(({ field, issue }) => [field.path, issue]));
  const rest = findings.filter(({ meant = '', say }) => !issues.get(meant)?.hints?.push(say));
  hintAtUnreadFile(gaps, context);
  return rest.concat(unknownNames(gaps, context));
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
    const isOurs = exact.get(name) ?? nearGap ?? whole ?? prefixes.some((prefix) => name.startsWith(prefix));
    // The value that won may be a stale one, from a lower source. Or LOG and LOG_FILE may be two settings.
    const mayBeOurs = unreadFile && level > (lookUp(context.layers, stem)?.level ?? -1);
    if (!(isOurs || mayBeOurs) || isIgnored(name, context)) continue;
    const ordinary = isOrdinary(name, text);
    const gap = (ordinary ? undefined : exact.get(name)) ?? nearGap;
    const meant = gap?.field.variable ?? whole?.template.fields[0]?.variable;
    const fix = unreadFile
      ? `. To read ${stem} from that file, give its @EnvVar the option fromFile: true`
      : meant && `. Did you mean ${meant}${gap?.field.fromFile && name.endsWith('_FILE') ? '_FILE' : ''}?`;
    const say: Wording = (show) => `${show.text(name)} (${origin}) is set, but nothing reads it${fix ?? ''}`;
    const finding: Finding = { kind: 'unknown', variable: name, path: gap?.field.path, origin, say };
    if (gap?.issue) gap.issue.hints?.push(say);
    else if (!ordinary) findings.push(isOurs ? finding : asAdvice(finding, { ignore: name }));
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
