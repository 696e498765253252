import { EnvVar, tryLoadConfig, type ConfigClass, type EnvVarOptions, type Issue, type LoadOptions } from 'envclass';

/** Loads with no real environment, and gives the value or the issues, and the warnings. */
export function attempt<T extends object>(type: ConfigClass<T>, options: LoadOptions = {}) {
  const warned: Issue[] = [];
  const result = tryLoadConfig(type, { env: {}, onWarning: (issue) => warned.push(issue), ...options });
  const error = result.ok ? undefined : result.error;
  return {
    value: result.ok ? result.value : undefined,
    error,
    issues: error?.issues ?? [],
    messages: error?.issues.map(({ message }) => message) ?? [],
    warned,
    warnings: warned.map(({ message }) => message),
  };
}

export function messages(type: ConfigClass, env: Record<string, string> = {}) {
  return attempt(type, { env }).messages;
}

/** A class with one field for each name, which is also its variable. */
export function classOf(
  names: string[],
  options: EnvVarOptions = { type: String },
  ...more: ((target: object, key: string) => void)[]
) {
  class Sample {}
  for (const name of names) {
    for (const decorate of [EnvVar(name, options) as (typeof more)[number], ...more]) decorate(Sample.prototype, name);
  }
  return Sample as ConfigClass<Record<string, unknown>>;
}

/** Makes `attempt` read `process.env`, as a load with no `env` option does. */
export const REAL_ENV = { env: undefined as never };
