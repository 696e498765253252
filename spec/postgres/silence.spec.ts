// A proxy goes silent at each point. Behind it is a PGlite, or under compat/postgres/run a real server.
import { ValidateBy } from 'class-validator';
import { Default, EnvVar, loadConfig, loadConfigAsync, watchConfig, type ConfigWatcher } from 'envclass';
import { createPool, openSettingsStore, PostgresSettings } from 'envclass/postgres';
import pg from 'pg';
import { ON_SERVER } from './database';
import { pgliteServer } from './pglite-server';
import { proxy, type Proxy } from './proxy';
import { until } from './until';

class Limits {
  @EnvVar() @Default(0) limit!: number;
}

// Long enough for what must succeed on a busy machine.
const timeout = 3000;
const LATE = 'The database timed out after 3 s';
const MAYBE_SAVED = '. The change may have been saved: look at the history before you try again.';
const ANYTHING = /./s;

let server: { env: Record<string, string | undefined>; close(): Promise<unknown> };
let direct: pg.Pool;
const cleanUps: (() => Promise<unknown>)[] = [];

const poolOf = (env: object) =>
  createPool(
    loadConfig(PostgresSettings, { env: { ...server.env, PGSTATEMENTTIMEOUT: '0', ...env }, unknown: 'ignore' }),
  );

beforeAll(async () => {
  server = ON_SERVER ? { env: process.env, close: async () => {} } : await pgliteServer();
  direct = poolOf({});
  await direct.query('DROP SCHEMA public CASCADE; CREATE SCHEMA public');
  await openSettingsStore(direct, Limits);
});
afterAll(async () => {
  for (const cleanUp of cleanUps.reverse()) await cleanUp();
  await direct.end();
  await server.close();
});

/** A pool as a user would make it, with no time limit of its own, and no end to idle connections. */
function plainPool({ port }: Proxy) {
  const { PGUSER: user, PGPASSWORD: password = '' } = server.env;
  const config = { host: '127.0.0.1', port, user, password, database: 'postgres', ssl: false };
  return new pg.Pool({ ...config, max: 1, idleTimeoutMillis: 0 }).on('error', () => {});
}

/** The tests mostly wait, so they run side by side, each with a proxy and a scope of its own. */
async function setUp(scope: string) {
  const between = await proxy(Number(server.env['PGPORT']));
  const pool = plainPool(between);
  cleanUps.push(
    () => between.close(),
    () => pool.end(),
  );
  const open = () => openSettingsStore(pool, Limits, { scope, env: {}, timeout });
  const other = await openSettingsStore(direct, Limits, { scope, env: {} });
  const allLetGo = () => until(() => between.links.every(({ silent, closed }) => !silent || closed));
  return { between, pool, open, other, allLetGo };
}

function follow(watcher: ConfigWatcher<Limits>) {
  const errors: string[] = [];
  watcher.on('error', ({ issues }) => errors.push(...issues.map(({ message }) => message)));
  cleanUps.push(() => watcher.close());
  return errors;
}

test.concurrent('connect: opening fails, and the attempts free their places in the pool', async () => {
  const { between, open, allLetGo } = await setUp('connect');
  between.silentAt = ANYTHING;
  await Promise.all([open(), open()].map((opening) => expect(opening).rejects.toEqual(new Error(LATE))));
  // The one in the pool's queue connects when the first is cut, and is cut by whoever then waits behind it.
  await expect(open()).rejects.toEqual(new Error(LATE));
  between.silentAt = undefined;
  await until(() => open().catch(() => false));
  await allLetGo();
});

test.concurrent('connect: createPool gives up by itself', async () => {
  const { between, allLetGo } = await setUp('pool');
  const pool = poolOf({ PGPORT: String(between.port), PGCONNECT_TIMEOUT: '3' });
  cleanUps.push(() => pool.end());
  between.silentAt = ANYTHING;
  await expect(pool.query('SELECT')).rejects.toThrow(
    'Connecting to the PostgreSQL server timed out after 3 s (PGCONNECT_TIMEOUT).',
  );
  await allLetGo();
  between.silentAt = undefined;
  expect((await pool.query('SELECT 1 AS one')).rows).toEqual([{ one: 1 }]);
});

test.concurrent("a pool of createPool's ends though the server never says goodbye", async () => {
  const { between } = await setUp('end');
  const pool = poolOf({ PGPORT: String(between.port) });
  const client = await pool.connect();
  for (const link of between.links) link.silent = true;
  const ending = pool.end();
  client.release();
  await expect(ending).resolves.toBeUndefined();
});

test.concurrent('read: a load, the history and pruning fail, and work again', async () => {
  const { between, open, allLetGo } = await setUp('read');
  const store = await open();
  const load = () => loadConfigAsync(Limits, { env: {}, sources: [store.source()] });
  between.silentAt = /envclass_/;
  await expect(load()).rejects.toMatchObject({
    issues: [{ kind: 'source', message: expect.stringContaining(`The source settings store "read" failed: ${LATE}`) }],
  });
  await expect(store.history()).rejects.toEqual(new Error(LATE));
  await expect(store.prune({ keep: 1 })).rejects.toEqual(new Error(LATE));
  await allLetGo();
  between.silentAt = undefined;
  expect([await load(), await store.history()]).toEqual([{ limit: 0 }, []]);
});

