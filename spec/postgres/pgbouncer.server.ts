// Needs PgBouncer in transaction mode: run it with compat/postgres/run.
import { setTimeout as sleep } from 'node:timers/promises';
import { Default, EnvVar, loadConfigAsync, watchConfig } from 'envclass';
import { openSettingsStore, runDb } from 'envclass/postgres';
import type { Pool } from 'pg';
import { emptyDatabase, serverPool } from './database';
import { until } from './until';

class Limits {
  @EnvVar() @Default(0) limit!: number;
}

const { TEST_PGBOUNCER_PORT: PGPORT = '', PGPASSWORD } = process.env;
const direct = emptyDatabase();
const pools: Pool[] = [];
afterEach(() => Promise.all(pools.splice(0).map((pool) => pool.end())));

function pooled(env: Record<string, string> = {}) {
  if (!PGPORT) throw new Error('Run this spec with compat/postgres/run');
  pools.push(serverPool({ PGPORT, ...env }));
  return pools.at(-1) as Pool;
}

const LEFT_BEHIND = `SELECT name FROM pg_settings WHERE setting <> reset_val AND source = 'session'
  UNION ALL SELECT pg_listening_channels()`;

test.each([
  {},
  { PGSTATEMENTTIMEOUT: '9' },
  { DATABASE_URL: 'postgresql://?pgbouncer=true&schema=public&connection_limit=1' },
])('the pool, the store and a watcher leave nothing in the session of other clients: %j', async (env) => {
  const pool = pooled({ ...env, PGDATABASE: 'single' });
  expect((await runDb(pool, (client) => client.query('SELECT 1 AS one'))).rows).toEqual([{ one: 1 }]);
  const store = await openSettingsStore(pool, Limits, { env: {} });
  await store.set({ limit: 1 });
  const watcher = await watchConfig(Limits, { env: {}, sources: [store.source()] });
  const other = pooled({ PGDATABASE: 'single', PGSTATEMENTTIMEOUT: '0' });
  expect((await other.query(LEFT_BEHIND).finally(() => watcher.close())).rows).toEqual([]);
});

test('a slow statement is cancelled on the server, and its connection stays of use', async () => {
  await direct.query('CREATE TABLE marks (n integer)');
  const client = await pooled({ PGSTATEMENTTIMEOUT: '2s' }).connect();
  try {
    await expect(client.query('INSERT INTO marks SELECT $1 FROM pg_sleep(100)', [1])).rejects.toMatchObject({
      code: '57014',
    });
    expect((await client.query('SELECT FROM marks')).rows).toEqual([]);
  } finally {
    client.release();
  }
});

test("a role's own timeout and schema hold", async () => {
  await direct.query(`CREATE ROLE pooled LOGIN PASSWORD '${PGPASSWORD}'; CREATE SCHEMA sales AUTHORIZATION pooled;
    ALTER ROLE pooled SET statement_timeout = '5s'; ALTER ROLE pooled SET search_path = sales`);
  const DATABASE_URL = 'postgresql://?pgbouncer=true&schema=sales';
  const select = `SELECT current_setting('statement_timeout') AS timeout, current_schema() AS schema`;
  expect((await pooled({ PGUSER: 'pooled', DATABASE_URL }).query(select)).rows).toEqual([
    { timeout: '5s', schema: 'sales' },
  ]);
  await expect(pooled({ DATABASE_URL }).query(select)).rejects.toThrow('A pooler does not pass on the schema "sales"');
  await expect(pooled({ PGSCHEMA: 'sales' }).query(select)).rejects.toThrow('Give them to the role instead');
});

test('writers at the same time lose nothing, and a watcher catches up with no notification', async () => {
  const stores = await Promise.all([1, 2, 3, 4].map(() => openSettingsStore(pooled(), Limits, { env: {} })));
  const store = await openSettingsStore(pooled(), Limits, { env: {} });
  const watcher = await watchConfig(Limits, { env: {}, sources: [store.source()] });
  try {
    await Promise.all(stores.flatMap((writer) => [1, 2, 3].map((limit) => writer.set({ limit }))));
    await store.set({ limit: 4 });
    await until(() => watcher.current.limit === 4);
    await store.rollback(1);
    // A load through the same store must not hide the change from the watcher.
    expect(await loadConfigAsync(Limits, { env: {}, sources: [store.source()] })).toEqual({ limit: 1 });
    await until(() => watcher.current.limit === 1);
    expect(await store.prune({ keep: 1 })).toBe(13);
  } finally {
    await watcher.close();
  }
});

describe("a statement that is in PgBouncer's queue when its limit of 1 s ends", () => {
  /** Sends an INSERT while another client has the only server, and gives its result and the rows that it left. */
  async function queuedInsert(seconds: number, whileBusy: (result: Promise<unknown>) => Promise<unknown>) {
    await direct.query('CREATE TABLE marks (n integer)');
    const client = await pooled({ PGDATABASE: 'single', PGSTATEMENTTIMEOUT: '1s' }).connect();
    const other = pooled({ PGDATABASE: 'single', PGSTATEMENTTIMEOUT: '0' });
    const { result } = await runDb(other, async () => {
      const result = client.query('INSERT INTO marks SELECT 1 FROM pg_sleep($1)', [seconds]).then(
        () => 'saved',
        (error: Error) => error.message,
      );
      await whileBusy(result);
      return { result };
    });
    const told = await result.finally(() => client.release());
    await other.query('SELECT');
    // The lock waits for an INSERT that still runs.
    const { rows } = await runDb(direct, async (transaction) => {
      await transaction.query('LOCK TABLE marks');
      return transaction.query('SELECT FROM marks');
    });
    return { told, rows: rows.length };
  }
  const CANCELLED = { told: 'canceling statement due to statement timeout of 1 s (PGSTATEMENTTIMEOUT)', rows: 0 };

  test('is cancelled once it runs', async () => {
    expect(await queuedInsert(6, () => sleep(2000))).toEqual(CANCELLED);
  });

  test('is a success if it ends before a request to cancel finds it', async () => {
    expect([{ told: 'saved', rows: 1 }, CANCELLED]).toContainEqual(await queuedInsert(0, () => sleep(2000)));
  });

  test('is said to be in doubt if it never leaves the queue', async () => {
    expect((await queuedInsert(0, (result) => result)).told).toBe(
      'The PostgreSQL server did not answer a request to cancel a slow statement. ' +
        'The connection was closed, but that statement may still run and commit.',
    );
  });
});

test('a request to cancel a statement that ends just as its limit does never hits the next one', async () => {
  const client = await pooled({ PGSTATEMENTTIMEOUT: '50ms' }).connect();
  const failureOf = (seconds: number) =>
    client.query(`SELECT pg_sleep(${seconds})`).then(
      () => undefined,
      (error: Error) => error.message,
    );
  const failures: (string | undefined)[] = [];
  for (let round = 0; round < 150; round++)
    failures.push(await failureOf(0.048 + (round % 10) * 0.0003), await failureOf(0.02));
  client.release();
  // On a busy machine, any statement may meet its own limit. One that is hit by another's is told of a user's request.
  const OWN_LIMIT = 'canceling statement due to statement timeout of 0.05 s (PGSTATEMENTTIMEOUT)';
  expect(failures.filter((failure) => failure !== undefined && failure !== OWN_LIMIT)).toEqual([]);
});
