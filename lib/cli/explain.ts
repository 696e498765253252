import { runAsync, type ConfigClass, type Explanation, type Issue } from '../core/index';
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
  const rows = fields.map((field) => rowOf(field, issues));
  return {
    code,
    stdout: formatTable(['VARIABLE', 'VALUE', 'ORIGIN', 'OVERRODE'], rows, screens.stdout),
    stderr: problems && `\n${problems}`,
  };
}

function rowOf({ path, variable, value, origin = '', overrode }: Explanation, issues: readonly Issue[]): Row {
  const issue = issues.find((candidate) => candidate.path === path);
  const shown =
    value === undefined
      ? `(${issue?.kind ?? (origin && issues.length > 0 ? 'no value' : 'not set')})`
      : showValue(value);
  const style = issue ? 'red' : value === undefined ? 'dim' : undefined;
  return { cells: [variable, shown, origin, overrode.join(', ')], style };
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
