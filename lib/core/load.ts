import type { ConfigClass } from './declare/options';
import type { ConfigError } from './issues/config-error';
import type { Issue } from './issues/issue';
import type { AsyncLoadOptions, LoadOptions } from './load-options';
import { run, runAsync } from './pipeline';
import { exitWith } from './report/exit';
import { configHelp } from './report/help';
import type { Outcome } from './report/outcome';
import { settle } from './settle';

/** Longer help would bury the report in a log. */
const SCREENFUL = 50;

export type LoadResult<T> =
  { readonly ok: true; readonly value: T } | { readonly ok: false; readonly error: ConfigError };

/**
 * Reads, builds and checks a config class, and returns the frozen instance.
 *
 * @throws ConfigError with every problem of the settings.
 * @throws ConfigDefinitionError for a mistake in the class, or an async source or rule.
 * @example const config = loadConfig(AppConfig, { sources: [envFile('.env')] });
 */
export function loadConfig<T extends object>(type: ConfigClass<T>, options?: LoadOptions): T {
  const result = tryLoadConfig(type, options);
  if (result.ok) return result.value;
  throw result.error;
}

/** Like `loadConfig`, but returns the `ConfigError`. A `ConfigDefinitionError` is still thrown. */
export function tryLoadConfig<T extends object>(type: ConfigClass<T>, options: LoadOptions = {}): LoadResult<T> {
  const outcome = run(type, options);
  settle(outcome, options);
  return outcome.error ? { ok: false, error: outcome.error } : { ok: true, value: outcome.value };
}

/** Like `loadConfig`, but prints the report to stderr, after the help if that fits a screen, and exits with 1. */
export function loadConfigOrExit<T extends object>(type: ConfigClass<T>, options: LoadOptions = {}): T {
  return valueOrExit(type, run(type, options), options);
}

/** Like `loadConfig`, and also takes async sources, which it reads side by side, and async rules. */
export async function loadConfigAsync<T extends object>(
  type: ConfigClass<T>,
  options: AsyncLoadOptions = {},
): Promise<T> {
  const outcome = await runAsync(type, options);
  settle(outcome, options);
  if (outcome.error) throw outcome.error;
  return outcome.value;
}

/** Like `loadConfigOrExit`, and loads as `loadConfigAsync` does. */
export async function loadConfigOrExitAsync<T extends object>(
  type: ConfigClass<T>,
  options: AsyncLoadOptions = {},
): Promise<T> {
  return valueOrExit(type, await runAsync(type, options), options);
}

function valueOrExit<T extends object>(type: ConfigClass<T>, outcome: Outcome<T>, options: LoadOptions): T {
  if (!outcome.error) {
    settle(outcome, options);
    return outcome.value;
  }
  // process.emitWarning prints on the next tick, which never comes.
  const warnings: string[] = [];
  const onWarning = ({ message, advice }: Issue): void => {
    warnings.push(`${advice ? 'Advice' : 'Warning'}: ${message}\n`);
  };
  settle(outcome, { onWarning, ...options });
  const help = configHelp(type, options);
  const pointer = `For all of ${type.name}'s variables, run npx envclass generate help FILE, or print configHelp(${type.name}).`;
  const parts = [
    `${help.split('\n').length > SCREENFUL ? pointer : help}\n`,
    warnings.join(''),
    `${outcome.error.message}\n`,
  ];
  return exitWith(parts.filter(Boolean).join('\n'), 1);
}
