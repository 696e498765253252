import type { NamingOptions } from './declare/options';
import type { Env, Resolver, Source } from './declare/source';
import { ConfigDefinitionError, type ConfigError, type Issue } from './issues/errors';

export interface LoadOptions extends NamingOptions {
  /** Stands in for `process.env`, which is then neither read nor changed. Without `sources`, it is the only source. */
  readonly env?: Env;
  /** A later source wins, even with an empty value. The environment is on top unless `processEnv()` is in the list. */
  readonly sources?: readonly Source[];
  /** What to do about likely typos and undeclared names. The default is `'warn'`. */
  readonly unknown?: 'warn' | 'error' | 'ignore';
  /** These names are never `unknown`, and get no advice. */
  readonly ignore?: readonly (string | RegExp)[];
  /** Every warning is a problem. Advice still passes. */
  readonly strict?: boolean;
  /** After a good load, puts the .env files' values into `process.env` where it lacks them, for other libraries. */
  readonly exportEnv?: boolean;
  /** Overrides every `@Secret({ unset: true })`. */
  readonly keep?: boolean;
  /** `false` leaves the result mutable. */
  readonly freeze?: boolean;
  /** Takes each warning and each piece of advice. The default is `process.emitWarning`. */
  readonly onWarning?: (issue: Issue) => void;
}

export interface AsyncLoadOptions extends LoadOptions {
  /** Passed to each source. When it aborts, the load rejects with its reason at once. */
  readonly signal?: AbortSignal;
  /** Fetch the secrets that references such as `aws-sm://prod/db` stand for, in `@Secret` fields. */
  readonly resolvers?: readonly Resolver[];
  /** Milliseconds to wait for each reference and each async source. The default is 30 s for a reference, and none for a source. */
  readonly timeout?: number;
}

export type LoadResult<T> =
  { readonly ok: true; readonly value: T } | { readonly ok: false; readonly error: ConfigError };

/** The compiler keeps this list whole. */
const OPTIONS: Record<keyof AsyncLoadOptions, true> = {
  env: true,
  sources: true,
  prefix: true,
  naming: true,
  separator: true,
  stageVariable: true,
  unknown: true,
  ignore: true,
  strict: true,
  exportEnv: true,
  keep: true,
  freeze: true,
  onWarning: true,
  signal: true,
  resolvers: true,
  timeout: true,
};

export const LOAD_OPTIONS: readonly string[] = Object.keys(OPTIONS);

export function checkTimeout(timeout: unknown): void {
  if (timeout === undefined || (typeof timeout === 'number' && timeout > 0)) return;
  throw new ConfigDefinitionError('The timeout option', 'is not a positive number', 'give milliseconds, or Infinity.');
}
