// Needs PgBouncer in transaction mode: run it with compat/postgres/run.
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
