import type { AppScope, LoadApp } from './app-scope';
import { isHttpServer, serverCloser } from './close-server';
import { releaseOf } from './release-of';
import type { TimeLimit } from './time-limit';

export interface AppLogger {
  error(fields: object, message: string): void;
  flush?(done: (error?: Error) => void): unknown;
}

interface Owned {
  readonly resource: unknown;
  readonly release: () => unknown;
}

/** One run of an application: what it has opened, and how that is released. */
export class Lifetime {
  /** The state's `logger`, once there is one. */
  logger: AppLogger | undefined;
  readonly #owned: Owned[] = [];
  readonly #controller = new AbortController();

  readonly scope: AppScope = {
    signal: this.#controller.signal,
    own: (resource, given) => {
      if (!given && this.#owns(resource)) return resource;
      const release = given
        ? (): unknown => given(resource)
        : isHttpServer(resource)
          ? serverCloser(resource)
          : releaseOf(resource);
      if (!release) {
        const fix = resource instanceof Promise ? 'Await the promise first' : 'Pass a function that releases it';
        throw new TypeError(`own() was given something with no close(), end(), destroy() or dispose method. ${fix}.`);
      }
      this.#owned.push({ resource, release });
      return resource;
    },
  };

  constructor(private readonly limit: TimeLimit) {}

  async load<State>(loadApp: LoadApp<State>): Promise<State> {
    const state = await loadApp(this.scope);
    const members = Object(state) as { logger?: Partial<AppLogger> };
    if (typeof members.logger?.error === 'function') this.logger = members.logger as AppLogger;
    // A state that can be closed, such as a Nest application, closes its own parts.
    for (const resource of releaseOf(state) ? [state] : Object.values<unknown>(members)) {
      if (resource !== this.logger && releaseOf(resource)) this.scope.own(resource);
    }
    return state;
  }

  abort(reason?: unknown): void {
    this.#controller.abort(reason);
  }

  /** Whether work only did as the signal told it. Node's own functions give the reason as their error's cause. */
  isAbort(error: unknown): boolean {
    const { signal } = this.scope;
    return signal.aborted && (error === signal.reason || (Object(error) as Error).cause === signal.reason);
  }

  /** Releases everything, the newest first. A release that fails or hangs does not stop the next. */
  async release(onError: (error: unknown) => void): Promise<void> {
    this.abort();
    for (let owned = this.#owned.pop(); owned; owned = this.#owned.pop()) {
      await this.limit.wait(`Releasing ${nameOf(owned.resource)}`, owned.release).catch(onError);
    }
  }

  async flushLogs(): Promise<void> {
    const { logger } = this;
    if (typeof logger?.flush !== 'function') return;
    await this.limit.wait('Flushing the logger', () => {
      return new Promise<void>((resolve, reject) => {
        const result = logger.flush?.((error) => (error ? reject(error) : resolve()));
        // pino's takes a callback. One that takes none is done when its result is.
        if (logger.flush?.length === 0) Promise.resolve(result).then(() => resolve(), reject);
      });
    });
  }

  #owns(resource: unknown): boolean {
    return this.#owned.some((owned) => owned.resource === resource);
  }
}

function nameOf(resource: unknown): string {
  const { constructor } = Object(resource) as { constructor?: { name: string } };
  return constructor?.name && constructor.name !== 'Object' ? `the ${constructor.name}` : 'a resource';
}
