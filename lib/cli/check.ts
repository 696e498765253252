import type { ConfigClass, Outcome } from '../core/index';
import { escapeControls, wrap } from '../messages/lines';
import type { LoadCommand } from './command';
import type { FoundClass } from './load/load-class';
import { loadFor } from './load-options';
import type { Result } from './result';
import { toJson } from './terminal/json';
import { formatProblems } from './terminal/problems';
import { paint, type Screens } from './terminal/screen';
import { checkTypes } from './types/check-types';

/** @param folder Source files are shown relative to it. */
export async function check(
  found: FoundClass,
  command: LoadCommand,
  env: NodeJS.ProcessEnv,
  folder: string,
  screens: Screens,
): Promise<Result> {
  const { type } = found;
  const outcome = await loadFor(type, command, env);
  const { findings, notChecked } = checkTypes(found, outcome, command.tsconfig, folder);
  const result = verdict(type, outcome.reportWith(findings), command, screens);
  if (command.json || result.code !== 0) return result;
  const notes = [outcome.searchedSources(), ...notChecked.map((words) => `Not checked: ${escapeControls(words)}`)];
  const lines = notes.flatMap((note) => wrap(note, screens.stderr.columns ?? Infinity));
  return {
    code: 0,
    stdout: `${paint(screens.stdout, 'green', `${type.name} is valid.`)}\n`,
    stderr: `${result.stderr && `${result.stderr}\n`}${lines.join('\n')}\n`,
  };
}

/** Whether a load passes, and its report. */
export function verdict(
  type: ConfigClass,
  { error, warnings }: Pick<Outcome<object>, 'error' | 'warnings'>,
  { strict, json }: Pick<LoadCommand, 'strict' | 'json'>,
  screens: Screens,
): Result {
  const issues = error?.issues ?? [];
  const ok = !error && !(strict && warnings.some(({ advice }) => !advice));
  const code = ok ? 0 : 1;
  if (json) return { code, stdout: toJson({ ok, issues, warnings }) };
  const stderr = formatProblems(
    type.name,
    { issues, warnings, searchedSources: error?.searchedSources },
    screens.stderr,
  );
  return { code, stderr: ok || error ? stderr : `${stderr}\nWith --strict, a warning fails the check.\n` };
}
