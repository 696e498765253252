// The listening connection, against a server that fails on cue. store.server.ts has the real thing.
import { loadConfig } from 'envclass';
import { createPool, PostgresSettings } from 'envclass/postgres';
import type { Pool } from 'pg';
import { subscribe } from '../../lib/postgres/store/notifications';
import { RevisionPoll } from '../../lib/postgres/store/revision-poll';
import { TimedDatabase } from '../../lib/postgres/store/timed-database';
import { until } from './until';
import { message } from './wire';
import { wireServer, type WireServer } from './wire-server';

const LOST = 'The connection that listens for changes was lost: ';
let server: WireServer;
let pool: Pool;

async function watch(scope = 'shop') {
  const events: string[] = [];
  const stop = await subscribe(new TimedDatabase(pool, 30_000), {
    scope,
    changed: () => events.push('changed'),
    failed: ({ message }) => events.push(message),
  });
  return { events, stop };
}

/** Fires one timer at a time, and only when nothing else is under way. */
async function nextTimer() {
  await until(() => jest.getTimerCount() > 0);
  jest.advanceTimersToNextTimer();
}

beforeEach(async () => {
  server = await wireServer();
  pool = createPool(loadConfig(PostgresSettings, { env: server.env }));
});

afterEach(async () => {
  jest.useRealTimers();
  await until(() => server.sockets.size === 0);
  if (!pool.ending) await pool.end();
  await server.close();
});

const fakeTimers = () => jest.useFakeTimers({ doNotFake: ['nextTick', 'setImmediate', 'queueMicrotask'] });

test("one connection, beside the pool, serves all of a pool's watchers until the last one stops", async () => {
  const [shop, other] = await Promise.all([watch(), watch('other')]);
  server.notify('envclass_settings', 'shop');
  await until(() => shop.events.length > 0);
  await shop.stop();
  await shop.stop();
  server.notify('envclass_settings', 'other');
  await until(() => other.events.length > 0);
  expect([shop.events, other.events]).toEqual([['changed'], ['changed']]);
  expect([server.queries, pool.totalCount]).toEqual([['LISTEN envclass_settings'], 0]);
  await other.stop();
});

test('a session that a pooler also gives to others is not made to listen', async () => {
  server.facts = { ...server.facts, pid: '8' };
  await (await watch()).stop();
  expect(server.queries).toEqual([]);
  await pool.end();
});

test('a start that fails is thrown, and the next one tries again', async () => {
  server.answer = () => new Error('cannot execute LISTEN during recovery');
  await expect(watch()).rejects.toThrow('during recovery');
  server.answer = (query) => query;
  await (await watch()).stop();
  expect(server.startups).toHaveLength(2);
});

test('an outage is reported once, and is followed by a reload', async () => {
  const { events, stop } = await watch();
  server.mood = 'closed';
  server.drop();
  await until(() => server.refused() >= 2);
  server.mood = 'open';
  await until(() => events.includes('changed'));
  expect(events).toEqual([`${LOST}Connection terminated unexpectedly`, 'changed']);
  await stop();
});

describe('the pause before the next attempt', () => {
  let timers: jest.SpyInstance;
  beforeEach(() => {
    fakeTimers();
    // The shortest pause, which is half of the longest.
    jest.spyOn(Math, 'random').mockReturnValue(0);
    timers = jest.spyOn(globalThis, 'setTimeout');
  });
  afterEach(() => jest.restoreAllMocks());

  /** Waits until the only timer is a pause of this length, and lets it pass. */
  async function pause(ms: number) {
    await until(() => jest.getTimerCount() === 1 && timers.mock.lastCall?.[1] === ms);
    jest.advanceTimersToNextTimer();
  }

  test.each([
    ['28P01', 'Passwort-Authentifizierung fehlgeschlagen', [5000, 10_000, 20_000, 30_000, 30_000]],
    ['53300', 'sorry, too many clients already', [5000]],
    ['08P01', 'no more connections allowed (max_client_conn)', [5000]],
    ['57P03', 'the database system is starting up', [100, 200]],
  ])('after %s, %s, is %j, and listening recovers', async (code, words, pauses) => {
    const { events, stop } = await watch();
    server.challenge = message('E', `C${code}\0M${words}\0\0`);
    server.drop();
    for (const ms of [50, ...pauses]) await pause(ms);
    server.challenge = undefined;
    await until(() => events.includes('changed'));
    expect(server.startups).toHaveLength(pauses.length + 2);
    await stop();
  });

  test('grows while each connection is dropped before its first heartbeat', async () => {
    const { events, stop } = await watch();
    for (const [index, ms] of [50, 100, 200].entries()) {
      server.drop();
      await pause(ms);
      await until(() => events.length === 2 * (index + 1));
    }
    timers.mockClear();
    jest.advanceTimersToNextTimer();
    // The heartbeat's own limit, and then the wait for the next one.
    await until(() => timers.mock.calls.length === 2);
    server.drop();
    await pause(50);
    await stop();
    expect(events.filter((event) => event === 'changed')).toHaveLength(3);
  });

  test('of a poll grows while it fails', async () => {
    let down = false;
    const query = async () => (down ? Promise.reject(new Error('down')) : { rows: [] });
    const timed = new TimedDatabase({ query, transaction: jest.fn(), listen: jest.fn() }, Infinity);
    const observer = { moved: jest.fn(), failed: jest.fn() };
    const poll = new RevisionPoll(timed, 'shop', observer);
    await poll.start();
    for (const failing of [true, true, true, true, false, false]) {
      down = failing;
      await jest.advanceTimersToNextTimerAsync();
    }
    poll.stop();
    expect(timers.mock.calls.map(([, ms]) => ms)).toEqual([5000, 5000, 10_000, 15_000, 15_000, 5000, 5000]);
    expect([observer.failed.mock.calls.length, observer.moved.mock.calls]).toEqual([1, [[0]]]);
  });
});

test('a connection that has gone silent is replaced', async () => {
  fakeTimers();
  const { events, stop } = await watch();
  server.answer = (query) => (query === 'SELECT' ? null : query);
  await nextTimer();
  await until(() => server.queries.includes('SELECT'));
  await nextTimer();
  await until(() => events.length === 1);
  await nextTimer();
  await until(() => events.length === 2);
  expect(events).toEqual([`${LOST}the server did not answer`, 'changed']);
  await stop();
  expect(jest.getTimerCount()).toBe(0);
});

test('a server that never answers fails the start', async () => {
  fakeTimers();
  server.mood = 'silent';
  const starting = watch();
  await until(() => server.startups.length > 0);
  await nextTimer();
  await expect(starting).rejects.toThrow('the server did not answer');
});

test('stopping ends an attempt to reconnect at once', async () => {
  fakeTimers();
  const { events, stop } = await watch();
  server.mood = 'silent';
  server.drop();
  await until(() => events.length > 0);
  await nextTimer();
  await until(() => server.startups.length === 2);
  await stop();
  await until(() => server.sockets.size === 0 && jest.getTimerCount() === 0);
});

test('listening ends with the pool', async () => {
  fakeTimers();
  const { events, stop } = await watch();
  await pool.end();
  await nextTimer();
  await until(() => events.length > 0);
  await nextTimer();
  expect([events, jest.getTimerCount()]).toEqual([[`${LOST}the pool has ended`], 0]);
  await stop();
});
