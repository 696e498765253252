import { runAsync, type ConfigClass, type Explanation, type Issue, type Outcome } from '../core/index';
import { describeValue } from '../text/describe-value';
import type { LoadCommand } from './command';
import { loadOptions } from './load-options';
import type { Result } from './result';
import { toJson } from './terminal/json';
import { formatProblems } from './terminal/problems';
import type { Screens } from './terminal/screen';
import { formatTable, type Row } from './terminal/table';

export async function explain(
  type: ConfigClass,
  command: LoadCommand,
  env: NodeJS.ProcessEnv,
  screens: Screens,
): Promise<Result> {
  const outcome = await runAsync(type, loadOptions(type, command, env));
  const { error, warnings } = outcome;
  const issues = error?.issues ?? [];
  const code = error ? 1 : 0;
  const fields = outcome.explain();
  if (command.json) return { code, stdout: toJson({ ok: !error, fields: fields.map(jsonField), issues, warnings }) };
  const problems = formatProblems(type.name, { issues, warnings, trail: error?.trail }, screens.stderr);
  const rows = rowsOf(outcome, fields);
  return {
    code,
    stdout: formatTable(['VARIABLE', 'VALUE', 'ORIGIN', 'OVERRODE'], rows, screens.stdout),
    stderr: problems && `\n${problems}`,
  };
}

type State = Outcome<object>['state']['members'][number];

/** A row for each field, and one for each section that `when` switches off, since its variables may well be set. */
function rowsOf(outcome: Outcome<object>, fields: readonly Explanation[]): Row[] {
  const explanations = byPath(fields);
  const issues = byPath(outcome.error?.issues ?? []);
  const warnings = byPath(outcome.warnings);
  const results = outcome.results();

  function rows(state: State): Row[] {
    if (state.kind !== 'field') {
      const { nested, prefix, path } = state.kind === 'section' ? state.section : state.collection;
      const isOff = nested?.options.when && state.members.length === 0 && state.status !== 'set';
      if (!isOff) return state.members.flatMap(rows);
      const name = prefix === '' ? path : `${prefix}*`;
      return [{ cells: [name, state.status === 'failed' ? '(no value)' : '(switched off)', '', ''], style: 'dim' }];
    }
    const { path, variable, value, origin = '', overrode } = explanations.get(state.field.path) as Explanation;
    const issue = issues.get(path);
    const absent = `(${issue?.kind ?? (state.status === 'failed' ? 'no value' : 'not set')})`;
    // A lenient field's bad value did not lose to the default: it was set aside.
    const lost = overrode.map((one, at) =>
      at === 0 && !issue && results.get(path)?.refused ? `${one} (refused)` : one,
    );
    return [
      {
        cells: [variable, value === undefined ? absent : showValue(value), origin, lost.join(', ')],
        style: issue ? 'red' : warnings.has(path) ? 'yellow' : value === undefined ? 'dim' : undefined,
      },
    ];
  }
  return outcome.state.members.flatMap(rows);
}

/** The first of each path. */
function byPath<T extends Issue | Explanation>(items: readonly T[]): Map<string | undefined, T> {
  return new Map(items.toReversed().map((item) => [item.path, item]));
}

/** Text is in quotes only where a reader could not otherwise tell where it starts and ends. */
function showValue(value: unknown): string {
  return typeof value === 'string' && /^$|^[\s("]|\s$/.test(value) ? JSON.stringify(value) : describeValue(value);
}

function jsonField(field: Explanation): object {
  return { ...field, value: jsonValue(field.value), origin: field.origin ?? null };
}

/** A user's reader can give what JSON has no form for. */
function jsonValue(value: unknown): unknown {
  try {
    return value instanceof RegExp ? String(value) : JSON.parse(JSON.stringify(value ?? null));
  } catch {
    return describeValue(value);
  }
}
