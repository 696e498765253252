// A proxy goes silent at each point. Behind it is a PGlite, or under compat/postgres/run a real server.
// The clock is fake, so that no test waits for a deadline, and none meets one because the machine is busy.
import { once } from 'node:events';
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

const timeout = 3000;
const POLL_MS = 5000;
const LATE = 'The database timed out after 3 s';
const MAYBE_SAVED = '. The change may have been saved: look at the history before you try again.';
const NOT_SAVED = '. Nothing was saved.';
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
beforeEach(() => jest.useFakeTimers({ doNotFake: ['nextTick', 'setImmediate', 'queueMicrotask'] }));
afterEach(async () => {
  for (const cleanUp of cleanUps.splice(0)) await cleanUp();
  jest.useRealTimers();
});
afterAll(async () => {
  await direct.end();
  await server.close();
});

/** Waits while the clock creeps, for the short timers of a watcher. */
const soon = (condition: () => unknown) => until(() => (jest.advanceTimersByTime(1), condition()));

/** A pool as a user would make it, with no time limit of its own, and no end to idle connections. */
function plainPool({ port }: Proxy) {
  const { PGUSER: user, PGPASSWORD: password = '' } = server.env;
  const config = { host: '127.0.0.1', port, user, password, database: 'postgres', ssl: false };
  return new pg.Pool({ ...config, max: 1, idleTimeoutMillis: 0 }).on('error', () => {});
}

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
  /** Runs work until the proxy has swallowed something of it, and then lets its time run out. */
  async function late<T>(work: () => T | Promise<T>) {
    const before = between.swallowed;
    const [result] = await Promise.all([
      work(),
      soon(() => between.swallowed > before).then(() => jest.advanceTimersByTime(timeout)),
    ]);
    return result;
  }
  return { between, pool, open, other, allLetGo, late };
}

function follow(watcher: ConfigWatcher<Limits>) {
  const errors: string[] = [];
  watcher.on('error', ({ issues }) => errors.push(...issues.map(({ message }) => message)));
  cleanUps.push(() => watcher.close());
  return errors;
}

test('connect: opening fails, and the attempts free their places in the pool', async () => {
  const { between, open, allLetGo, late } = await setUp('connect');
  between.silentAt = ANYTHING;
  await late(() => Promise.all([open(), open()].map((opening) => expect(opening).rejects.toEqual(new Error(LATE)))));
  // The one in the pool's queue connects when the first is cut, and is cut by whoever then waits behind it.
  await until(() => between.swallowed === 2);
  between.silentAt = undefined;
  const behind = open();
  jest.advanceTimersByTime(timeout);
  await expect(behind).rejects.toEqual(new Error(LATE));
  await open();
  await allLetGo();
});

test('connect: createPool gives up by itself', async () => {
  const { between, allLetGo, late } = await setUp('pool');
  const pool = poolOf({ PGPORT: String(between.port), PGCONNECT_TIMEOUT: '3' });
  cleanUps.push(() => pool.end());
  between.silentAt = ANYTHING;
  await expect(late(() => pool.query('SELECT'))).rejects.toThrow(
    'Connecting to the PostgreSQL server timed out after 3 s (PGCONNECT_TIMEOUT).',
  );
  await allLetGo();
  between.silentAt = undefined;
  expect((await pool.query('SELECT 1 AS one')).rows).toEqual([{ one: 1 }]);
});

test("a connection of createPool's closes though the server never says goodbye", async () => {
  const { between, allLetGo } = await setUp('end');
  const pool = poolOf({ PGPORT: String(between.port) });
  const client = await pool.connect();
  const closed = once(client, 'end');
  for (const link of between.links) link.silent = true;
  const ending = pool.end();
  client.release();
  await allLetGo();
  jest.advanceTimersByTime(2000);
  await expect(Promise.all([ending, closed])).resolves.toEqual([undefined, []]);
});

test('read: a load, the history and pruning fail, and work again', async () => {
  const { between, open, allLetGo, late } = await setUp('read');
  const store = await open();
  const load = () => loadConfigAsync(Limits, { env: {}, sources: [store.source()] });
  between.silentAt = /envclass_/;
  await expect(late(load)).rejects.toMatchObject({
    issues: [{ kind: 'source', message: expect.stringContaining(`The source settings store "read" failed: ${LATE}`) }],
  });
  await expect(late(() => store.history())).rejects.toEqual(new Error(LATE));
  await expect(late(() => store.prune({ keep: 1 }))).rejects.toEqual(new Error(LATE));
  await allLetGo();
  between.silentAt = undefined;
  expect([await load(), await store.history()]).toEqual([{ limit: 0 }, []]);
});

test("read: a watcher whose pool's idle connection is silent says so, and catches up", async () => {
  const { between, open, other, allLetGo, late } = await setUp('idle');
  const watcher = await watchConfig(Limits, { env: {}, sources: [(await open()).source()] });
  const errors = follow(watcher);
  for (const link of between.links) link.silent = link.sent.includes('envclass_format');
  await late(() => other.set({ limit: 1 }));
  await until(() => errors.length > 0);
  jest.advanceTimersByTime(500);
  await soon(() => watcher.current.limit === 1);
  expect(errors).toEqual([expect.stringContaining(`settings store "idle" failed: ${LATE}`)]);
  await allLetGo();
});

test("read: the watcher's own timeout ends the connection too", async () => {
  const { between, pool, allLetGo, late } = await setUp('watcher');
  const store = await openSettingsStore(pool, Limits, { scope: 'watcher', timeout: Infinity });
  const watcher = await watchConfig(Limits, { env: {}, sources: [store.source()], timeout });
  const errors = follow(watcher);
  between.silentAt = /envclass_format/;
  await late(() => watcher.reload());
  between.silentAt = undefined;
  expect(errors).toEqual(['The source settings store "watcher" failed: timed out after 3 s.']);
  await allLetGo();
  expect(await watcher.reload()).toMatchObject({ ok: true });
});

