import { messageOf } from '../../messages/values';
import { abortable } from '../../waits/promises';
import { startDeadline } from '../../waits/timers';
import { isPool, type Database, type PoolLike, type Queryable } from '../database';
import { addSentence, mayHaveCommitted } from '../in-doubt';
import { runDb } from '../run-db';
import { borrow } from './borrow';

const LONGEST_IDLE_MS = 30_000;

/** The database for the length of one operation. Once `signal` has aborted, it sends nothing. */
export interface Session extends Queryable {
  readonly signal: AbortSignal;
  /** A change was sent to be committed, and it is not known whether it was. */
  readonly inDoubt: boolean;
  /** `query`, for a statement that changes something and commits by itself. */
  change: Queryable['query'];
  /** @param run Gives `undefined` when it has changed nothing. */
  transaction<T>(run: (transaction: Queryable) => Promise<T>): Promise<T>;
}

interface RunOptions {
  /** Ends the operation early. */
  readonly signal?: AbortSignal | undefined;
  /** For work that changes something: the sentence that ends an error when the change may have been committed. */
  readonly ifInDoubt?: string;
  /** Words a timeout that leaves no doubt, for work that waits for other things too. */
  readonly late?: (timedOut: string, inDatabase: boolean) => string;
}

/** A store's only way to its database: each operation has a deadline. */
export class TimedDatabase {
  constructor(
    readonly db: Database,
    readonly timeout: number,
  ) {}

  async run<T>(work: (session: Session) => Promise<T>, { signal, ifInDoubt, late }: RunOptions = {}): Promise<T> {
    signal?.throwIfAborted();
    const deadline = startDeadline(this.timeout, signal);
    const session = new TimedSession(this, deadline.signal);
    try {
      return await abortable(work(session), deadline.signal);
    } catch (error) {
      let failure = error;
      if (deadline.signal.aborted && !signal?.aborted) {
        const timedOut = messageOf(deadline.signal.reason);
        const words = late && !session.inDoubt ? late(timedOut, session.waiting) : `The database ${timedOut}`;
        failure = new Error(words, { cause: error });
      }
      if (ifInDoubt && session.inDoubt) addSentence(failure, ifInDoubt);
      throw failure;
    } finally {
      deadline.stop();
    }
  }
}

/** It holds a connection only for a statement or a transaction, since a rule may need the same pool in between. */
class TimedSession implements Session {
  /** For the database: now, or when the signal aborted. */
  waiting = false;
  inDoubt = false;
  readonly signal: AbortSignal;
  readonly #db: Database;
  readonly #timeout: number;

  constructor({ db, timeout }: TimedDatabase, signal: AbortSignal) {
    this.#db = db;
    this.#timeout = timeout;
    this.signal = signal;
  }

  query<Row>(text: string, values?: unknown[]): Promise<{ rows: Row[] }> {
    return this.#alone((target) => target.query<Row>(text, values));
  }

  change<Row>(text: string, values?: unknown[]): Promise<{ rows: Row[] }> {
    return this.#alone((target) => {
      this.inDoubt = true;
      return target.query<Row>(text, values);
    });
  }

  transaction<T>(run: (transaction: Queryable) => Promise<T>): Promise<T> {
    const db = this.#db;
    const checked = async (transaction: Queryable): Promise<T> => {
      this.signal.throwIfAborted();
      const result = await run(transaction);
      this.signal.throwIfAborted();
      // The COMMIT follows.
      this.inDoubt = result !== undefined;
      return result;
    };
    if (!isPool(db)) return this.#wait(() => runDb<T>(db, checked));
    // A writer that is cut off, or whose machine freezes, would otherwise hold up all the others.
    const idle = Math.ceil(Math.min(this.#timeout, LONGEST_IDLE_MS));
    return this.#wait(() =>
      this.#onConnection(db, async (client) => {
        await client.query(`BEGIN; SET LOCAL idle_in_transaction_session_timeout = ${idle}`);
        const result = await checked(client);
        await client.query('COMMIT');
        return result;
      }),
    );
  }

  /** Sends one statement, outside any transaction. */
  #alone<T>(send: (target: Queryable) => Promise<T>): Promise<T> {
    const db = this.#db;
    return this.#wait(() => (isPool(db) ? this.#onConnection(db, send) : send(db)));
  }

  async #wait<T>(work: () => Promise<T>): Promise<T> {
    this.signal.throwIfAborted();
    this.waiting = true;
    try {
      const result = await work();
      this.inDoubt = false;
      return result;
    } catch (error) {
      this.inDoubt &&= mayHaveCommitted(error);
      throw error;
    } finally {
      this.waiting = this.signal.aborted;
    }
  }

  /** After any failure the connection is destroyed, as by `pool.query`. That also rolls back. */
  async #onConnection<T>(pool: PoolLike, use: (client: Queryable) => Promise<T>): Promise<T> {
    const client = await borrow(pool, this.signal, this.#timeout);
    // The pool does not listen to a client that it has lent, and an `error` with no listener ends the process.
    const ignore = (): void => undefined;
    client.on('error', ignore);
    let failed = true;
    try {
      const result = await abortable(use(client), this.signal);
      failed = false;
      return result;
    } finally {
      client.release(failed);
      client.off('error', ignore);
    }
  }
}
