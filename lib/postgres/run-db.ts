import { isPool, sqlState, type Database, type PGliteLike, type PoolLike, type Queryable } from './database';
import { addSentence, mayHaveCommitted } from './in-doubt';
import type { PoolClient } from './pg-types';

const IN_FAILED_TRANSACTION = '25P02';

/**
 * Runs `run` in one transaction, commits, and returns its result. If it throws, rolls back and
 * rethrows. It also rejects when `run` caught a failed statement, since nothing is then committed.
 * When a `COMMIT` gets no answer, the error says that the transaction may have been committed.
 *
 * @example await runDb(pool, (tx) => tx.query('UPDATE jobs SET done = true WHERE id = $1', [id]));
 */
export function runDb<T>(db: PoolLike, run: (transaction: PoolClient) => T | Promise<T>): Promise<T>;
export function runDb<T, Transaction>(
  db: PGliteLike<Transaction>,
  run: (transaction: Transaction) => T | Promise<T>,
): Promise<T>;
export function runDb<T>(db: Database, run: (transaction: Queryable) => T | Promise<T>): Promise<T>;
export async function runDb(db: Database, run: (transaction: never) => unknown): Promise<unknown> {
  const work = run as (transaction: Queryable) => unknown;
  return isPool(db) ? onPool(db, work) : onPGlite(db, work);
}

async function onPool(pool: PoolLike, run: (transaction: Queryable) => unknown): Promise<unknown> {
  const client = (await pool.connect()) as PoolClient;
  let broken = false;
  // The pool does not listen to a client that it has lent, and an `error` with no listener ends the process.
  const markBroken = (): void => {
    broken = true;
  };
  client.on('error', markBroken);
  try {
    await client.query('BEGIN');
    const result = await run(client);
    await commit(client);
    return result;
  } catch (error) {
    await client.query('ROLLBACK').catch(markBroken);
    throw error;
  } finally {
    client.release(broken);
    client.off('error', markBroken);
  }
}

async function commit(client: PoolClient): Promise<void> {
  const { command } = await client.query('COMMIT').catch((error: unknown) => {
    if (mayHaveCommitted(error))
      addSentence(error, 'The transaction may have been committed: check before you run it again.');
    throw error;
  });
  if (command === 'ROLLBACK') throw rolledBack();
}

function onPGlite(db: PGliteLike, run: (transaction: Queryable) => unknown): Promise<unknown> {
  return db.transaction(async (transaction) => {
    const result = await run(transaction);
    // PGlite sends the COMMIT itself and keeps the answer, so a statement asks whether one can succeed.
    await transaction.query('SELECT').catch((error: unknown) => {
      throw sqlState(error) === IN_FAILED_TRANSACTION ? rolledBack() : error;
    });
    return result;
  });
}

function rolledBack(): Error {
  return new Error(
    'The transaction was rolled back, because a statement in it failed and the error was caught. Rethrow it, or use a SAVEPOINT.',
  );
}
