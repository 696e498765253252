import { createWriteStream, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { Writable } from 'node:stream';
import { setImmediate as nextTurn, setTimeout as sleep } from 'node:timers/promises';
import { ConfigError } from 'envclass';
import { runApp, type AppScope } from 'envclass/app';
import { folder } from '../support/folder';
import { logFile } from '../support/log-file';

let events: string[];
const note = (event: string) => void events.push(event);
const resource = (name: string) => ({ close: () => nextTurn().then(() => note(`close ${name}`)) });
const never = () => new Promise(() => {});
const raise = (event: string, ...args: unknown[]) => (process as NodeJS.EventEmitter).emit(event, ...args);
const thrower = (message: string) => () => {
  throw new Error(message);
};
const logger = {
  error: ({ err }: { err?: Error }, message: string) => note(`log ${message}${err ? `: ${err.message}` : ''}`),
  flush: (done: () => void) =>
    void nextTurn()
      .then(() => note('flush'))
      .then(() => done()),
};

beforeEach(() => {
  events = [];
  jest.spyOn(process, 'exit').mockImplementation((code) => note(`exit ${code}`) as never);
  jest.spyOn(console, 'error').mockImplementation((text) => note(`stderr ${text.replace(/\n\s+at [^]*/, ' (stack)')}`));
});
afterEach(() => jest.restoreAllMocks());

describe('releasing', () => {
  test('goes in reverse order after the action, and flushes the logs last', async () => {
    await runApp(
      ({ own }) => ({ a: own(resource('a')), b: own('b', (name) => note(`free ${name}`)), logger }),
      async ({ b }, { own, signal }) => {
        signal.addEventListener('abort', () => note('abort'));
        own(resource('c'));
        await nextTurn();
        note(`action with ${b}`);
      },
    );
    expect(events).toEqual(['action with b', 'abort', 'close c', 'free b', 'close a', 'flush']);
  });

  test('takes in the properties of a plain state, each once', async () => {
    const a = resource('a');
    await runApp(
      () => ({ logger, a, count: 1, none: null, b: resource('b'), again: a, out: process.stdout }),
      () => {},
    );
    expect(events).toEqual(['close b', 'close a', 'flush']);
    expect(process.stdout.writableEnded).toBe(false);
  });

  test('leaves its parts to a state that can be closed', async () => {
    await runApp(
      () => ({ ...resource('state'), part: resource('part') }),
      () => {},
    );
    expect(events).toEqual(['close state']);
  });

  test('leaves alone what is owned with a release that does nothing', async () => {
    await runApp(
      ({ own }) => ({ shared: own(resource('shared'), () => {}) }),
      () => note('action'),
    );
    expect(events).toEqual(['action']);
  });

  test.each([Symbol['asyncDispose'], 'close', 'end', 'destroy', Symbol['dispose']])('calls %s', async (method) => {
    const pool = {
      name: 'pool',
      [method]() {
        note(this.name);
      },
    };
    await runApp(
      () => ({ pool }),
      () => {},
    );
    expect(events).toEqual(['pool']);
  });

  test('waits until a stream has written everything', async () => {
    const path = join(folder(), 'report.csv');
    await runApp(
      () => ({ report: createWriteStream(path), gone: createWriteStream(`${path}.old`).destroy() }),
      ({ report }) => report.write('a,b\n'),
    );
    expect([readFileSync(path, 'utf8'), events]).toEqual(['a,b\n', []]);
  });

  test('goes on after a release that throws or hangs, and exits with 1', async () => {
    class Pool {
      end = never;
    }
    await runApp(
      () => ({
        logger: { error: logger.error },
        a: { close: () => note('close a') },
        b: { end: thrower('Stuck') },
        c: { end: never },
        d: new Pool(),
      }),
      () => {},
      { timeout: 5 },
    );
    expect(events).toEqual([
      'log Releasing the Pool did not finish within 5 ms.',
      'log Releasing a resource did not finish within 5 ms.',
      'log A resource could not be released: Stuck',
      'close a',
      'exit 1',
    ]);
  });

  test('leaves no listener behind', async () => {
    const counts = () =>
      ['SIGINT', 'SIGTERM', 'uncaughtException', 'beforeExit'].map((name) => process.listenerCount(name));
    const before = counts();
    await runApp(
      () => undefined,
      () => {},
    );
    expect(counts()).toEqual(before);
  });
});

describe('a failure', () => {
  test('of the action is logged before anything is released', async () => {
    await runApp(() => ({ logger, a: resource('a') }), thrower('No stock'));
    expect(events).toEqual(['log The application failed: No stock', 'close a', 'flush', 'exit 1']);
  });

  test('half way through loadApp releases what was opened, and runs no action', async () => {
    const loadApp = ({ own }: AppScope) => [own(resource('a')), own(resource('b')), thrower('No queue')()];
    await runApp(loadApp, () => note('action'));
    expect(events).toEqual(['stderr The application failed: Error: No queue (stack)', 'close b', 'close a', 'exit 1']);
  });

  test('that is a ConfigError prints the report alone, also when there is a logger', async () => {
    const error = new ConfigError([{ kind: 'missing', message: 'PORT is not set.' }], 'AppConfig');
    await runApp(
      () => ({ logger }),
      () => Promise.reject(error),
    );
    expect(events).toEqual(['stderr AppConfig has 1 problem:\n\n  - PORT is not set.', 'flush', 'exit 1']);
  });

  test.each([
    ['is silent', () => logFile({ LOG_LEVEL: 'silent' }).logger],
    ['writes nowhere', () => logFile({ LOG_DESTINATION: 'null' }).logger],
    ['throws', () => ({ error: thrower('Disk full') })],
  ])('goes to stderr when the logger %s', async (_name, create) => {
    await runApp(() => ({ logger: create() }), thrower('No stock'));
    expect(events).toEqual(['stderr The application failed: Error: No stock (stack)', 'exit 1']);
  });

  test('counts when nothing but undefined is thrown', async () => {
    await runApp(() => ({}), jest.fn().mockRejectedValue(undefined));
    expect(events).toEqual(['stderr The application failed: undefined', 'exit 1']);
  });

  test.each([
    ['a callback', (done: (error: Error) => void) => done(new Error('Disk full'))],
    ['a promise', () => Promise.reject(new Error('Disk full'))],
  ])('of a flush that takes %s goes to stderr', async (_name, flush) => {
    await runApp(
      () => ({ logger: { ...logger, flush } }),
      () => {},
    );
    expect(events).toEqual(['stderr The logger could not be flushed: Error: Disk full (stack)', 'exit 1']);
  });

  test('that nothing catches aborts the signal', async () => {
    await runApp(
      () => ({ logger, a: resource('a') }),
      (_state, { signal }) => raise('uncaughtException', new Error('Stray')) && sleep(100_000, 0, { signal }),
    );
    expect(events).toEqual(['log The application failed: Stray', 'close a', 'flush', 'exit 1']);
  });

  test('is an action that can never end', async () => {
    await runApp(
      () => ({ a: resource('a') }),
      () => raise('beforeExit') && never(),
    );
    expect(events).toEqual([
      'stderr The application is waiting for something that can no longer happen.',
      'close a',
      'exit 1',
    ]);
  });

  test.each([
    [{}, 'Pass a function that releases it'],
    [Promise.resolve(), 'Await the promise first'],
  ])('is to own %p, which has no way to be released', async (thing, fix) => {
    await runApp(
      ({ own }) => ({ thing: own(thing) }),
      () => {},
    );
    expect(events).toEqual([expect.stringContaining(`or dispose method. ${fix}.`), 'exit 1']);
  });

  test('waits for output that a pipe has not taken yet', async () => {
    const slow = new Writable({ write: (_chunk, _encoding, done) => setTimeout(done, 1) });
    jest.spyOn(process, 'stdout', 'get').mockReturnValue(slow as never);
    await runApp(() => slow.write('result', () => note('drained')), thrower('No stock'));
    expect(events.slice(-2)).toEqual(['drained', 'exit 1']);
  });
});

describe('a signal', () => {
  test.each([
    ['SIGINT', 130],
    ['SIGTERM', 143],
  ])('%s aborts, waits for the action, releases, and exits with %d', async (name, code) => {
    await runApp(
      () => ({ logger, a: resource('a') }),
      async (_state, { signal }) => {
        raise(name);
        await nextTurn();
        note(signal.reason.message);
        signal.throwIfAborted();
      },
    );
    expect(events).toEqual([`Stopped by ${name}`, 'close a', 'flush', `exit ${code}`]);
  });

  test('during loadApp lets it end, and runs no action', async () => {
    const loadApp = async () => {
      raise('SIGTERM');
      await nextTurn();
      return { a: resource('a') };
    };
    await runApp(loadApp, () => note('action'));
    expect(events).toEqual(['close a', 'exit 143']);
  });

  test('waits no longer than the timeout', async () => {
    await runApp(
      () => ({ a: { close: () => note('close a') } }),
      () => raise('SIGTERM') && never(),
      { timeout: 5 },
    );
    expect(events).toEqual([
      'stderr The application was told to stop, and did not finish within 5 ms.',
      'close a',
      'exit 143',
    ]);
  });

  test('exits at once when it comes again, unless it is an echo', async () => {
    const now = jest.spyOn(performance, 'now');
    await runApp(
      () => ({}),
      () => {
        for (const time of [0, 900, 1100]) {
          now.mockReturnValue(time);
          raise('SIGINT');
          note(`${time} ms`);
        }
      },
    );
    expect(events.slice(0, 3)).toEqual(['0 ms', '900 ms', 'exit 130']);
  });
});

test.each([0, NaN, Infinity])('refuses the timeout %d before it opens anything', async (timeout) => {
  await expect(
    runApp(
      () => note('load'),
      () => {},
      { timeout },
    ),
  ).rejects.toThrow(`The timeout must be from 1 to 2147483647 ms, not ${timeout}.`);
  expect(events).toEqual([]);
});
