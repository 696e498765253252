// Attaches the checks' findings and hints to the results, and drops the findings that do not apply or are silenced. No
// step or check does either.

import type { Field, Member } from '../declare/plan';
import { isSilenced, type Ignoring } from '../diagnose/ignored';
import { misspeltOptions } from '../diagnose/misspelt-options';
import type { Typos } from '../diagnose/typos';
import { isMissing, isProblem, isRefusal, type Finding } from '../issues/finding';
import type { Dependency } from '../load/conditions';
import { loadedStage, withRoot, type Load } from '../load/context';
import { setAsideFindings } from '../load/lenient';
import { flatten, mapResults, NONE, type Remark, type Result } from '../load/result';

/** Gives each member the findings and the hints that are about it. */
export function joinRemarks(load: Load, remarks: readonly Remark[]): Load {
  if (remarks.length === 0) return load;
  const byMember = new Map<Member, Remark[]>();
  for (const remark of remarks) if (!byMember.get(remark.about)?.push(remark)) byMember.set(remark.about, [remark]);
  return mapFindings(load, ({ member, findings }) => {
    const own = byMember.get(member);
    if (!own) return findings;
    const added = own.flatMap((remark) => ('finding' in remark ? remark.finding : []));
    return own.reduce(withHint, findings.concat(added));
  });
}

/** Some findings hold only if a `@ValidateIf` has excused their member, or only if it has not. This drops the others. */
export function dropInapplicableFindings(load: Load, excused: ReadonlySet<Member>): Load {
  if (!load.results.some(({ findings }) => findings.some(({ onlyIf }) => onlyIf))) return load;
  return mapFindings(load, ({ member, findings }) => {
    const opposite = excused.has(member) ? 'required' : 'excused';
    return findings.some(({ onlyIf }) => onlyIf === opposite)
      ? findings.filter(({ onlyIf }) => onlyIf !== opposite)
      : findings;
  });
}

/** Adds the warnings about the values that an earlier pass set aside. */
export function joinSetAside(load: Load): Load {
  const { setAside } = load.context;
  if (setAside.size === 0) return load;
  return mapFindings(load, (result) =>
    result.kind === 'field' && setAside.has(result.member.path)
      ? [...setAsideFindings(result, setAside), ...result.findings]
      : result.findings,
  );
}

/** Drops the findings of a member, and of all below it, if its condition read a field that later proved invalid. */
export function dropDependentFindings(load: Load, dependencies: readonly Dependency[]): Load {
  if (dependencies.length === 0) return load;
  const resultOf = new Map(load.results.map((result) => [result.member, result]));
  const dropped = new Set<Member>();
  const isFaulty = (field: Field): boolean => {
    const result = resultOf.get(field);
    return dropped.has(field) || (result?.is === 'value' && result.findings.some(isProblem));
  };
  for (const { member, read } of dependencies) {
    if (read.some(isFaulty)) for (const below of flatten(resultOf.get(member) as Result)) dropped.add(below.member);
  }
  return mapFindings(load, ({ member, findings }) => (dropped.has(member) ? NONE : findings));
}

/** All the findings of a load in the order of its report, without those that `verbatim` or `ignore` silences. */
export function listFindings(checked: Load, typos: Typos): Finding[] {
  const { context } = checked;
  const findings = misspeltOptions(context.options);
  const hints: Remark[] = [];
  let missing: Map<string, Member> | undefined;
  for (const finding of dropSilenced(sourceFindings(checked), context)) {
    // A misspelt key of a config file is a hint on the field that it left without a value.
    const about = finding.meant === undefined ? undefined : (missing ??= missingByPath(checked)).get(finding.meant);
    if (about) hints.push({ about, on: 'missing', hint: finding.say });
    else findings.push(finding);
  }
  for (const result of joinRemarks(checked, hints.concat(typos.hints)).results) {
    const verbatim = result.kind === 'field' && result.member.options.verbatim;
    for (const finding of result.findings)
      if (!(verbatim && finding.advice) && !isSilenced(finding, context)) findings.push(finding);
  }
  return findings.concat(typos.findings);
}

/** Drops the findings that `ignore` silences. */
export function dropSilenced(findings: readonly Finding[], context: Ignoring): Finding[] {
  return findings.filter((finding) => !isSilenced(finding, context));
}

function sourceFindings(load: Load): Finding[] {
  const { layers, plan } = load.context;
  const findings = layers.flatMap((layer) => [
    ...(layer.findings ?? NONE),
    ...(layer.checkStage?.(loadedStage(load), layers) ?? NONE),
  ]);
  const { within } = plan;
  return within ? findings.flatMap((finding) => forSection(finding, within.path) ?? []) : findings;
}

/**
 * A source's finding as the load of one section has it. Sources are opened for the whole config, so the paths are made
 * relative, and a finding about another part of the config is dropped.
 */
function forSection(finding: Finding, section: string): Finding | undefined {
  const about = finding.meant ?? finding.path;
  if (about === undefined || `${section}.`.startsWith(`${about}.`)) return finding;
  const relative = (path: string | undefined): string | undefined =>
    path?.startsWith(`${section}.`) ? path.slice(section.length + 1) : undefined;
  return relative(about) ? { ...finding, path: relative(finding.path), meant: relative(finding.meant) } : undefined;
}

function missingByPath({ results }: Load): Map<string, Member> {
  const missing = results.filter(({ findings }) => findings.some(isMissing));
  return new Map(missing.map(({ member }) => [member.path, member]));
}

function withHint(findings: readonly Finding[], remark: Remark): readonly Finding[] {
  if ('finding' in remark) return findings;
  const index = findings.findIndex(remark.on === 'missing' ? isMissing : isRefusal);
  const target = findings[index];
  if (!target) return findings;
  const { hints = [], noFallback } = target;
  return findings.with(index, {
    ...target,
    hints: remark.first ? [remark.hint, ...hints] : [...hints, remark.hint],
    noFallback: noFallback || remark.noFallback,
  });
}

function mapFindings(load: Load, findingsOf: (result: Result) => readonly Finding[]): Load {
  const root = mapResults(load.root, (result) => {
    const findings = findingsOf(result);
    return findings === result.findings ? result : { ...result, findings };
  });
  return withRoot(load, root);
}
