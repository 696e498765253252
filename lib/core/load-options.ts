import type { Secrets } from '../text/secrets';
import type { NamingOptions } from './declare/options';
import type { Plan } from './declare/plan';
import type { Resolver } from './declare/resolver';
import type { Env, Source } from './declare/source';
import type { Issue } from './issues/issue';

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

export interface RunOptions extends AsyncLoadOptions {
  /** Other classes that read the same sources, so that their names are not `unknown`. */
  readonly siblings?: readonly Plan[];
  /** Remembers computed defaults for later loads that are given the same map. */
  readonly defaults?: Map<string, unknown>;
  /** The secrets of the config in use, which a failing source may quote. */
  readonly earlier?: Secrets;
  /** The variables that earlier loads unset, which this one still sees. */
  readonly removed?: ReadonlyMap<string, string>;
  /** `false` makes a bad value a problem even in a `lenient` field. */
  readonly lenient?: false;
  /** Called when an async load has its sources and references, and starts on its rules. */
  readonly beforeRules?: () => void;
  /** `false` keeps a report from saying where the load looked. */
  readonly trail?: boolean;
}
