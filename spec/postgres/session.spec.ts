// What a pool does with a new connection, against a server that answers on cue. pool.server.ts has the real thing.
import { once } from 'node:events';
import type { Socket } from 'node:net';
import { loadConfig, Nested } from 'envclass';
import { createPool, PostgresSettings, runDb } from 'envclass/postgres';
import type { Connection, Pool, PoolClient } from 'pg';
import { until } from './until';
import { message } from './wire';
import { wireServer, type WireServer } from './wire-server';

class App {
  @Nested(() => PostgresSettings) db!: PostgresSettings;
}

const POOLER = { pid: '8' };
let server: WireServer;
let pool: Pool;

function poolOf(env: Record<string, string>, facts: Record<string, string> = {}) {
  const usual = { pid: '7', schema: 'public', standby: 'false', readOnly: 'off', pathSource: 'default' };
  server.facts = { ...usual, timeout: '0', timeoutSource: 'default', ...facts };
  return (pool = createPool(loadConfig(App, { env: { ...server.env, ...env } }).db));
}

async function connect(...given: Parameters<typeof poolOf>) {
  (await poolOf(...given).connect()).release();
}

const fakeTimers = () => jest.useFakeTimers({ doNotFake: ['nextTick', 'setImmediate', 'queueMicrotask'] });

beforeEach(async () => {
  server = await wireServer();
});

afterEach(async () => {
  jest.useRealTimers();
  await pool.end();
  await server.close();
});

