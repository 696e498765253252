/** What `loadApp` and the action are given. */
export interface AppScope {
  /** Aborts when the application is to stop, and at the latest just before anything is released. */
  readonly signal: AbortSignal;
  /**
   * Returns the resource, and releases it at the end, even when `loadApp` fails later on. Without
   * `release` it calls the resource's `Symbol.asyncDispose`, `close`, `end`, `destroy` or
   * `Symbol.dispose`, and throws a `TypeError` if there is none. An HTTP server stops listening, and
   * finishes its requests in flight.
   *
   * @example const pool = own(createPool(config.db));
   */
  readonly own: <Resource>(resource: Resource, release?: (resource: Resource) => unknown) => Resource;
}

/**
 * Builds an application's state. Its properties that can be closed are released with the rest,
 * and one named `logger` takes the report of a failure and is flushed last.
 */
export type LoadApp<State> = (scope: AppScope) => State | PromiseLike<State>;
