import type { Secrets } from '../../text/secrets';
import { ConfigError } from '../issues/config-error';
import { toIssue, type Finding } from '../issues/finding';
import type { Issue } from '../issues/issue';
import { safeCause } from '../issues/safe-cause';

/** Words the findings of a load, and parts them into its error and its warnings. */
export function report(
  findings: readonly Finding[],
  subject: string,
  secrets: Secrets,
  unknown: 'warn' | 'error' | 'ignore' = 'warn',
): { error: ConfigError | undefined; warnings: Issue[] } {
  const issues: Issue[] = [];
  const warnings: Issue[] = [];
  const causes: unknown[] = [];
  for (const finding of findings) {
    const isUnknown = finding.kind === 'unknown';
    if (isUnknown && unknown === 'ignore') continue;
    ((isUnknown ? unknown !== 'error' : finding.warning) ? warnings : issues).push(toIssue(finding, secrets));
    if (finding.cause !== undefined) causes.push(safeCause(finding.cause, secrets));
  }
  if (issues.length === 0) return { error: undefined, warnings };
  const cause = causes.length > 1 ? new AggregateError(causes, 'Several sources failed') : causes[0];
  return { error: new ConfigError(issues, subject, cause === undefined ? undefined : { cause }), warnings };
}