describe('the statement timeout', () => {
  const role = { timeout: '5s', timeoutSource: 'user' };

  test.each<[string, Record<string, string>, Record<string, string>, number?]>([
    ['is 120 s where the server sets none', {}, {}, 120_000],
    ["is 120 s where the server's file says 0", {}, { timeoutSource: 'configuration file' }, 120_000],
    ["yields to the server's", {}, { timeout: '1h', timeoutSource: 'configuration file' }],
    ["yields to the role's", {}, role],
    ["yields to the role's 0", {}, { ...role, timeout: '0' }],
    ['is off at 0', { PGSTATEMENTTIMEOUT: '0' }, {}],
    [
      'is set in the session under pgbouncer=true',
      { DATABASE_URL: 'postgres://?pgbouncer=true&statement_timeout=50' },
      {},
      50,
    ],
  ])('%s', async (...[, env, facts, limit]) => {
    await connect(env, facts);
    expect(server.queries).toEqual(limit ? [`SET statement_timeout = ${limit}`] : []);
    expect(server.startups).toEqual([{ user: 'ann', database: 'ann', client_encoding: 'UTF8' }]);
  });

  test.each<[string, Record<string, string>, Record<string, string>, number?]>([
    ["wins over the role's when it is set", { PGSTATEMENTTIMEOUT: '9' }, role, 9000],
    ['does so when it is set to the default', { PGSTATEMENTTIMEOUT: '120' }, role, 120_000],
    ['yields to options even then', { PGSTATEMENTTIMEOUT: '9' }, { timeout: '2s', timeoutSource: 'client' }],
    ["is the URL's", { PGSTATEMENTTIMEOUT: '9', DATABASE_URL: 'postgres://?statement_timeout=50' }, {}, 50],
    ["is Prisma's", { DATABASE_URL: 'postgres://?socket_timeout=3' }, {}, 3000],
    ['is never sent to a pooler', { PGSTATEMENTTIMEOUT: '9' }, POOLER],
  ])('that is chosen goes with each login after a trial one: it %s', async (...[, env, facts, limit]) => {
    poolOf(env, facts);
    for (const client of await Promise.all([pool.connect(), pool.connect()])) client.release();
    const sent = limit && String(limit);
    expect(server.startups.map((startup) => startup['statement_timeout'])).toEqual([undefined, sent, sent]);
    expect([server.queries, server.sockets.size]).toEqual([[], 2]);
  });

  test('that is chosen is tried anew when a pooler takes the place of the server', async () => {
    (await poolOf({ PGSTATEMENTTIMEOUT: '9' }).connect()).release(true);
    server.challenge = message('E', 'Munsupported startup parameter: statement_timeout\0\0');
    await expect(pool.connect()).rejects.toThrow('unsupported startup parameter');
    server.challenge = undefined;
    server.facts = POOLER;
    (await pool.connect()).release();
    expect(server.startups.at(-1)).not.toHaveProperty('statement_timeout');
  });

  test('that is chosen leaves no trial connection open when the pool gives up', async () => {
    server.mood = 'silent';
    const DATABASE_URL = 'postgres://?statement_timeout=50&pool_timeout=200ms&connect_timeout=0';
    await expect(connect({ DATABASE_URL })).rejects.toThrow('timeout');
    await until(() => server.sockets.size === 0);
    server.mood = 'open';
    expect(await pool.query('SELECT')).toMatchObject({ command: 'SELECT' });
  });

  test.each([
    ['DISCARD ALL', true],
    ['SELECT 1; reset all', true],
    ['SET statement_timeout = DEFAULT', true],
    ['RESET ROLE', false],
    ['SET LOCAL lock_timeout = DEFAULT', false],
    ["SELECT 'reset password'", false],
  ])('that was set in the session is looked at again after %j: %s', async (text, again) => {
    await poolOf({}).query({ text });
    const client = await pool.connect();
    await client.query(text).finally(() => client.release());
    const restore = again ? [expect.stringContaining("set_config(name, '120000', false)")] : [];
    expect(server.queries).toEqual(['SET statement_timeout = 120000', text, ...restore, text, ...restore]);
  });

  test("of a copy of the settings yields to the role's", async () => {
    server.facts = { pid: '7', ...role };
    pool = createPool({ ...loadConfig(PostgresSettings, { env: server.env }) });
    await pool.query('ONE');
    expect(server.queries).toEqual(['ONE']);
  });

  test.each([
    ['behind a pooler', () => {}],
    ['on a server that will not tell of its session', () => (server.facts = new Error('no pg_settings'))],
  ])('is kept by the client %s', async (_, arrange) => {
    fakeTimers();
    poolOf({}, POOLER);
    arrange();
    const client = await pool.connect();
    await client.query('QUICK');
    expect(jest.getTimerCount()).toBe(0);
    server.answer = () => null;
    const slow = client.query('SLOW');
    jest.advanceTimersByTime(120_000);
    await until(() => server.cancels.length > 0);
    expect(server.cancels).toEqual([[7, 99]]);
    jest.advanceTimersByTime(5000);
    await expect(slow).rejects.toThrow('The PostgreSQL server did not answer a request to cancel a slow statement.');
    client.release();
  });

  test.each([
    [9000, 'canceling statement due to statement timeout of 9 s (PGSTATEMENTTIMEOUT)'],
    [8999, 'canceling statement due to user request'],
  ])('that the client keeps is named only when it was the cause: %i ms', async (ms, words) => {
    fakeTimers();
    const client = await poolOf({ PGSTATEMENTTIMEOUT: '9' }, POOLER).connect();
    const [socket] = server.sockets;
    server.answer = () => null;
    const slow = client.query('SLOW');
    jest.advanceTimersByTime(ms);
    socket?.write(message('E', 'C57014\0Mcanceling statement due to user request\0\0'));
    await expect(slow).rejects.toMatchObject({ code: '57014', message: words });
    await until(() => ms < 9000 || server.cancels.length > 0);
    client.release(true);
  });
});

