import { EventEmitter, once } from 'node:events';
import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { Writable } from 'node:stream';
import { setTimeout as sleep } from 'node:timers/promises';
import { parseCommand } from '../../lib/cli/command';
import { start } from '../../lib/cli/start';
import { screenOf } from '../../lib/cli/terminal/screen';
import { usage } from '../../lib/cli/usage';
import { WORKER_FLAG } from '../../lib/cli/worker';
import { inFolder } from '../support/folder';

function stream(code?: string) {
  const sink = Object.assign(
    new Writable({
      write(chunk, _encoding, done) {
        if (!code) sink.text += chunk;
        done(code ? Object.assign(new Error(code), { code }) : null);
      },
    }),
    { text: '' },
  );
  return sink;
}

/** Starts the command on a stand-in for `process`. dist/cli.js is the worker that it would start. */
async function started(
  line: string,
  files: Record<string, string> = {},
  stdout = stream(),
  signals = new EventEmitter(),
) {
  const script = join(inFolder({ 'dist/cli.js': '', 'config.js': '', ...files }), 'dist/cli.js');
  const argv = ['node', script, ...line.split(' ')];
  const host = Object.assign(signals, { argv, env: {}, stdout, stderr: stream(), exitCode: undefined });
  await start(host as unknown as NodeJS.Process, script);
  return { code: host.exitCode, stdout: host.stdout.text, stderr: host.stderr.text };
}

describe('the process that the user starts', () => {
  test('answers by itself what needs no class', async () => {
    expect(await started('init --help')).toEqual({ code: 0, stdout: usage('init'), stderr: '' });
    expect(await started('-v', { 'package.json': '{ "version": "1.2.3" }' })).toEqual({
      code: 0,
      stdout: '1.2.3\n',
      stderr: '',
    });
    expect(await started('init .env')).toEqual({ code: 2, stdout: '', stderr: 'envclass: .env does not exist.\n' });
  });

  test("prints its worker's result, and no other message", async () => {
    const worker = `process.once('message', ({ command }) => {
      process.send(null);
      process.send({ envclass: { code: 1, stdout: command.name, stderr: command.file } }, () => process.exit());
    })`;
    expect(await started('check config.js', { 'dist/cli.js': worker })).toEqual({
      code: 1,
      stdout: 'check',
      stderr: 'config.js',
    });
  });

  test.each([
    ['process.exit(3)', 'exit code 3'],
    ['process.kill(process.pid, "SIGKILL")', 'SIGKILL'],
  ])('says how a worker ended by %s', async (worker, how) => {
    expect(await started('check config.js', { 'dist/cli.js': worker })).toMatchObject({
      code: 2,
      stderr: expect.stringContaining(`config.js ended the process (${how}) before the command was done.`),
    });
  });

  test.each([
    ['EPIPE', 0, ''],
    ['ENOSPC', 2, 'envclass: cannot write the output: ENOSPC\n'],
  ])('takes %s on stdout as exit code %i', async (error, code, stderr) => {
    expect(await started('--help', {}, stream(error))).toEqual({ code, stdout: '', stderr });
  });

  test.each([1, 9])("hands its arguments to the project's own copy, and takes its exit code %i", async (code) => {
    const copy = `require('fs').writeFileSync(__dirname + '/argv', process.argv.slice(2).join(' ')); process.exit(${code})`;
    const files = { 'node_modules/envclass/package.json': '{}', 'node_modules/envclass/dist/cli.js': copy };
    expect(await started('check config.js --json', files)).toEqual({ code, stdout: '', stderr: '' });
    expect(readFileSync('node_modules/envclass/dist/argv', 'utf8')).toBe('check config.js --json');
  });

  test("says so when the project's copy has no command", async () => {
    expect((await started('check config.js', { 'node_modules/envclass/package.json': '{}' })).stderr).toContain(
      'which has no command',
    );
  });
});

describe('a worker that never ends', () => {
  beforeEach(() => jest.useFakeTimers({ doNotFake: ['nextTick', 'setImmediate'] }));
  afterEach(() => jest.useRealTimers());

  /** Lets the clock run only when the worker's message has set a deadline of this many seconds. */
  async function stopped(line: string, message: unknown, seconds: number) {
    const timers = jest.spyOn(globalThis, 'setTimeout');
    const worker = `process.once('message', () => process.send({ envclass: ${JSON.stringify(message)} }, () => { for (;;); }))`;
    const result = started(line, { 'dist/cli.js': worker });
    while (!timers.mock.calls.some(([, ms]) => ms === seconds * 1000)) await sleep(10);
    timers.mockRestore();
    jest.advanceTimersByTime(seconds * 1000);
    return result;
  }

  test.each([
    ['check config.js', null, 60, 'config.js was still being compiled or imported after 60 s.'],
    [
      'run config.js -- true',
      'imported',
      180,
      'run was stopped after 180 s. A source, a resolver or a rule of config.js',
    ],
    ['store unset config.js A', 'imported', 180, 'A change may have been saved'],
  ])('is stopped in %s, after the message %j and %i s', async (line, message, seconds, words) => {
    expect(await stopped(line, message, seconds)).toEqual({
      code: 2,
      stdout: '',
      stderr: expect.stringContaining(words),
    });
  });

  test('is not waited for once it has answered', async () => {
    expect(await stopped('check config.js', { code: 0, stdout: 'ok' }, 5)).toEqual({
      code: 0,
      stdout: 'ok',
      stderr: '',
    });
  });
});

