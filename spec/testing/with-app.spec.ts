import { setImmediate as nextTurn, setTimeout as sleep } from 'node:timers/promises';
import { ConfigError, EnvVar, loadConfig } from 'envclass';
import type { AppScope } from 'envclass/app';
import { withApp, withEnv } from 'envclass/testing';
import { Pool } from 'pg';
import { inFolder } from '../support/folder';

class AppConfig {
  @EnvVar('NODE_ENV') stage!: string;
  @EnvVar() shopHost!: string;
  @EnvVar() shopDatabase!: string;
}

let events: string[];
const fail = (message: string) => () => Promise.reject(new Error(message));

function loadApp({ own }: AppScope) {
  own('first', () => events.push(`release with ${process.env['SHOP_DATABASE']}`));
  const logger = { error() {}, flush: () => events.push('flush') };
  return { config: loadConfig(AppConfig), logger, pool: { end: () => events.push('end pool') } };
}

beforeEach(() => {
  events = [];
  inFolder({
    '.env.test': 'SHOP_HOST=${SHOP_HOST:-localhost}\nSHOP_DATABASE=shop_${NODE_ENV}\n',
    'other.env': 'SHOP_HOST=a\nSHOP_DATABASE=b',
  });
});

test('runs the step before, the test and the releases with .env.test over the environment', async () => {
  await withEnv({ NODE_ENV: 'production', SHOP_DATABASE: 'live', SHOP_HOST: 'ci' }, async () => {
    const before = { ...process.env };
    const config = await withApp(loadApp, (app) => (events.push('test'), app.config), {
      before: (app) => nextTurn().then(() => events.push(`truncate ${app.config.shopDatabase}`)),
    });
    expect({ ...config }).toEqual({ stage: 'test', shopHost: 'ci', shopDatabase: 'shop_test' });
    expect({ ...process.env }).toEqual(before);
  });
  expect(events).toEqual(['truncate shop_test', 'test', 'end pool', 'release with shop_test', 'flush']);
});

test.each([
  [{ env: { SHOP_DATABASE: 'mine' } }, 'localhost mine'],
  [{ envFile: 'other.env' }, 'a b'],
  [{ envFile: false as const, env: { SHOP_HOST: 'x', SHOP_DATABASE: 'y' } }, 'x y'],
])('takes its variables from %j', async (options, expected) => {
  expect(await withApp(loadApp, ({ config }) => `${config.shopHost} ${config.shopDatabase}`, options)).toBe(expected);
});

test("rethrows the test's error after releasing", async () => {
  const error = new Error('Expected 1');
  await expect(withApp(loadApp, () => Promise.reject(error))).rejects.toBe(error);
  expect(events).toEqual(['end pool', 'release with shop_test', 'flush']);
  expect(process.env['SHOP_DATABASE']).toBeUndefined();
});

test('releases what a loadApp that fails half way has opened', async () => {
  await expect(withApp(loadApp, () => events.push('test'), { env: { SHOP_HOST: undefined } })).rejects.toThrow(
    ConfigError,
  );
  expect(events).toEqual(['release with shop_test']);
});

test('skips the test when the step before it fails', async () => {
  await expect(withApp(loadApp, () => events.push('test'), { before: fail('No table') })).rejects.toThrow('No table');
  expect(events).toEqual(['end pool', 'release with shop_test', 'flush']);
});

test('hides no error behind another', async () => {
  const state = { a: { end: () => new Promise(() => {}) }, b: { end: fail('Stuck') } };
  await expect(withApp(() => state, fail('Expected 1'), { timeout: 5 })).rejects.toMatchObject({
    message:
      'Error: Expected 1\nAnd then: Error: Stuck\nAnd then: Error: Releasing a resource did not finish within 5 ms.',
    errors: { length: 3 },
  });
});

test('aborts the signal at the end, and takes work that stops for it as done', async () => {
  const withWorker = ({ own, signal }: AppScope) => ({ worker: own(sleep(100_000, 0, { signal }), (work) => work) });
  expect(await withApp(withWorker, () => 'passed')).toBe('passed');
});

test.each([
  ['is a directory', { '.env.test/x': '' }, [['source', '.env.test']]],
  [
    'is malformed',
    { '.env.test': 'A=hush#hush\nB=${A}\nC=${NOWHERE}\nD=1\nD=2\nE="hush' },
    [
      ['source', '.env.test:6'],
      ['unreadable', '.env.test:1'],
      ['unreadable', '.env.test:3'],
    ],
  ],
])('opens nothing when the file %s, and shows no value', async (_name, files, expected) => {
  inFolder(files);
  const error = (await withApp(loadApp, () => undefined).catch((thrown: unknown) => thrown)) as ConfigError;
  expect(error.issues.map(({ kind, origin }) => [kind, origin])).toEqual(expected);
  expect(error.message).not.toContain('hush');
  expect(events).toEqual([]);
});

describe('with no .env.test', () => {
  const env = { SHOP_HOST: 'ci', SHOP_DATABASE: 'shop_ci' };
  const before = () => events.push('truncate');
  beforeEach(() => void inFolder({}));

  test.each([{}, { before, envFile: false as const }])('takes the environment, given %j', async (options) => {
    const config = await withEnv(env, () => withApp(loadApp, (app) => app.config, options));
    expect({ ...config }).toEqual({ stage: 'test', shopHost: 'ci', shopDatabase: 'shop_ci' });
  });

  test.each([
    ['a before step', { before }, /\.env\.test does not exist, so the before step .* pass envFile: false/],
    ['a named file', { envFile: '.env.test' }, /\.env\.test does not exist\./],
  ])('opens nothing for %s', async (_name, options, message) => {
    const run = withEnv(env, () => withApp(loadApp, () => events.push('test'), options));
    await expect(run).rejects.toThrow(ConfigError);
    await expect(run).rejects.toThrow(message);
    expect(events).toEqual([]);
  });
});

test('does not close again what the test has closed', async () => {
  const state = { pool: new Pool({ host: 'never-connected.invalid' }), db: { closed: true, close: fail('Closed') } };
  const closing = withApp(
    () => state,
    ({ pool }) => pool.end().then(() => 'passed'),
  );
  expect(await closing).toBe('passed');
});
