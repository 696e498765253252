import { rmSync, writeFileSync } from 'node:fs';
import { inspect } from 'node:util';
import { ValidateBy } from 'class-validator';
import { Config, envFile, EnvVar, Secret, type ConfigWatcher, type SourceContext, type SourceValues } from 'envclass';
import { inFolder } from '../support/folder';
import { caughtWarnings, watch } from './support';

class AppConfig {
  @EnvVar() port!: number;
}

const never = () => new Promise<never>(() => {});
const pass = (ms: number) => jest.advanceTimersByTimeAsync(ms);

function remote(values: SourceValues = { PORT: '1' }) {
  const source = {
    name: 'remote',
    read: jest.fn<Promise<SourceValues>, [SourceContext]>(() => Promise.resolve(values)),
    changed: () => {},
    watch(changed: () => void) {
      source.changed = changed;
      return () => {};
    },
    pending: () => source.read.mock.calls.slice(1).filter(([{ signal }]) => !signal?.aborted).length,
  };
  return source;
}

function errorsOf(watcher: ConfigWatcher<unknown>) {
  const errors: string[] = [];
  watcher.on('error', ({ issues }) => errors.push(...issues.map(({ message }) => message)));
  return errors;
}

beforeEach(() => {
  jest.useFakeTimers();
  // The longest pause of each retry.
  jest.spyOn(Math, 'random').mockReturnValue(1);
});
afterEach(() => jest.useRealTimers());

describe('a reload', () => {
  test.each([
    [{}, 30_000, '30 s'],
    [{ timeout: 200 }, 200, '200 ms'],
  ])('whose source hangs fails in time, and is tried again: %j', async (options, timeout, words) => {
    const source = remote();
    const watcher = await watch(AppConfig, source, options);
    const errors = errorsOf(watcher);
    source.read.mockImplementationOnce(never).mockResolvedValue({ PORT: '2' });
    void watcher.reload();
    await pass(timeout - 1);
    expect(errors).toEqual([]);
    await pass(1);
    expect([errors, source.pending()]).toEqual([[`The source remote failed: timed out after ${words}.`], 0]);
    await pass(510);
    expect([watcher.current.port, errors.length, jest.getTimerCount()]).toEqual([2, 1, 0]);
  });

  test('that fails is tried after pauses that double up to 30 s, and start afresh after a success', async () => {
    const source = remote();
    const watcher = await watch(AppConfig, source);
    const times: number[] = [];
    watcher.on('error', () => times.push(Date.now()));
    const pauses = () => times.slice(1).map((time, at) => Math.round((time - (times[at] as number)) / 100) / 10);
    source.read.mockRejectedValue(new Error('away'));
    await watcher.reload();
    await pass(92_000);
    expect(pauses()).toEqual([0.5, 1, 2, 4, 8, 16, 30, 30]);

    source.read.mockResolvedValueOnce({ PORT: '2' });
    await watcher.reload();
    times.length = 0;
    await watcher.reload();
    await pass(600);
    expect(pauses()).toEqual([0.5]);
    await watcher.close();
    expect(jest.getTimerCount()).toBe(0);
  });

  test('with a bad value is not tried again', async () => {
    const source = remote();
    const watcher = await watch(AppConfig, source);
    const errors = errorsOf(watcher);
    source.read.mockResolvedValue({ PORT: 'eighty' });
    await watcher.reload();
    await pass(60_000);
    expect([errors.length, source.read.mock.calls.length]).toEqual([1, 2]);
  });

  test('of a file that stays unreadable is told of once', async () => {
    inFolder({ '.env': 'PORT=1' });
    const watcher = await watch(AppConfig, envFile('.env'), { pollInterval: 200 });
    const errors = errorsOf(watcher);
    rmSync('.env');
    await pass(20_000);
    expect(errors).toEqual([expect.stringContaining('.env')]);
  });

  test('whose source hangs is told of, even while a file changes more often than that takes', async () => {
    inFolder({ '.env': 'PORT=1' });
    const source = remote({});
    const watcher = await watch(AppConfig, [envFile('.env'), source], { pollInterval: 200 });
    const errors = errorsOf(watcher);
    await pass(1000);
    source.read.mockImplementation(never);
    for (let port = 2; errors.length === 0 && port < 20; port++) {
      writeFileSync('.env', `PORT=${port}${' '.repeat(port)}`);
      await pass(2000);
      expect(source.pending()).toBeLessThanOrEqual(4);
    }
    expect(errors).toEqual(['The source remote failed: timed out after 30 s.']);
    source.read.mockResolvedValue({});
    await pass(2000);
    expect(watcher.current.port).toBeGreaterThan(10);
  });

  test('whose rule hangs fails in time, and is tried again', async () => {
    const validate = jest.fn(() => Promise.resolve(true));
    class Checked {
      @EnvVar() @ValidateBy({ name: 'slow', async: true, validator: { validate } }) port!: number;
    }
    const watcher = await watch(Checked, remote());
    const errors = errorsOf(watcher);
    validate.mockImplementationOnce(never);
    void watcher.reload();
    await pass(31_000);
    expect([errors, validate.mock.calls.length]).toEqual([['An async rule timed out after 30 s.'], 3]);

    validate.mockImplementationOnce(never);
    const starting = watch(Checked, remote(), { timeout: 200 }).catch((error: Error) => error);
    await pass(200);
    expect(await starting).toMatchObject({
      name: 'ConfigError',
      issues: [{ message: 'An async rule timed out after 200 ms.' }],
    });
  });
});

