import type { ConfigProvider } from '../injection/provider';
import type { ConfigClass } from './declare/options';
import { planOf } from './declare/plan-of';
import { configHelp, injectionPart } from './first-use';
import type { Issue } from './issues/errors';
import type { AsyncLoadOptions, LoadOptions, LoadResult } from './load-options';
import { loadOf } from './load/loaded';
import type { Outcome } from './report/outcome';
import { applyEnvChanges, emitWarnings } from './report/side-effects';
import { exitWith } from './runtime';
import { LoadSession } from './session';

/** Longer help would bury the report in a log. */
const SCREENFUL = 50;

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
  const outcome = loadSync(type, options);
  applySideEffects(outcome, options);
  return outcome.error ? { ok: false, error: outcome.error } : { ok: true, value: outcome.value };
}

/** Like `loadConfig`, but prints the report to stderr, after the help if that fits a screen, and exits with 1. */
export function loadConfigOrExit<T extends object>(type: ConfigClass<T>, options: LoadOptions = {}): T {
  return valueOrExit(type, loadSync(type, options), options);
}

/** Like `loadConfig`, and also takes async sources, which it reads side by side, and async rules. */
export async function loadConfigAsync<T extends object>(
  type: ConfigClass<T>,
  options: AsyncLoadOptions = {},
): Promise<T> {
  const outcome = await loadAsync(type, options);
  applySideEffects(outcome, options);
  if (outcome.error) throw outcome.error;
  return outcome.value;
}

/** Like `loadConfigOrExit`, and loads as `loadConfigAsync` does. */
export async function loadConfigOrExitAsync<T extends object>(
  type: ConfigClass<T>,
  options: AsyncLoadOptions = {},
): Promise<T> {
  return valueOrExit(type, await loadAsync(type, options), options);
}

/**
 * Loads a class like `loadConfig`, and lists it and each of its sections for a container. A section
 * class that is used more than once is listed under a `configToken` for each path.
 *
 * @throws ConfigError with every problem of the settings.
 * @example for (const { provide, useFactory } of configProviders(AppConfig)) container.register(provide, { useFactory });
 */
export function configProviders(type: ConfigClass, options?: LoadOptions): ConfigProvider[];
/** Lists a config that is loaded already, as by `loadConfigAsync`, and each of its sections. */
export function configProviders(config: object): ConfigProvider[];
export function configProviders(given: object, options?: LoadOptions): ConfigProvider[] {
  const config = typeof given === 'function' ? loadConfig(given as ConfigClass, options) : given;
  return injectionPart().providers(loadOf(config, 'configProviders').type, config);
}

function loadSync<T extends object>(type: ConfigClass<T>, options: LoadOptions): Outcome<T> {
  return new LoadSession().loadSync(planOf(type, options), options);
}

function loadAsync<T extends object>(type: ConfigClass<T>, options: AsyncLoadOptions): Promise<Outcome<T>> {
  return new LoadSession().load(planOf(type, options), options);
}

function applySideEffects(outcome: Outcome<unknown>, options: LoadOptions): void {
  emitWarnings(outcome.warnings, options);
  applyEnvChanges(outcome, options);
}

function valueOrExit<T extends object>(type: ConfigClass<T>, outcome: Outcome<T>, options: LoadOptions): T {
  if (!outcome.error) {
    applySideEffects(outcome, options);
    return outcome.value;
  }
  // process.emitWarning prints on the next tick, which never comes.
  const warnings: string[] = [];
  const onWarning = ({ message, advice }: Issue): void => {
    warnings.push(`${advice ? 'Advice' : 'Warning'}: ${message}\n`);
  };
  emitWarnings(outcome.warnings, { onWarning, ...options });
  const help = configHelp(type, options);
  const pointer = `For all of ${type.name}'s variables, run npx envclass generate help FILE, or print configHelp(${type.name}).`;
  const parts = [
    `${help.split('\n').length > SCREENFUL ? pointer : help}\n`,
    warnings.join(''),
    `${outcome.error.message}\n`,
  ];
  return exitWith(parts.filter(Boolean).join('\n'), 1);
}
