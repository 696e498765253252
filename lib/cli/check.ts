import type { ConfigClass, Outcome } from '../core/index';
import type { LoadCommand } from './command';
import { loadFor } from './load-options';
import type { Result } from './result';
import { toJson } from './terminal/json';
import { formatProblems } from './terminal/problems';
import { paint, type Screens } from './terminal/screen';

export async function check(
  type: ConfigClass,
  command: LoadCommand,
  env: NodeJS.ProcessEnv,
  screens: Screens,
): Promise<Result> {
  const result = verdict(type, await loadFor(type, command, env), command, screens);
  if (command.json || result.code !== 0) return result;
  return { ...result, stdout: `${paint(screens.stdout, 'green', `${type.name} is valid.`)}\n` };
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
