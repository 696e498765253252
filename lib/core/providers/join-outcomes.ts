import { Secrets } from '../../text/secrets';
import { ConfigError } from '../issues/config-error';
import type { Outcome } from '../report/outcome';

/**
 * The report and the side effects of classes that load together, as those of one load.
 * One class's issue may quote another's secret, so it masks those of them all, and of the loads `before`.
 */
export function joinOutcomes(
  first: Outcome<object>,
  others: readonly Outcome<object>[],
  before: readonly Outcome<object>[],
): Outcome<object> {
  const all = [first, ...others];
  const known = new Secrets(first.options.earlier, ...[...before, ...all].map(({ secrets }) => secrets));
  const reports = all.map((outcome) => outcome.reportWith(known));
  // Each class holds back the values that hold one of its own secrets with `unset`.
  const agreed = ([name]: [string, unknown]): boolean => others.every(({ exported }) => exported?.values.has(name));
  return {
    ...first,
    error: joinErrors(reports.flatMap(({ error }) => error ?? [])),
    warnings: reports.flatMap(({ warnings }) => warnings),
    unset: all.flatMap(({ unset }) => unset),
    exported: first.exported && { ...first.exported, values: new Map([...first.exported.values].filter(agreed)) },
  };
}

/** A broken source is an issue of every class, and is listed once, as are the sources that were read. */
function joinErrors(errors: readonly ConfigError[]): ConfigError | undefined {
  if (errors.length < 2) return errors[0];
  const issues = new Map(errors.flatMap((error) => error.issues.map((issue) => [issue.message, issue] as const)));
  const cause = errors.find((error) => error.cause !== undefined)?.cause;
  return new ConfigError([...issues.values()], undefined, cause === undefined ? undefined : { cause }).withTrail(
    errors.find((error) => error.trail)?.trail,
  );
}