describe("run's program", () => {
  const worker = (environment = {}) =>
    `process.once('message', () => process.send({ envclass: ${JSON.stringify({ code: 0, stderr: 'warning\n', environment })} }, () => process.exit()))`;
  const running = (code: string, environment?: object, signals?: EventEmitter) =>
    started(
      `run config.js -- ${process.execPath} main.js`,
      { 'dist/cli.js': worker(environment), 'main.js': code },
      stream(),
      signals,
    );

  test.each([
    ['process.exit(process.env.CODE)', 42],
    ['process.kill(process.pid, "SIGKILL")', 137],
  ])('that ends by %s gives %i', async (code, expected) => {
    expect(await running(code, { CODE: '42' })).toEqual({ code: expected, stdout: '', stderr: 'warning\n' });
  });

  test.each(['SIGTERM', 'SIGHUP', 'SIGUSR2'])('is sent %s', async (signal) => {
    const signals = new EventEmitter();
    const code = `process.on('${signal}', () => process.exit(7)); require('fs').writeFileSync('ready', ''); setTimeout(() => {}, 1e5)`;
    const result = running(code, {}, signals);
    while (!existsSync('ready')) await sleep(10);
    signals.emit(signal, signal);
    expect([(await result).code, signals.eventNames()]).toEqual([7, []]);
  });

  test.each([
    ['./absent', {}, 127, 'it was not found'],
    ['./config.js', {}, 126, 'it is not executable'],
    [
      '/bin/sh',
      { TOKEN: 'x'.repeat(2 ** 21) },
      126,
      'a variable, or the environment as a whole, is larger than the system allows',
    ],
  ])('%s cannot start', async (program, environment, code, reason) => {
    expect(await started(`run config.js -- ${program}`, { 'dist/cli.js': worker(environment) })).toEqual({
      code,
      stdout: '',
      stderr: `warning\nenvclass: cannot run ${program}: ${reason}.\n`,
    });
  });
});

describe('the worker', () => {
  async function serving(line: string) {
    const host = Object.assign(new EventEmitter(), {
      argv: ['node', 'cli.js', WORKER_FLAG],
      env: {},
      stdout: stream(),
      stderr: stream(),
      channel: { unref: jest.fn() },
      send: jest.fn((_message, sent: () => void) => setImmediate(sent)),
      exit: () => host.emit('exit'),
    });
    await start(host as unknown as NodeJS.Process, 'cli.js');
    host.emit('message', { command: parseCommand(line.split(' ')), screens: {} });
    return host;
  }

  test("answers, exits, and shows the module only the application's arguments", async () => {
    const host = await serving('check absent.ts -- --port 80');
    await once(host, 'exit');
    expect(host.send.mock.calls[0]?.[0]).toEqual({
      envclass: { code: 2, stderr: 'envclass: absent.ts does not exist.\n' },
    });
    expect(host.argv).toEqual(['node', 'cli.js', '--port', '80']);
  });

  test('reports what the module started and nothing caught', async () => {
    const host = await serving('check absent.ts');
    host.emit('uncaughtException', new Error('redis://app:hunter22@cache is down'));
    await once(host, 'exit');
    expect(host.send.mock.calls[0]?.[0].envclass).toEqual({
      code: 2,
      stderr: 'envclass: absent.ts started work that failed: redis://app:********@cache is down\n',
    });
  });
});

test.each([
  [{ isTTY: true, columns: 80 }, {}, { columns: 80, color: true }],
  [
    { isTTY: true, columns: 80 },
    { NO_COLOR: '1', FORCE_COLOR: '1' },
    { columns: 80, color: false },
  ],
  [{ isTTY: true, columns: 0 }, { TERM: 'dumb' }, { columns: undefined, color: false }],
  [{}, { FORCE_COLOR: '1' }, { columns: undefined, color: false }],
])('a stream %j with %j shows %j', (tty, env, screen) => {
  expect(screenOf(tty as NodeJS.WriteStream, env)).toEqual(screen);
});
