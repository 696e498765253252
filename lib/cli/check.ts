import { runAsync, type ConfigClass } from '../core/index';
import type { LoadCommand } from './command';
import { loadOptions } from './load-options';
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
  const { error, warnings } = await runAsync(type, loadOptions(type, command, env));
  const issues = error?.issues ?? [];
  const ok = !error && !(command.strict && warnings.length > 0);
  const code = ok ? 0 : 1;
  if (command.json) return { code, stdout: toJson({ ok, issues, warnings }) };
  const stderr = formatProblems(type.name, { issues, warnings, trail: error?.trail }, screens.stderr);
  if (ok) return { code, stdout: `${paint(screens.stdout, 'green', `${type.name} is valid.`)}\n`, stderr };
  return { code, stderr: error ? stderr : `${stderr}\nWith --strict, a warning fails the check.\n` };
}
