import { execFileSync } from 'node:child_process';
import fs from 'node:fs';
import { join } from 'node:path';
import { setImmediate as nextTurn } from 'node:timers/promises';
import { ConfigError, loadConfig, Nested } from 'envclass';
import { createLogger, LogSettings } from 'envclass/logging';
import { folder, inFolder } from '../support/folder';
import { logFile } from '../support/log-file';
import { startScript } from '../support/script';

const settings = (env: Record<string, string>) => loadConfig(LogSettings, { env });

/** Makes each look at the clock take a second. */
function hurry() {
  let now = 0;
  jest.spyOn(performance, 'now').mockImplementation(() => (now += 1000));
}

afterEach(() => jest.restoreAllMocks());

test('appends to a file', () => {
  inFolder({ 'app.log': 'before\n' });
  createLogger(settings({ LOG_DESTINATION: '@app.log' })).info('after');
  expect(fs.readFileSync('app.log', 'utf8')).toMatch(/^before\n.{19} \[info {5}\] after\n$/);
});

test.each([
  ['stdout', [1]],
  ['stderr', [2]],
  ['null', []],
])('%s writes to the descriptors %j', (LOG_DESTINATION, expected) => {
  const logger = createLogger(settings({ LOG_DESTINATION }));
  const write = jest.spyOn(fs, 'writeSync').mockImplementation((_fd, text) => Buffer.byteLength(text));
  logger.info('x');
  expect(write.mock.calls.map(([fd]) => fd)).toEqual(expected);
});

describe('a file that cannot be opened', () => {
  function issuesOf(log: LogSettings) {
    try {
      createLogger(log);
    } catch (error) {
      if (error instanceof ConfigError) return error.issues;
    }
    return undefined;
  }

  test.each([
    ['logs/app.log', 'its directory does not exist'],
    ['.', 'it is a directory'],
    ['file/app.log', 'ENOTDIR'],
  ])('@%s is an issue of its variable: %s', (name, reason) => {
    class AppConfig {
      @Nested(() => LogSettings) log!: LogSettings;
    }
    const path = join(folder({ file: '' }), name);
    const config = loadConfig(AppConfig, { prefix: 'SHOP_', env: { SHOP_LOG_DESTINATION: `@${path}` } });
    expect(issuesOf(config.log)).toEqual([
      {
        kind: 'invalid',
        variable: 'SHOP_LOG_DESTINATION',
        path: 'log.destination',
        origin: 'environment',
        message: `SHOP_LOG_DESTINATION (environment) names "${path}", which cannot be opened for writing: ${reason}.`,
      },
    ]);
  });

  test('has no origin when the settings are a copy', () => {
    const path = folder();
    expect(issuesOf({ ...settings({}), destination: `@${path}` })).toEqual([
      {
        kind: 'invalid',
        variable: 'LOG_DESTINATION',
        message: `LOG_DESTINATION names "${path}", which cannot be opened for writing: it is a directory.`,
      },
    ]);
  });
});

describe.each(['json', 'tty'])('buffered %s lines', (LOG_FORMAT) => {
  test.each<[string, (logger: ReturnType<typeof createLogger>) => unknown, number]>([
    ['the turn ends', () => nextTurn(), 2],
    ['there are enough', (logger) => logger.info('three'), 3],
    ['there is much text', (logger) => logger.info('x'.repeat(70_000)), 3],
    ['flush is called', (logger) => logger.flush(), 2],
    ['a line is fatal', (logger) => logger.fatal('three'), 3],
  ])('are written when %s', async (name, cause, count) => {
    const { logger, text } = logFile({ LOG_FORMAT, LOG_CONCURRENCY: name === 'there are enough' ? '3' : '100' });
    logger.info('one');
    logger.info('two');
    expect(text()).toBe('');
    await cause(logger);
    expect(text().match(/\n/g)).toHaveLength(count);
  });
});

test('does not wait for ever for a named pipe to gain a reader', () => {
  const path = join(folder(), 'pipe');
  execFileSync('mkfifo', [path]);
  hurry();
  expect(() => createLogger(settings({ LOG_DESTINATION: `@${path}` }))).toThrow(
    `LOG_DESTINATION (environment) names "${path}", which cannot be opened for writing: nothing reads from it.`,
  );
});

