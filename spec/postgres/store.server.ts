// Needs a real server: run it with compat/postgres/run.
import { execFile, fork } from 'node:child_process';
import { once } from 'node:events';
import { join } from 'node:path';
import { promisify } from 'node:util';
import { Default, EnvVar, loadConfigAsync, Nested, watchConfig } from 'envclass';
import { openSettingsStore, runDb } from 'envclass/postgres';
import type { Pool } from 'pg';
import { emptyDatabase, serverPool } from './database';
import { until } from './until';

class Mark {
  @EnvVar() count!: number;
}

class Marks {
  @EnvVar() @Default(0) limit!: number;
  @Nested(() => Mark, { each: 'map' }) marks!: Record<string, Mark>;
}

const pools: Pool[] = [];
const db = emptyDatabase();
afterEach(() => Promise.all(pools.splice(0).map((pool) => pool.end())));

function open(env: Record<string, string> = {}) {
  const pool = serverPool(env);
  pools.push(pool);
  return openSettingsStore(pool, Marks, { env: {} });
}

async function startWriter(name: string, count: number) {
  const child = fork(join(__dirname, 'fixtures/writer.js'), [name, String(count)], { env: process.env });
  const exit = once(child, 'exit');
  await once(child, 'message');
  return { child, exit };
}

const rows = async (text: string) => (await db.query(text)).rows;
const load = async () => loadConfigAsync(Marks, { env: {}, sources: [(await open()).source()] });
const pgCtl = (...args: string[]) => promisify(execFile)(process.env['TEST_PG_CTL'] as string, args);

test('8 processes that start at once on no tables and make 50 writes each lose none', async () => {
  const writers = await Promise.all([...'abcdefgh'].map((name) => startWriter(name, 50)));
  for (const { child } of writers) child.send('go');
  expect(await Promise.all(writers.map(({ exit }) => exit))).toEqual(Array(8).fill([0, null]));
  expect(
    await rows('SELECT count(*)::int, max(id)::int, count(current)::int AS current FROM envclass_revisions'),
  ).toEqual([{ count: 400, max: 400, current: 1 }]);
  expect(Object.keys((await load()).marks)).toHaveLength(400);
  expect((await (await open()).history()).filter(({ changes }) => changes.length !== 1)).toEqual([]);
}, 600_000);

test('a writer that is killed half way leaves nothing', async () => {
  const store = await open();
  await store.set({ limit: 1 });
  const { child, exit } = await startWriter('a', 1);
  await runDb(db, async (blocker) => {
    // The writer stops here with the old revision retired, and the new one and its values written.
    await blocker.query('LOCK envclass_changes');
    child.send('go');
    await until(
      async () =>
        (await rows(`SELECT FROM pg_locks WHERE relation = 'envclass_changes'::regclass AND NOT granted`)).length,
    );
    child.kill('SIGKILL');
    await exit;
  });
  expect(await store.set({ limit: 2 }, { ifRevision: 1 })).toMatchObject({ id: 2 });
  expect(await rows('SELECT revision::int, variable FROM envclass_values ORDER BY 1')).toEqual([
    { revision: 1, variable: 'LIMIT' },
    { revision: 2, variable: 'LIMIT' },
  ]);
});

test.each(['fast', 'immediate'])(
  'watchers keep their config through a %s stop, and then reach the newest revision',
  async (mode) => {
    const writer = await open();
    await writer.set({ limit: 1 });
    const stores = [await open({ PGPOOLSIZE: '1' }), await open()];
    const watchers = await Promise.all(
      stores.map((store) => watchConfig(Marks, { env: {}, sources: [store.source()] })),
    );
    const failed = new Set();
    for (const watcher of watchers) watcher.on('error', () => failed.add(watcher));
    try {
      await pgCtl('stop', '-m', mode);
      await until(() => failed.size === 2);
      expect(await watchers[0]?.reload()).toMatchObject({ ok: false });
      expect(watchers.map(({ current }) => current.limit)).toEqual([1, 1]);

      // With no TCP port the watchers cannot come back, so they are sure to miss this notification.
      await pgCtl('start', '-o', "-c listen_addresses=''");
      await (await open({ PGHOST: process.env['TEST_PG_SOCKET'] as string })).set({ limit: 2 });
      await pgCtl('stop');
      await pgCtl('start');
      await until(() => watchers.every(({ current }) => current.limit === 2));

      await writer.set({ limit: 3 });
      await until(() => watchers.every(({ current }) => current.limit === 3));
    } finally {
      await Promise.all(watchers.map((watcher) => watcher.close()));
    }
  },
);

