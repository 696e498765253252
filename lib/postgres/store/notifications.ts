import { messageOf } from '../../text/message-of';
import { isPool, type Database, type PoolLike } from '../database';
import { retryDelay } from './retry-delay';
import type { Client } from 'pg';

/** A notification's payload is the scope that changed. */
export const CHANNEL = 'envclass_settings';
/** How often a quiet connection is tried, and how long it has to connect or to answer. */
const HEARTBEAT_MS = 10_000;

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
export async function subscribe(db: Database, subscriber: Subscriber): Promise<() => Promise<void>> {
  if (!isPool(db)) {
    const unlisten = await db.listen(CHANNEL, (scope) => {
      if (scope === subscriber.scope) subscriber.changed();
    });
    return async () => {
      if (!(db as { closed?: boolean }).closed) await unlisten();
    };
  }
  const listener = listeners.get(db) ?? new Listener(db as unknown as PoolInsides);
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

/**
 * One connection that listens for all of a pool's watchers. It is made beside the pool, since one
 * borrowed for good would starve a small pool, and keep `pool.end()` waiting.
 */
class Listener {
  readonly subscribers = new Set<Subscriber>();
  readonly started: Promise<void>;
  readonly #pool: PoolInsides;
  /** The connection that listens. */
  #client: Client | undefined;
  /** The one that is being made. */
  #attempt: Client | undefined;
  #timer: NodeJS.Timeout | undefined;
  #closed = false;

  constructor(pool: PoolInsides) {
    this.#pool = pool;
    this.started = this.#connect();
  }

  async close(): Promise<void> {
    this.#closed = true;
    clearTimeout(this.#timer);
    this.#attempt?.connection.stream.destroy();
    const client = this.#client;
    if (client) await inTime(client, client.end());
  }

  async #connect(): Promise<void> {
    const client = (this.#attempt = new this.#pool.Client(this.#pool.options));
    let lost: unknown;
    client.on('error', (error) => (lost ??= error));
    client.on('notification', ({ payload }) => {
      for (const subscriber of this.subscribers) if (subscriber.scope === payload) subscriber.changed();
    });
    try {
      await inTime(client, client.connect());
      await inTime(client, client.query(`LISTEN ${CHANNEL}`));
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

  /** A connection that only listens would never learn that the network has dropped it. */
  #beat(client: Client): void {
    this.#after(HEARTBEAT_MS, async () => {
      if (this.#pool.ending) return client.connection.stream.destroy(new Error('the pool has ended'));
      await inTime(client, client.query('SELECT')).catch(() => client.connection.stream.destroy());
      if (this.#client === client) this.#beat(client);
    });
  }

  #onEnd(cause: unknown): void {
    this.#client = undefined;
    const error = new Error(`The connection that listens for changes was lost: ${messageOf(cause)}`, { cause });
    for (const subscriber of this.subscribers) subscriber.failed(error);
    this.#reconnect(0);
  }

  #reconnect(failures: number): void {
    this.#after(retryDelay(failures), async () => {
      if (this.#pool.ending) return;
      try {
        await this.#connect();
      } catch {
        return this.#reconnect(failures + 1);
      }
      // Notifications are not kept for a listener that is away.
      for (const subscriber of this.subscribers) subscriber.changed();
    });
  }

  #after(delay: number, work: () => Promise<unknown>): void {
    clearTimeout(this.#timer);
    if (!this.#closed) this.#timer = setTimeout(() => void work(), delay);
  }
}

/** Cuts the connection when the server does not answer, which settles the work. */
async function inTime(client: Client, work: Promise<unknown>): Promise<void> {
  const timer = setTimeout(
    () => client.connection.stream.destroy(new Error('the server did not answer')),
    HEARTBEAT_MS,
  );
  await work.finally(() => clearTimeout(timer));
}
