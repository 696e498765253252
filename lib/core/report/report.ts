import type { KnownSecrets } from '../../masking/known-secrets';
import { safeCause } from '../../masking/safe-cause';
import { escapeControls, listOf } from '../../messages/lines';
import { ConfigError, type Issue } from '../issues/errors';
import { isMissing, toIssue, type Finding } from '../issues/finding';
import type { LoadOptions } from '../load-options';
import { nodeModule } from '../runtime';
import type { Layer } from '../sources/layer';
import { oneIssuePerMistake } from './same-mistake';

const MAX_NAMES = 8;

export interface Report {
  readonly error: ConfigError | undefined;
  /** They include the advice. */
  readonly warnings: readonly Issue[];
}

/**
 * Words the findings of a load, and sorts them into its error and its warnings.
 *
 * @param layers They are listed at the end of a report in which something is missing.
 */
export function report(
  findings: readonly Finding[],
  subject: string,
  secrets: KnownSecrets,
  { unknown, strict }: LoadOptions = {},
  layers: readonly Layer[] = [],
): Report {
  const issues: Issue[] = [];
  const warnings: Issue[] = [];
  const causes: unknown[] = [];
  const said = new Set<string>();
  for (const finding of oneIssuePerMistake(findings)) {
    const isAdvice = finding.advice !== undefined;
    const isUnknown = finding.kind === 'unknown' && (isAdvice || !finding.warning);
    if (isUnknown && unknown === 'ignore') continue;
    const isWarning = isAdvice || (!strict && (isUnknown ? unknown !== 'error' : finding.warning === true));
    const issue = toIssue(finding, secrets);
    // Two fields that read one variable find the same in it.
    const key = `${isWarning} ${issue.message}`;
    if (!said.has(key)) (isWarning ? warnings : issues).push(issue);
    said.add(key);
    if (finding.cause !== undefined) causes.push(safeCause(finding.cause, secrets, nodeModule('node:util')?.inspect));
  }
  if (issues.length === 0) return { error: undefined, warnings };
  const cause = causes.length > 1 ? new AggregateError(causes, 'Several sources failed') : causes[0];
  const error = new ConfigError(issues, subject, cause === undefined ? undefined : { cause });
  const listsSources = issues.some(isMissing) && !layers.some(({ replacesSources }) => replacesSources);
  return { error: listsSources ? error.withSearchedSources(searchedSources(layers, secrets)) : error, warnings };
}

/** The last lines of a report in which something is missing: where the load looked. */
export function searchedSources(layers: readonly Layer[], secrets: KnownSecrets): string {
  const namesOf = (chosen: readonly Layer[]): string[] => [...new Set(chosen.flatMap((layer) => labelOf(layer) ?? []))];
  const read = namesOf(layers.filter(({ absent, failed }) => !absent && !failed));
  const absent = namesOf(layers.filter(({ absent }) => absent));
  const lines = [`Sources read: ${listOf(read, MAX_NAMES)}.`];
  if (absent.length > 0) {
    const paths = process.getBuiltinModule('node:path');
    const from = absent.every((path) => paths.isAbsolute(path)) ? '' : ` from ${process.cwd()}`;
    lines.push(`Looked for${from}, and not found: ${listOf(absent, MAX_NAMES)}.`);
  }
  return lines.map((line) => escapeControls(secrets.scrub(line))).join('\n');
}

function labelOf(layer: Layer): string | undefined {
  const caveat = layer.caveat?.();
  return caveat ? `${layer.name} (${caveat})` : layer.name;
}