describe('a write', () => {
  const failure = (code: string) => () => {
    throw Object.assign(new Error(code), { code });
  };

  test('that is refused for now, or taken in part, is finished', () => {
    const { logger, records } = logFile();
    const { writeSync } = fs;
    jest
      .spyOn(fs, 'writeSync')
      .mockImplementation((fd, data) => writeSync(fd, Buffer.from(data).subarray(0, 3)))
      .mockImplementationOnce(failure('EAGAIN'))
      .mockImplementationOnce(failure('EBUSY'));
    logger.info('Grüße 😀');
    expect(records()).toEqual([{ level: 30, msg: 'Grüße 😀' }]);
  });

  test('that a reader does not take is given up, and finished when the reader is back', () => {
    const { logger, records } = logFile();
    const warn = jest.spyOn(process, 'emitWarning').mockImplementation();
    hurry();
    const { writeSync } = fs;
    const write = jest
      .spyOn(fs, 'writeSync')
      .mockImplementation(failure('EAGAIN'))
      .mockImplementationOnce((fd, data) => writeSync(fd, data.slice(0, 3)));
    for (const text of ['begun', 'dropped', 'dropped']) logger.info(text);
    write.mockRestore();
    logger.info('next');
    expect(records().map(({ msg }) => msg)).toEqual(['begun', 'next']);
    expect(warn.mock.calls).toEqual([
      ["The log's reader has taken nothing for 10000 ms. Lines are dropped until it does."],
      ["The log's reader is back. Lines dropped: 2."],
    ]);
  });

  test.each(['EPIPE', 'ECONNRESET'])('that meets %s is the last', (code) => {
    const { logger } = logFile();
    const write = jest.spyOn(fs, 'writeSync').mockImplementation(failure(code));
    logger.info('one');
    logger.info('two');
    expect(write).toHaveBeenCalledTimes(1);
  });

  test('to a full disk throws, and the next line is tried afresh', () => {
    const { logger, records } = logFile();
    jest.spyOn(fs, 'writeSync').mockImplementationOnce(failure('ENOSPC'));
    expect(() => logger.info('one')).toThrow('ENOSPC');
    logger.info('two');
    expect(records()).toEqual([{ level: 30, msg: 'two' }]);
  });
});

test('a buffer that cannot be written warns, and the others are still written', async () => {
  const warn = jest.spyOn(process, 'emitWarning').mockImplementation();
  const [full, fine] = [logFile({ LOG_CONCURRENCY: '9' }), logFile({ LOG_CONCURRENCY: '9' })];
  full.logger.info('lost');
  fine.logger.info('kept');
  jest.spyOn(fs, 'writeSync').mockImplementationOnce(() => {
    throw new Error('ENOSPC');
  });
  await nextTurn();
  expect(warn.mock.calls).toEqual([['Log lines could not be written: ENOSPC']]);
  expect(fine.records()).toEqual([{ level: 30, msg: 'kept' }]);
});

test('names the package to install when pino is absent', async () => {
  await jest.isolateModulesAsync(async () => {
    const logging = await import('envclass/logging');
    const failWith = (code: string) =>
      jest.doMock('pino', () => {
        throw Object.assign(new Error(code), { code });
      });
    failWith('MODULE_NOT_FOUND');
    expect(() => logging.createLogger(settings({}))).toThrow(
      'createLogger needs the package pino. Install it: npm install pino',
    );
    failWith('EMFILE');
    expect(() => logging.createLogger(settings({}))).toThrow('EMFILE');
    jest.dontMock('pino');
  });
});

test('on exit it writes what waits, and then each line at once', async () => {
  await jest.isolateModulesAsync(async () => {
    const on = jest.spyOn(process, 'on').mockReturnThis();
    const logging = await import('envclass/logging');
    inFolder();
    const logger = logging.createLogger(settings({ LOG_DESTINATION: '@app.log', LOG_CONCURRENCY: '9' }));
    logger.info('waiting');
    for (const [event, listener] of on.mock.calls) if (event === 'exit') listener();
    logger.info('late');
    expect(fs.readFileSync('app.log', 'utf8')).toMatch(/waiting\n.*late\n$/);
  });
});

describe('in a real process', () => {
  const START = `
    const { createLogger, LogSettings } = require('envclass/logging');
    const logger = createLogger(require('envclass').loadConfig(LogSettings));`;
  const env = { LOG_FORMAT: 'json', LOG_CONCURRENCY: '64' };

  test.each([
    ['a normal end', '', 0],
    ['process.exit', 'process.exit(3)', 3],
    ['a crash', 'throw new Error("Crash")', 1],
    ['an unhandled rejection', 'Promise.reject(new Error("Crash"))', 1],
  ])('%s loses no buffered line, and keeps their order', async (_name, ending, expected) => {
    // Once Node has opened stdout, a full pipe refuses a write instead of blocking.
    const code = `${START}
      process.stdout.write('');
      process.on('exit', () => logger.info({ n: 5000 }));
      for (let n = 0; n < 5000; n++) logger.info({ n });
      ${ending}`;
    const { status, stdout } = await startScript(code, env).ended;
    expect(status).toBe(expected);
    expect(stdout.match(/(?<="n":)\d+/g)?.map(Number)).toEqual([...Array(5001).keys()]);
  });

  test('a reader that stalls does not stop the program', async () => {
    const script = startScript(
      `let now = 0; performance.now = () => (now += 1000);
      ${START} process.stdin.resume().on('end', () => { for (let n = 0; n < 50000; n++) logger.info({ n }); });`,
      env,
    );
    script.child.stdout.pause();
    script.child.stdin.end();
    script.child.on('exit', () => script.child.stdout.resume());
    expect(await script.ended).toMatchObject({ status: 0, stderr: expect.stringContaining('Lines are dropped until') });
  });

  test('a reader that goes away does not stop the program', async () => {
    const script = startScript(
      `${START} logger.info('ready'); process.stdin.resume().on('end', () => logger.fatal('unread'));`,
      env,
    );
    await script.printed('ready');
    script.child.stdout.destroy().on('close', () => script.child.stdin.end());
    expect(await script.ended).toMatchObject({ status: 0, stderr: '' });
  });
});