test('a watcher to which nothing happens finds that the database is silent, and then what it missed', async () => {
  const { between, open, other, late } = await setUp('poll');
  const watcher = await watchConfig(Limits, { env: {}, sources: [(await open()).source()] });
  const errors = follow(watcher);
  between.silentAt = /AND current/;
  await late(() => jest.advanceTimersByTime(POLL_MS));
  await until(() => errors.some((error) => error.includes(`the source settings store "poll" failed: ${LATE}`)));
  between.silentAt = undefined;
  await other.set({ limit: 1 });
  await soon(() => watcher.current.limit === 1);
});

test('a poll finds a change whose notification was lost, though another load has read it', async () => {
  const { between, pool, other } = await setUp('shared');
  const options = { env: {}, sources: [(await openSettingsStore(pool, Limits, { scope: 'shared' })).source()] };
  const watcher = await watchConfig(Limits, options);
  const errors = follow(watcher);
  await other.set({ limit: 1 });
  await soon(() => watcher.current.limit === 1);
  for (const link of between.links) link.silent = link.sent.includes('LISTEN');
  await other.set({ limit: 2 });
  expect(await loadConfigAsync(Limits, options)).toEqual({ limit: 2 });
  jest.advanceTimersByTime(POLL_MS);
  await soon(() => watcher.current.limit === 2);
  expect(errors).toEqual([]);
});

test('LISTEN: a start that gets no answer fails, and the next one works', async () => {
  const { between, open, other, allLetGo, late } = await setUp('listen');
  const sources = [(await open()).source()];
  between.silentAt = /LISTEN/;
  await expect(late(() => watchConfig(Limits, { env: {}, sources }))).rejects.toMatchObject({
    issues: [{ message: 'Watching the source settings store "listen" failed: the server did not answer.' }],
  });
  await allLetGo();
  between.silentAt = undefined;
  const watcher = await watchConfig(Limits, { env: {}, sources });
  follow(watcher);
  await other.set({ limit: 1 });
  await soon(() => watcher.current.limit === 1);
});

test('LISTEN: a connection that goes silent is reported and replaced, and nothing is missed', async () => {
  const { between, open, other, allLetGo, late } = await setUp('deaf');
  const watcher = await watchConfig(Limits, { env: {}, sources: [(await open()).source()] });
  const errors = follow(watcher);
  const listeners = () => between.links.filter(({ sent }) => sent.includes('LISTEN'));
  for (const link of listeners()) link.silent = true;
  await other.set({ limit: 1 });
  await late(() => jest.advanceTimersByTime(timeout));
  await soon(() => watcher.current.limit === 1 && listeners().length === 2);
  expect(errors).toEqual([
    expect.stringContaining('The connection that listens for changes was lost: the server did not answer'),
  ]);
  await allLetGo();
});

test('a rule that hangs ends the write, and not the ones after it', async () => {
  const validate = jest.fn((limit) => new Promise<boolean>((ok) => limit === 1 || ok(true)));
  class Checked {
    @EnvVar() @ValidateBy({ name: 'slow', async: true, validator: { validate } }) limit!: number;
  }
  const store = await openSettingsStore(direct, Checked, { scope: 'rule', env: {}, timeout });
  const [first, second] = [store.set({ limit: 1 }), store.set({ limit: 2 })];
  await until(() => validate.mock.calls.length > 0);
  jest.advanceTimersByTime(timeout);
  await expect(first).rejects.toThrow('A source, a secret manager or a rule timed out after 3 s. Nothing was saved.');
  expect(await second).toMatchObject({ id: 1 });
});

test('prune: a DELETE that gets no answer may have happened', async () => {
  const { between, open, late } = await setUp('prune');
  const store = await open();
  between.silentAt = /DELETE/;
  await expect(late(() => store.prune({ keep: 1 }))).rejects.toEqual(
    new Error(`${LATE}. The old revisions may have been removed. It is safe to prune again.`),
  );
});

test('open: tables whose commit gets no answer may have been created', async () => {
  const { between, open } = await setUp('create');
  await direct.query('DROP SCHEMA public CASCADE; CREATE SCHEMA public');
  between.silentAt = /COMMIT\0/;
  const failure = open().catch(({ message }) => message);
  await until(() => between.swallowed > 0);
  await between.close();
  expect(await failure).toBe(
    'The settings store has no tables on the search path, and creating them failed: Connection terminated unexpectedly. ' +
      'The tables may have been created. It is safe to open the store again.',
  );
});

describe('write: it fails, says whether it may have been saved, and later writes work', () => {
  test.each([
    ['before the transaction', /envclass_format/, false, NOT_SAVED, [1, 3]],
    ['with the current revision locked', /INSERT INTO envclass_values/, false, NOT_SAVED, [1, 3]],
    ['at a commit that does not arrive', /COMMIT/, false, MAYBE_SAVED, [1, 3]],
    ['at a commit whose answer does not arrive', /COMMIT/, true, MAYBE_SAVED, [1, 2, 3]],
  ])('%s', async (...[scope, silentAt, delivers, words, saved]) => {
    const { between, open, other, allLetGo } = await setUp(scope);
    const store = await open();
    await store.set({ limit: 1 });
    Object.assign(between, { silentAt, delivers });
    const write = store.set({ limit: 2 });
    await until(async () => between.swallowed > 0 && (!delivers || (await other.history()).length === 2));
    jest.advanceTimersByTime(timeout);
    await expect(write).rejects.toEqual(new Error(LATE + words));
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
