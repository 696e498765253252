import { planOf, type ConfigClass } from '../core/index';
import { verdict } from './check';
import type { RunCommand } from './command';
import { loadFor } from './load-options';
import { CommandError, type Result } from './result';
import type { Screens } from './terminal/screen';

/** The worker's half of `run`: the check, and the program's environment. `launch` is the other half. */
export async function run(
  type: ConfigClass,
  command: RunCommand,
  env: NodeJS.ProcessEnv,
  screens: Screens,
): Promise<Result> {
  const outcome = await loadFor(type, command, env);
  if (outcome.error) return verdict(type, outcome, command, screens);
  const { variables, warnings } = outcome.environment();
  // What `exportEnv` would hold back is passed all the same, if a field reads it.
  const withheld = warnings.filter(({ variable = '' }) => variables[variable] === undefined);
  const found = { error: undefined, warnings: [...outcome.warnings, ...withheld] };
  const judged = verdict(type, found, command, screens);
  if (judged.code !== 0) return judged;

  // With --no-env, the program still needs PATH, but must not get a setting that was not checked.
  const plan = planOf(type);
  const inherited = Object.entries(env).filter(([name]) => !command.noEnv || !plan.find(name));
  const environment = { ...Object.fromEntries(inherited), ...variables };
  // Node's own refusal quotes the value.
  const [broken] = Object.entries(environment).find(([name, text = '']) => (name + text).includes('\0')) ?? [];
  if (broken) throw new CommandError(`${broken} holds a NUL character, which no environment can. Nothing was run.`);
  // From here on, stdout is the program's.
  return { ...verdict(type, found, { strict: false, json: false }, screens), environment };
}
