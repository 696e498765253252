/** What a pool, a PGlite and a transaction on either have in common. */
export interface Queryable {
  query<Row = Record<string, unknown>>(text: string, values?: unknown[]): Promise<{ rows: Row[] }>;
}

/** A `pg.Pool`, by its shape, so that it needs no types from pg. */
export interface PoolLike extends Queryable {
  readonly totalCount: number;
  connect(): Promise<Queryable>;
}

/** A PGlite, by its shape. */
export interface PGliteLike<Transaction = Queryable> extends Queryable {
  transaction<T>(run: (transaction: Transaction) => Promise<T>): Promise<T>;
  listen(channel: string, notified: (payload: string) => void): Promise<() => Promise<void>>;
}

/** A `pg.Pool` or a PGlite. */
export type Database = PoolLike | PGliteLike;

/** Throws when it is neither kind. A `pg.Client` has `connect` too, and cannot keep two transactions apart. */
export function isPool(db: Database): db is PoolLike {
  const { connect, totalCount, transaction } = Object(db) as Record<string, unknown>;
  if (typeof connect === 'function' && typeof totalCount === 'number') return true;
  if (typeof transaction === 'function') return false;
  throw new TypeError('The database must be a pg.Pool or a PGlite, not a single connection or a transaction.');
}

/** The transaction status of a session that is in no transaction. */
export const IDLE = 'I';

/** The SQLSTATE of an error from the server. */
export function sqlState(error: unknown): unknown {
  return (Object(error) as { code?: unknown }).code;
}
