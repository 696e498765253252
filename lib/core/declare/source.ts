/** Variables by name, as in `process.env`. */
export type Env = Readonly<Record<string, string | undefined>>;

export interface SourceContext {
  /** The load's `env` option, or else `process.env`. */
  readonly env: Env;
  /** Aborts with the load's `signal`, or when its `timeout` is up. It is `undefined` when there is neither. */
  readonly signal: AbortSignal | undefined;
  /** Every load gives the names that its fields read, outside lists and maps of sections. */
  readonly variables?: readonly string[];
}

/** Raw text by variable name. A value's origin is the source's name unless it gives its own. A `secret` one is masked in any field. */
export type SourceValues = Readonly<
  Record<string, string | { readonly text: string; readonly origin: string; readonly secret?: boolean } | undefined>
>;

/** Stops a source's watching and releases what it holds. */
export type Unwatch = () => void | Promise<void>;

/**
 * A source of your own.
 *
 * @example { name: 'vault', read: async ({ signal }) => (await fetch(url, { signal })).json() }
 */
export interface CustomSource {
  /** The origin of its values, and its name in a report. */
  readonly name: string;
  /** Called once for each load. A promise needs `loadConfigAsync`. A throw is a `source` issue. */
  read(context: SourceContext): SourceValues | Promise<SourceValues>;
  /** Called once by `watchConfig`. Call `changed` for a reload, and `failed` to report an error. */
  watch?(changed: () => void, failed: (error: unknown) => void): Unwatch | Promise<Unwatch>;
}

/** What `envFile()` and the other source functions return. Its only use is in a `sources` list. */
export interface BuiltInSource {
  readonly name: string;
  readonly builtIn: true;
}

export type Source = CustomSource | BuiltInSource;

/**
 * Fetches the secrets that references of one scheme stand for, such as `acme://prod/db?version=2`.
 *
 * @example { scheme: 'acme', resolve: ({ name, signal }) => client.read(name, { signal }) }
 */
export interface Resolver {
  /** What comes before `://`. */
  readonly scheme: string;
  /** Gives the secret. Bytes reach the reader as base64. The message of a rejection is shown as the cause. */
  resolve(reference: {
    /** All between `://` and `?`, as written. */
    readonly name: string;
    /** The parameters after `?`, decoded, except `key`. */
    readonly params: Readonly<Record<string, string>>;
    /** Aborts when the time is up, or the load is abandoned. */
    readonly signal: AbortSignal;
  }): Promise<string | Uint8Array>;
}