describe('a request to cancel, behind a pooler', () => {
  const NO_ANSWER = 'The PostgreSQL server did not answer a request to cancel a slow statement.';
  const NOT_SENT = `${NO_ANSWER} The connection was closed, and no later statement was sent.`;
  const done = (status = 'I') => Buffer.concat([message('C', 'DONE\0'), message('Z', status)]);
  let client: PoolClient;
  let session: Socket;

  beforeEach(async () => {
    fakeTimers();
    client = await poolOf({ DATABASE_URL: 'postgres://?pgbouncer=true&statement_timeout=1000' }, POOLER).connect();
    [session] = [...server.sockets] as [Socket];
    server.answer = (query) => (query === 'SLOW' ? null : query);
  });

  async function passLimit() {
    jest.advanceTimersByTime(1000);
    await until(() => server.cancels.length > 0);
  }

  /** The statement succeeds while the request to cancel it is open. */
  async function endAtLimit(on: PoolClient) {
    const slow = on.query('SLOW');
    await passLimit();
    session.write(done());
    expect(await slow).toMatchObject({ command: 'DONE' });
  }

  /** What the server has received, once all that was on its way has had a new login's time to arrive. */
  async function received() {
    const other = createPool(loadConfig(PostgresSettings, { env: server.env }));
    (await other.connect()).release();
    await other.end();
    return { queries: server.queries.filter((query) => query !== 'BEGIN'), bytes: session.bytesRead };
  }

  test('is repeated, one at a time and with pauses, until the statement ends', async () => {
    const slow = client.query('SLOW');
    await passLimit();
    jest.advanceTimersByTime(2000);
    await received();
    expect(server.cancels).toHaveLength(1);
    for (const [index, shortest] of [100, 200].entries()) {
      const timers = jest.getTimerCount();
      const closed = once(server.cancellers[index]?.end() as Socket, 'close');
      await closed.then(received);
      jest.advanceTimersByTime(shortest - 1);
      await received();
      expect([server.cancels.length, jest.getTimerCount()]).toEqual([index + 1, timers]);
      jest.advanceTimersByTime(shortest + 1);
      await until(() => server.cancels.length === index + 2);
    }
    session.write(done());
    expect(await slow).toMatchObject({ command: 'DONE' });
    server.cancellers[2]?.end();
    await until(() => jest.getTimerCount() === 0);
    expect(server.cancels).toEqual([1, 2, 3].map(() => [7, 99]));
    client.release();
  });

  test.each([
    ['I', 'The connection was closed, but that statement may still run and commit.'],
    [
      'T',
      'The connection was closed. That statement may still run, but its transaction is rolled back unless the statement itself commits it.',
    ],
  ])('that ends no statement says what may still happen, in the transaction status %s', async (status, words) => {
    const first = client.query('SLOW');
    session.write(done(status));
    await first;
    const slow = client.query('SLOW');
    await passLimit();
    jest.advanceTimersByTime(5000);
    await expect(slow).rejects.toMatchObject({ message: `${NO_ANSWER} ${words}` });
    client.release();
  });

  test.each(['queued', 'on the same client', 'through the pool'])(
    'holds back the next statement until it is over: %s',
    async (how) => {
      const slow = client.query('SLOW');
      let next = how === 'queued' ? client.query('NEXT') : undefined;
      await passLimit();
      session.write(done());
      await slow;
      if (how === 'through the pool') client.release();
      next ??= (how === 'through the pool' ? pool : client).query('NEXT');
      expect((await received()).queries).toEqual(['SLOW']);
      server.cancellers[0]?.end();
      expect(await next).toMatchObject({ command: 'NEXT' });
      if (how !== 'through the pool') client.release();
    },
  );

  test("holds back a cursor's next batch, whose time starts when it is sent", async () => {
    const fetch = (connection: Connection) => connection.execute({ rows: '10' }, true);
    const handlePortalSuspended = jest.fn(fetch);
    client.query({ submit: fetch, handlePortalSuspended, handleError() {} });
    await passLimit();
    const { bytes } = await received();
    session.write(message('s'));
    await until(() => handlePortalSuspended.mock.calls.length > 0);
    jest.advanceTimersByTime(4000);
    expect([(await received()).bytes, server.cancels.length]).toEqual([bytes, 1]);
    server.cancellers[0]?.end();
    await until(() => session.bytesRead > bytes);
    jest.advanceTimersByTime(1000);
    await until(() => server.cancels.length === 2);
    client.release(true);
  });

  test('that is never over costs the connection, and a COMMIT that it held back is not in doubt', async () => {
    client.release();
    const run = runDb(pool, endAtLimit);
    await until(() => server.cancels.length > 0);
    await received();
    jest.advanceTimersByTime(5000);
    await expect(run).rejects.toMatchObject({ message: NOT_SENT });
    expect([(await received()).queries, pool.totalCount]).toEqual([['SLOW'], 0]);
  });

  test('that is open does not keep the connection from closing', async () => {
    await endAtLimit(client);
    client.release(true);
    await until(() => !server.sockets.has(session));
    expect([...server.sockets]).toEqual(server.cancellers);
  });

  test('that is turned away holds nothing back', async () => {
    server.mood = 'closed';
    const slow = client.query('SLOW');
    jest.advanceTimersByTime(1000);
    session.write(done());
    await slow;
    expect(await client.query('NEXT')).toMatchObject({ command: 'NEXT' });
    expect(server.refused()).toBe(1);
    client.release();
  });
});