describe('10,000 reloads of a source that hangs', () => {
  async function pileUp() {
    const source = remote();
    const watcher = await watch(AppConfig, source);
    errorsOf(watcher);
    source.read.mockImplementation(never);
    return { source, watcher, reloads: new Set(Array.from({ length: 10_000 }, () => watcher.reload())) };
  }

  test('are five, of which four run, and all are answered', async () => {
    const { source, reloads } = await pileUp();
    await pass(1000);
    expect([reloads.size, source.pending()]).toEqual([5, 4]);
    await pass(30_000);
    expect(await Promise.all(reloads)).toMatchObject(Array(5).fill({ ok: false }));
  });

  test('do not block one that would succeed', async () => {
    const { source, reloads } = await pileUp();
    source.read.mockResolvedValue({ PORT: '2' });
    await pass(10);
    expect(await Promise.all(reloads)).toEqual(Array(5).fill({ ok: true, value: { port: 2 } }));
  });

  test('end with the watcher', async () => {
    const { source, watcher, reloads } = await pileUp();
    await watcher.close();
    expect([await Promise.all(reloads), source.pending()]).toMatchObject([Array(5).fill({ ok: false }), 0]);
  });
});

describe('the first load', () => {
  test('waits for a source as long as it takes', async () => {
    const source = remote();
    source.read.mockImplementationOnce(() => new Promise((resolve) => setTimeout(resolve, 600_000, { PORT: '1' })));
    const starting = watch(AppConfig, source);
    await pass(600_000);
    expect((await starting).current.port).toBe(1);
  });

  test.each([
    [{ read: never }, 'The source remote failed: timed out after 200 ms.'],
    [{ watch: never }, 'Watching the source remote failed: timed out after 200 ms.'],
  ])('fails at its timeout: %#', async (part, message) => {
    const starting = watch(AppConfig, { ...remote(), ...part }, { timeout: 200 }).catch((error: Error) => error);
    await pass(200);
    expect(await starting).toMatchObject({ issues: [{ kind: 'source', origin: 'remote', message }] });
  });

  test('refuses a timeout that is none', async () => {
    await expect(watch(AppConfig, remote(), { timeout: 0 })).rejects.toThrow(
      'The timeout option is not a positive number',
    );
  });
});

test('close() ends though a source never stops', async () => {
  const warnings = caughtWarnings();
  const closing = (await watch(AppConfig, { ...remote(), watch: () => never })).close();
  await pass(30_000);
  await closing;
  expect(warnings).toEqual(['Closing the source remote threw while AppConfig was watched: timed out after 30 s']);
});

describe('references', () => {
  const resolve = jest.fn<Promise<string>, []>();
  const resolvers = [{ scheme: 'acme', resolve }];
  const env = { TOKEN: 'acme://token' };
  class Rotating {
    @Secret() token!: string;
  }
  @Config({ resolvers })
  class Declaring extends Rotating {}
  beforeEach(() => resolve.mockReset().mockResolvedValue('first-secret'));

  test.each([
    ['the options', Rotating, { resolvers }],
    ['@Config', Declaring, {}],
  ])('of %s are fetched once for each reload, though files are read twice', async (_, type, options) => {
    inFolder({ '.env': 'TOKEN=acme://token' });
    const watcher = await watch(type, envFile('.env'), options);
    await pass(100);
    resolve.mockResolvedValue('second-secret');
    await watcher.reload();
    await pass(100);
    expect([watcher.current.token, resolve.mock.calls.length]).toEqual(['second-secret', 2]);
  });

  test('keep their last value while the manager is away, and are tried again', async () => {
    const watcher = await watch(Rotating, [], { env, resolvers });
    const errors = errorsOf(watcher);
    resolve.mockRejectedValueOnce(new Error('sealed')).mockImplementationOnce(never).mockResolvedValue('second-secret');
    await watcher.reload();
    await pass(30_600);
    const failed = 'TOKEN (environment) refers to acme://token, which could not be fetched:';
    expect([errors, watcher.current.token]).toEqual([
      [`${failed} sealed.`, `${failed} timed out after 30 s.`],
      'first-secret',
    ]);
    await pass(1000);
    expect(watcher.current.token).toBe('second-secret');
  });

  test('refuse what is no list of resolvers', async () => {
    await expect(watch(Rotating, [], { env, resolvers: [null as never] })).rejects.toThrow(
      'is not a list of resolvers',
    );
  });

  test.each(['source', 'resolver'])('a failing %s that quotes the secret in use shows none of it', async (culprit) => {
    const source = remote(env);
    const watcher = await watch(Rotating, source, { resolvers });
    errorsOf(watcher);
    (culprit === 'source' ? source.read : resolve).mockRejectedValue(new Error('refused first-secret'));
    for (const result of [await watcher.reload(), await watcher.reload()]) {
      expect(inspect(result, { depth: 9 })).toContain('refused ********');
      expect(inspect(result, { depth: 9 })).not.toContain('first-secret');
    }
  });
});