test('a role with only SELECT loads and watches, and cannot write or create', async () => {
  await db.query(`CREATE ROLE reader LOGIN PASSWORD 'reader'; GRANT USAGE ON SCHEMA public TO reader`);
  const login = { PGUSER: 'reader', PGPASSWORD: 'reader' };
  await expect(open(login)).rejects.toThrow(
    'permission denied for schema public. Open the store once as a role that can create them.',
  );
  const writer = await open();
  await db.query('GRANT SELECT ON ALL TABLES IN SCHEMA public TO reader');
  const reader = await open(login);
  const watcher = await watchConfig(Marks, { env: {}, sources: [reader.source()] });
  await writer.set({ limit: 5 });
  await until(() => watcher.current.limit === 5).finally(() => watcher.close());
  await expect(reader.set({ limit: 6 })).rejects.toThrow('permission denied for table envclass_revisions');
});

test('a role with the documented grants writes and prunes', async () => {
  await open();
  await db.query(`
    CREATE ROLE writer LOGIN PASSWORD 'writer';
    GRANT USAGE ON SCHEMA public TO writer;
    GRANT SELECT ON ALL TABLES IN SCHEMA public TO writer;
    GRANT INSERT ON envclass_revisions, envclass_values, envclass_changes TO writer;
    GRANT UPDATE, DELETE ON envclass_revisions TO writer`);
  const store = await open({ PGUSER: 'writer', PGPASSWORD: 'writer' });
  await store.set({ limit: 1 });
  await store.rollback(1);
  expect(await store.prune({ keep: 1 })).toBe(1);
});

test.each(['serializable', 'repeatable%5C%20read'])(
  'stores start and write at once when the default level is %s',
  async (level) => {
    const DATABASE_URL = `postgres://?options=-c%20default_transaction_isolation%3D${level}`;
    const stores = await Promise.all(Array.from({ length: 6 }, () => open({ DATABASE_URL })));
    await Promise.all(
      stores.flatMap((store, count) =>
        ['a', 'b', 'c'].map((key) => store.set({ marks: { [key + count]: { count } } })),
      ),
    );
    expect(Object.keys((await load()).marks)).toHaveLength(18);
  },
);

test('each schema has a store of its own', async () => {
  await db.query('CREATE SCHEMA other');
  await (await open()).set({ limit: 1 });
  expect(await (await open({ PGSCHEMA: 'other' })).history()).toEqual([]);
});

test('PGOPTIONS that hides a store in public gets advice that names it', async () => {
  await (await open()).set({ limit: 5 });
  await db.query('CREATE SCHEMA aside');
  const emitWarning = jest.spyOn(process, 'emitWarning').mockImplementation(() => {});
  try {
    const store = await open({ PGOPTIONS: '-c search_path=aside' });
    const onWarning = jest.fn();
    await loadConfigAsync(Marks, { env: {}, sources: [store.source()], strict: true, onWarning });
    const message = expect.stringContaining('is empty in the schema aside, but has values in the schema public.');
    expect([emitWarning.mock.calls, onWarning.mock.calls]).toMatchObject([
      [[message, 'ConfigWarning']],
      [[{ advice: true, message }]],
    ]);
  } finally {
    emitWarning.mockRestore();
    await db.query('DROP SCHEMA aside CASCADE');
  }
});
