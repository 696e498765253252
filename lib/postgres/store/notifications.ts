import type { Client } from 'pg';
import { messageOf } from '../../messages/values';
import { abandon } from '../../waits/promises';
import { retryDelay } from '../../waits/timers';
import { isPool, sqlState, type PGliteLike, type PoolLike, type Queryable } from '../database';
import { isDirect } from '../prepare-session';
import type { TimedDatabase } from './timed-database';

/** A notification's payload is the scope that changed. */
export const CHANNEL = 'envclass_settings';
/** How often a quiet connection is tried, and how long it has to connect or to answer, unless the store's timeout is less. */
const HEARTBEAT_MS = 10_000;
const QUICKEST_HEARTBEAT_MS = 1000;
const FIRST_RETRY_MS = 100;
const LONGEST_RETRY_MS = 5000;
/** A server that refuses a login is up, and each attempt takes a place that its other clients need. */
const FIRST_REFUSED_RETRY_MS = 5000;
const LONGEST_REFUSED_RETRY_MS = 60_000;

export interface Subscriber {
  readonly scope: string;
  changed(): void;
  failed(error: Error): void;
}

/** What pg-pool makes its own connections from. */
interface PoolInsides {
  readonly Client: new (options: unknown) => Client;
  readonly options: unknown;
  readonly ending: boolean;
}

const listeners = new WeakMap<PoolLike, Listener>();

/** Tells a subscriber of each change from now on, until the function that it gives is called. */
export async function subscribe(timed: TimedDatabase, subscriber: Subscriber): Promise<() => Promise<void>> {
  const { db } = timed;
  if (!isPool(db)) return subscribeToPGlite(timed, db, subscriber);
  const listener = listeners.get(db) ?? new Listener(timed);
  listener.patience = Math.min(listener.patience, timed.timeout);
  listeners.set(db, listener);
  listener.subscribers.add(subscriber);
  const stop = async (): Promise<void> => {
    if (!listener.subscribers.delete(subscriber) || listener.subscribers.size > 0) return;
    listeners.delete(db);
    await listener.close();
  };
  try {
    await listener.started;
  } catch (error) {
    await stop();
    throw error;
  }
  return stop;
}

async function subscribeToPGlite(
  timed: TimedDatabase,
  db: PGliteLike & { readonly closed?: boolean },
  subscriber: Subscriber,
): Promise<() => Promise<void>> {
  const listening = db.listen(CHANNEL, (scope) => {
    if (scope === subscriber.scope) subscriber.changed();
  });
  const stop = async (): Promise<void> => {
    if (!db.closed) await (await listening)();
  };
  try {
    await timed.run(() => listening);
  } catch (error) {
    abandon(stop());
    throw error;
  }
  return stop;
}

/**
 * One connection that listens for all of a pool's watchers. It is made beside the pool, since one
 * borrowed for good would starve a small pool, and keep `pool.end()` waiting.
 */
class Listener {
  readonly subscribers = new Set<Subscriber>();
  readonly started: Promise<void>;
  patience: number;
  readonly #timed: TimedDatabase;
  readonly #pool: PoolInsides;
  readonly #closing = new AbortController();
  /** The connection that listens. */
  #client: Client | undefined;
  /** The one that is being made. */
  #attempt: Client | undefined;
  #timer: NodeJS.Timeout | undefined;
  /** Attempts since a connection last lived until its heartbeat. One that is dropped at once is no success. */
  #retries = 0;

  constructor(timed: TimedDatabase) {
    this.patience = Math.min(HEARTBEAT_MS, timed.timeout);
    this.#timed = timed;
    this.#pool = timed.db as unknown as PoolInsides;
    this.started = this.#connect();
  }

  async close(): Promise<void> {
    this.#closing.abort();
    clearTimeout(this.#timer);
    this.#attempt?.connection.stream.destroy();
    const client = this.#client;
    if (client) await this.#inTime(client, client.end());
  }

  async #connect(): Promise<void> {
    const client = (this.#attempt = new this.#pool.Client(this.#pool.options));
    let lost: unknown;
    client.on('error', (error) => (lost ??= error));
    client.on('notification', ({ payload }) => {
      for (const subscriber of this.subscribers) if (subscriber.scope === payload) subscriber.changed();
    });
    try {
      await this.#inTime(client, client.connect());
      if (!(await this.#sharesSession(client))) await this.#inTime(client, client.query(`LISTEN ${CHANNEL}`));
    } catch (error) {
      client.connection.stream.destroy();
      throw error;
    } finally {
      this.#attempt = undefined;
    }
    this.#client = client;
    client.once('end', () => this.#onEnd(lost));
    this.#beat(client);
  }

  /**
   * Whether a pooler gives this connection's session to others between statements. `LISTEN` would then
   * deliver to them. A busy pooler may not show it, and a watcher's poll makes up for both cases.
   */
  async #sharesSession(client: Client): Promise<boolean> {
    const pid = await this.#inTime(client, backendPid(client));
    if (pid === undefined || isDirect(client, pid)) return false;
    return pid === (await this.#timed.run(backendPid, { signal: this.#closing.signal }));
  }

  /** A connection that only listens would never learn that the network has dropped it. */
  #beat(client: Client): void {
    this.#after(Math.max(this.patience, QUICKEST_HEARTBEAT_MS), async () => {
      if (this.#pool.ending) return client.connection.stream.destroy(new Error('the pool has ended'));
      await this.#inTime(client, client.query('SELECT')).then(
        () => (this.#retries = 0),
        () => client.connection.stream.destroy(),
      );
      if (this.#client === client) this.#beat(client);
    });
  }

  #onEnd(cause: unknown): void {
    this.#client = undefined;
    const error = new Error(`The connection that listens for changes was lost: ${messageOf(cause)}`, { cause });
    for (const subscriber of this.subscribers) subscriber.failed(error);
    this.#reconnect(cause);
  }

  #reconnect(failure: unknown): void {
    const delay = isRefusedLogin(failure)
      ? retryDelay(this.#retries++, FIRST_REFUSED_RETRY_MS, LONGEST_REFUSED_RETRY_MS)
      : retryDelay(this.#retries++, FIRST_RETRY_MS, LONGEST_RETRY_MS);
    this.#after(delay, async () => {
      if (this.#pool.ending) return;
      try {
        await this.#connect();
      } catch (error) {
        return this.#reconnect(error);
      }
      // Notifications are not kept for a listener that is away.
      for (const subscriber of this.subscribers) subscriber.changed();
    });
  }

  #after(delay: number, work: () => Promise<unknown>): void {
    clearTimeout(this.#timer);
    if (!this.#closing.signal.aborted) this.#timer = setTimeout(() => void work(), delay);
  }

  /** Cuts the connection when the server does not answer, which settles the work. */
  #inTime<T>(client: Client, work: Promise<T>): Promise<T> {
    const cut = (): void => void client.connection.stream.destroy(new Error('the server did not answer'));
    const timer = setTimeout(cut, this.patience);
    return work.finally(() => clearTimeout(timer));
  }
}

/** Wrong credentials, or too many connections. PgBouncer has one code for all its errors, so there the words decide. */
function isRefusedLogin(error: unknown): boolean {
  return (
    /^(?:28|53300)/.test(String(sqlState(error))) ||
    /authentication failed|no more connections allowed/.test(messageOf(error))
  );
}

async function backendPid(db: Queryable): Promise<string | undefined> {
  return (await db.query<{ pid: string }>('SELECT pg_backend_pid()::text AS pid')).rows[0]?.pid;
}