describe('a schema that did not go with the login', () => {
  const env = (query: string) => ({ PGSTATEMENTTIMEOUT: '0', DATABASE_URL: `postgres://?${query}` });

  test('is set in a session of its own', async () => {
    await connect(env('schema=My%20shop&pgbouncer=true'));
    expect([server.startups[0]?.['options'], server.queries]).toEqual([undefined, ['SET search_path = "My shop"']]);
  });

  test("is left alone in a pooler's session that has it", async () => {
    await connect(env('schema=public'), POOLER);
    expect([server.startups[0]?.['options'], server.queries]).toEqual([undefined, []]);
  });

  test.each(['schema=sales', 'schema=sales&pgbouncer=true'])('fails one that has another: %s', async (query) => {
    await expect(connect(env(query), POOLER)).rejects.toThrow(
      'A pooler does not pass on the schema "sales", so "public" would be used. Give it to the role: ALTER ROLE … SET search_path.',
    );
    await until(() => server.sockets.size === 0);
  });
});

test("a pooler's refusal of a parameter comes with the remedy", async () => {
  server.challenge = message('E', 'Munsupported startup parameter: options\0\0');
  await expect(connect({ PGOPTIONS: '-c jit=off' })).rejects.toThrow(
    'unsupported startup parameter: options. A pooler may refuse PGSCHEMA and options. Give them to the role instead: ALTER ROLE … SET.',
  );
  expect(server.startups).toMatchObject([{ options: '-c jit=off' }]);
});

test('a server of another kind than PGTARGETSESSIONATTRS is refused', async () => {
  await expect(connect({ PGTARGETSESSIONATTRS: 'read-write' }, { standby: 'true', readOnly: 'on' })).rejects.toThrow(
    'The PostgreSQL server is standby and read-only, but target_session_attrs or PGTARGETSESSIONATTRS asks for read-write.',
  );
  server.facts = { standby: 'false', readOnly: 'off' };
  expect(await pool.query('SELECT')).toMatchObject({ command: 'SELECT' });
});

describe('PGREQUIREAUTH', () => {
  test.each([
    ['scram-sha-256', message('R', 3), 'a login by password'],
    ['!password,!md5', message('R', 5, 'salt'), 'a login by md5'],
    ['md5', message('R', 10, 'SCRAM-SHA-256\0\0'), 'a login by scram-sha-256'],
    ['!none', undefined, 'no password'],
    [
      'scram-sha-256',
      Buffer.concat([message('R', 10, 'SCRAM-SHA-256\0\0'), message('R', 0), message('Z', 'I')]),
      'no password',
    ],
  ])('%s refuses another login, and sends no password: %#', async (PGREQUIREAUTH, challenge, asked) => {
    server.challenge = challenge;
    await expect(connect({ PGREQUIREAUTH, PGPASSWORD: 'hunter2' })).rejects.toThrow(
      `The PostgreSQL server asks for ${asked}, which require_auth or PGREQUIREAUTH does not allow.`,
    );
    await until(() => server.sockets.size === 0);
    expect([server.passwords.filter((text) => !text.startsWith('SCRAM')), server.queries]).toEqual([[], []]);
  });

  test.each(['md5,password', '!md5'])('%s allows a password', async (PGREQUIREAUTH) => {
    server.asksPassword = true;
    await connect({ PGREQUIREAUTH, PGPASSWORD: 'hunter2' });
    expect(server.passwords).toEqual(['hunter2']);
  });
});

test.each([
  [{}, 20],
  [{ PGCONNECT_TIMEOUT: '2' }, 2],
  [{ PGCONNECT_TIMEOUT: '2', DATABASE_URL: 'postgres://?connect_timeout=10' }, 10],
])('a server that accepts and never answers is given up on: %j', async (env, seconds) => {
  fakeTimers();
  server.mood = 'silent';
  const connecting = connect(env);
  await until(() => server.startups.length > 0);
  jest.advanceTimersByTime(seconds * 1000);
  await expect(connecting).rejects.toThrow(
    `Connecting to the PostgreSQL server timed out after ${seconds} s (PGCONNECT_TIMEOUT).`,
  );
  await until(() => server.sockets.size === 0);
});
