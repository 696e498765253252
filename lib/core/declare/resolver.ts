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
