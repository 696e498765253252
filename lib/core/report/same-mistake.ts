import { listOf } from '../../messages/lines';
import type { Finding } from '../issues/finding';

const MAX_NAMES = 5;

/** One mistake gives one issue, however many fields read or expand the variable at fault. */
export function oneIssuePerMistake(findings: readonly Finding[]): readonly Finding[] {
  const problems = findings.filter(({ kind, variable, warning }) => variable && !warning && isAboutText(kind));
  if (problems.length < 2) return findings;
  const issueOf = new Map<string, Finding>();
  const followers = new Map<Finding, string[]>();
  const dropped = new Set<Finding>();
  // Those nearest to the fault come first.
  for (const finding of problems.sort((a, b) => (a.dependsOn?.length ?? 0) - (b.dependsOn?.length ?? 0))) {
    const { kind, variable = '', dependsOn = [], alsoAbout = [] } = finding;
    const same = issueOf.get(variable);
    const cause = dependsOn.map((name) => issueOf.get(name)).find(Boolean);
    if (same?.variable === variable && same.kind === kind && kind !== 'source') dropped.add(finding);
    else if (cause) {
      dropped.add(finding);
      if (!same && !followers.get(cause)?.push(variable)) followers.set(cause, [variable]);
    }
    for (const name of [variable, ...alsoAbout]) if (!issueOf.has(name)) issueOf.set(name, cause ?? finding);
  }
  return findings.flatMap((finding) => {
    const names = followers.get(finding);
    if (!names) return dropped.has(finding) ? [] : [finding];
    const hint = (): string => `This also breaks ${listOf(names, MAX_NAMES)}`;
    return [{ ...finding, hints: [...(finding.hints ?? []), hint] }];
  });
}

/** The kinds that can also break a variable which expands this one. `invalid` cannot, since its text still expands. */
function isAboutText(kind: Finding['kind']): boolean {
  return kind === 'missing' || kind === 'empty' || kind === 'unreadable' || kind === 'source';
}