test.concurrent("read: a watcher whose pool's idle connection is silent says so, and catches up", async () => {
  const { between, open, other, allLetGo } = await setUp('idle');
  const watcher = await watchConfig(Limits, { env: {}, sources: [(await open()).source()] });
  const errors = follow(watcher);
  for (const link of between.links) link.silent = link.sent.includes('envclass_format');
  await other.set({ limit: 1 });
  await until(() => watcher.current.limit === 1 && errors.length > 0);
  expect(errors[0]).toContain(`settings store "idle" failed: ${LATE}`);
  await allLetGo();
});

test.concurrent("read: the watcher's own timeout ends the connection too", async () => {
  const { between, pool, allLetGo } = await setUp('watcher');
  const store = await openSettingsStore(pool, Limits, { scope: 'watcher', timeout: Infinity });
  const watcher = await watchConfig(Limits, { env: {}, sources: [store.source()], timeout });
  const errors = follow(watcher);
  between.silentAt = /envclass_format/;
  await watcher.reload();
  between.silentAt = undefined;
  expect(errors[0]).toBe('The source settings store "watcher" failed: timed out after 3 s.');
  await allLetGo();
  expect(await watcher.reload()).toMatchObject({ ok: true });
});

test.concurrent(
  'a watcher to which nothing happens finds that the database is silent, and then what it missed',
  async () => {
    const { between, open, other } = await setUp('poll');
    const watcher = await watchConfig(Limits, { env: {}, sources: [(await open()).source()] });
    const errors = follow(watcher);
    between.silentAt = /AND current/;
    await until(() => errors.length > 0);
    expect(errors[0]).toContain(`Watching the source settings store "poll" failed: ${LATE}`);
    between.silentAt = undefined;
    await other.set({ limit: 1 });
    await until(() => watcher.current.limit === 1);
  },
);

test.concurrent('LISTEN: a start that gets no answer fails, and the next one works', async () => {
  const { between, open, other, allLetGo } = await setUp('listen');
  const sources = [(await open()).source()];
  between.silentAt = /LISTEN/;
  await expect(watchConfig(Limits, { env: {}, sources })).rejects.toMatchObject({
    issues: [{ message: 'Watching the source settings store "listen" failed: the server did not answer.' }],
  });
  await allLetGo();
  between.silentAt = undefined;
  const watcher = await watchConfig(Limits, { env: {}, sources });
  follow(watcher);
  await other.set({ limit: 1 });
  await until(() => watcher.current.limit === 1);
});

test.concurrent('LISTEN: a connection that goes silent is reported and replaced, and nothing is missed', async () => {
  const { between, open, other, allLetGo } = await setUp('deaf');
  const watcher = await watchConfig(Limits, { env: {}, sources: [(await open()).source()] });
  const errors = follow(watcher);
  for (const link of between.links) link.silent = !link.sent.includes('envclass_format');
  await other.set({ limit: 1 });
  await until(() => watcher.current.limit === 1 && errors.length > 0);
  expect(errors[0]).toContain('The connection that listens for changes was lost: the server did not answer');
  await allLetGo();
});

test.concurrent('a rule that hangs ends the write, and not the ones after it', async () => {
  class Checked {
    @EnvVar()
    @ValidateBy({
      name: 'slow',
      async: true,
      validator: { validate: (limit) => new Promise((ok) => limit === 1 || ok(true)) },
    })
    limit!: number;
  }
  const store = await openSettingsStore(direct, Checked, { scope: 'rule', env: {}, timeout });
  const [first, second] = [store.set({ limit: 1 }), store.set({ limit: 2 })];
  await expect(first).rejects.toThrow('A source, a secret manager or a rule timed out after 3 s. Nothing was saved.');
  expect(await second).toMatchObject({ id: 1 });
});

// In turn, since a transaction that is cut off holds PGlite's one session.
describe('write: it fails, says that it may have been saved, and later writes work', () => {
  test.each([
    ['before the transaction', /envclass_format/, false, [1, 3]],
    ['with the current revision locked', /INSERT INTO envclass_values/, false, [1, 3]],
    ['at a commit that does not arrive', /COMMIT/, false, [1, 3]],
    ['at a commit whose answer does not arrive', /COMMIT/, true, [1, 2, 3]],
  ])('%s', async (scope, silentAt, delivers, saved) => {
    const { between, open, allLetGo } = await setUp(scope);
    const store = await open();
    await store.set({ limit: 1 });
    Object.assign(between, { silentAt, delivers });
    await expect(store.set({ limit: 2 })).rejects.toEqual(new Error(LATE + MAYBE_SAVED));
    await allLetGo();
    between.silentAt = undefined;
    await store.set({ limit: 3 });
    expect((await store.history({ order: 'asc' })).map(({ changes }) => Number(changes[0]?.after))).toEqual(saved);
  });

  test('at a commit whose connection is lost', async () => {
    const { between, open } = await setUp('lost');
    const store = await open();
    between.silentAt = /COMMIT/;
    const failure = store.set({ limit: 1 }).catch(({ message }) => message);
    await until(() => between.links.some(({ silent }) => silent));
    await between.close();
    expect(await failure).toBe(`The commit got no answer (Connection terminated unexpectedly)${MAYBE_SAVED}`);
  });
});
