import type { Secrets } from '../../text/secrets';
import { ConfigError } from '../issues/config-error';
import { toIssue, type Finding } from '../issues/finding';
import type { Issue } from '../issues/issue';
import { safeCause } from '../issues/safe-cause';
import type { LoadOptions } from '../load-options';
import { oneEach } from './one-each';

/** Words the findings of a load, and parts them into its error and its warnings, which include the advice. */
export function report(
  findings: readonly Finding[],
  subject: string,
  secrets: Secrets,
  { unknown, strict }: LoadOptions = {},
): { error: ConfigError | undefined; warnings: Issue[] } {
  const issues: Issue[] = [];
  const warnings: Issue[] = [];
  const causes: unknown[] = [];
  const said = new Set<string>();
  for (const finding of oneEach(findings)) {
    const isAdvice = finding.advice !== undefined;
    const isUnknown = finding.kind === 'unknown' && (isAdvice || !finding.warning);
    if (isUnknown && unknown === 'ignore') continue;
    const isWarning = isAdvice || (!strict && (isUnknown ? unknown !== 'error' : finding.warning === true));
    const issue = toIssue(finding, secrets);
    // Two fields that read one variable find the same in it.
    const key = `${isWarning} ${issue.message}`;
    if (!said.has(key)) (isWarning ? warnings : issues).push(issue);
    said.add(key);
    if (finding.cause !== undefined) causes.push(safeCause(finding.cause, secrets));
  }
  if (issues.length === 0) return { error: undefined, warnings };
  const cause = causes.length > 1 ? new AggregateError(causes, 'Several sources failed') : causes[0];
  return { error: new ConfigError(issues, subject, cause === undefined ? undefined : { cause }), warnings };
}
