import type { LoadOptions, Source } from '../../core/index';

/** `env` and `sources` give what the fleet has besides the store, so that a change is checked among those values. */
export interface SettingsStoreOptions extends Pick<LoadOptions, 'env' | 'sources'> {
  /** Names a set of values with its own revisions, such as a service or a stage. The default is `default`. */
  readonly scope?: string | undefined;
  /** Milliseconds that opening, each read and each write may take. The default is 30,000. */
  readonly timeout?: number | undefined;
}

/** Some of a class's values, nested as in the class. */
export type SettingsPatch<T> = { readonly [Key in keyof T]?: PatchValue<T[Key]> | undefined };

type PatchValue<T> = T extends Date | URL | Uint8Array | RegExp | ReadonlySet<unknown> | ReadonlyMap<unknown, unknown>
  ? T
  : T extends readonly (infer Item)[]
    ? readonly PatchValue<Item>[]
    : T extends object
      ? SettingsPatch<T>
      : T;

export interface WriteOptions {
  readonly author?: string | undefined;
  readonly note?: string | undefined;
  /** Save only if this revision is still current, or else throw a `RevisionConflictError`. 0 stands for an empty scope. */
  readonly ifRevision?: number | undefined;
}

export interface HistoryOptions {
  /** Only revisions that changed this variable, such as `BATCH_SIZE`. */
  readonly variable?: string | undefined;
  readonly author?: string | undefined;
  /** Inclusive, by the database's clock. */
  readonly since?: Date | undefined;
  /** Inclusive, by the database's clock. */
  readonly until?: Date | undefined;
  /** The default is `desc`: the newest first. */
  readonly order?: 'asc' | 'desc' | undefined;
  /** The default is no limit. */
  readonly limit?: number | undefined;
  readonly offset?: number | undefined;
}

/** One saved change. */
export interface Revision {
  /** Counts from 1 in each scope. */
  readonly id: number;
  readonly current: boolean;
  readonly createdAt: Date;
  readonly author: string | undefined;
  readonly note: string | undefined;
  /** The revision that a rollback took its values from. */
  readonly rollbackOf: number | undefined;
  /** As stored text, in order of name. `undefined` stands for not stored. */
  readonly changes: readonly {
    readonly variable: string;
    readonly before: string | undefined;
    readonly after: string | undefined;
  }[];
}

/** Versioned values of one class in one scope. Each write adds one revision, or throws. It has then saved nothing, unless the error says that it may have. */
export interface SettingsStore<T> {
  /**
   * Stores these values and keeps the others. Throws a `ConfigError` for a value that the class
   * refuses, a secret, or one that would not come back exactly.
   *
   * @example await store.set({ batchSize: 50, mail: { retries: 3 } }, { author: 'ops' });
   */
  set(values: SettingsPatch<T>, options?: WriteOptions): Promise<Revision>;
  /**
   * Removes the stored values of fields or sections. Throws a `ConfigError` if that breaks a rule,
   * or leaves a required field with no value.
   *
   * @example await store.unset(['mail.retries']);
   */
  unset(paths: readonly string[], options?: WriteOptions): Promise<Revision>;
  /** Adds a revision with the values of an earlier one. Throws a `ConfigError` if today's class refuses them. */
  rollback(id: number, options?: WriteOptions): Promise<Revision>;
  /** The revisions, newest first, with what each changed. */
  history(options?: HistoryOptions): Promise<Revision[]>;
  /** Removes all but the newest `keep` revisions and the current one, and returns how many it removed. */
  prune(options: { readonly keep: number }): Promise<number>;
  /**
   * The current revision, as a source for `loadConfigAsync` and `watchConfig`.
   *
   * @example await watchConfig(AppConfig, { sources: [store.source()] });
   */
  source(): Source;
}
