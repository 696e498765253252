import type { ConfigError } from '../core/issues/errors';
import type { AsyncLoadOptions, LoadResult } from '../core/load-options';

export interface WatchOptions extends AsyncLoadOptions {
  /** Gives up on the first load. It has no effect once the watcher runs: call `close()` to stop that. */
  readonly signal?: AbortSignal;
  /** Milliseconds to wait for each source, each reference and the async rules. The default is 30 s, but none for the first load's sources and rules. */
  readonly timeout?: number;
  /** Milliseconds between looks at the files, and so the time that one must rest before it is read. The default is 200. */
  readonly pollInterval?: number;
}

/** One swap of the config. It is safe to log, because the instances mask their secrets. */
export interface ConfigChange<T> {
  readonly current: T;
  readonly previous: T;
  /** The fields whose values differ, such as `db.host` and `servers.0.host`. */
  readonly paths: readonly string[];
}

/** What `watchConfig` gives. */
export interface ConfigWatcher<T> {
  /** The last valid config. A reload replaces the instance and never changes it. */
  readonly current: T;
  /** Calls the listener after each swap. Returns a function that removes it. */
  on(event: 'change', listener: (change: ConfigChange<T>) => unknown): () => void;
  /** Calls the listener when a reload or a source fails or is late. With no listener, the failure is a warning. */
  on(event: 'error', listener: (error: ConfigError) => unknown): () => void;
  /** Reads every source and reference again. It never rejects, so it is safe in a signal handler. */
  reload(): Promise<LoadResult<T>>;
  /** Stops watching and abandons any reload. No event follows, and `current` stays readable. */
  close(): Promise<void>;
}
