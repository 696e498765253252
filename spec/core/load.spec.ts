import { spawnSync } from 'node:child_process';
import fs from 'node:fs';
import { join } from 'node:path';
import { ConfigError, EnvVar, loadConfig, loadConfigOrExit, loadConfigOrExitAsync, tryLoadConfig } from 'envclass';
import { ROOT } from '../support/folder';
import { classOf } from '../support/load';

class App {
  @EnvVar({ deprecatedNames: ['OLD'], help: 'A count' }) count!: number;
}

afterEach(() => jest.restoreAllMocks());

test('loadConfig throws what tryLoadConfig returns', () => {
  expect(() => loadConfig(App, { env: {} })).toThrow(ConfigError);
  expect(tryLoadConfig(App, { env: {} })).toEqual({ ok: false, error: expect.any(ConfigError) });
  expect(tryLoadConfig(App, { env: { COUNT: '1' } })).toEqual({ ok: true, value: { count: 1 } });
});

test('a warning goes to process.emitWarning unless onWarning takes it', () => {
  const emit = jest.spyOn(process, 'emitWarning').mockImplementation(() => {});
  const onWarning = jest.fn();
  loadConfig(App, { env: { OLD: '1' } });
  loadConfigOrExit(App, { env: { OLD: '1' }, onWarning });
  const message = 'OLD (environment) is deprecated. Rename it to COUNT.';
  expect(emit.mock.calls).toEqual([[message, 'ConfigWarning']]);
  expect(onWarning.mock.calls).toEqual([
    [{ kind: 'deprecated', variable: 'OLD', path: 'count', origin: 'environment', help: 'A count', message }],
  ]);
});

test('loadConfigOrExit prints help, warnings and last the issues, whole even to a slow pipe, and exits with 1', () => {
  let printed = '';
  let calls = 0;
  jest.spyOn(process, 'exit').mockImplementation((code) => code as never);
  jest.spyOn(fs, 'writeSync').mockImplementation(((_fd: number, bytes: Buffer, from: number) => {
    if (calls++ % 2 === 0) throw Object.assign(new Error('full'), { code: 'EAGAIN' });
    printed += bytes.toString('utf8', from, from + 10);
    return 10;
  }) as never);
  expect(loadConfigOrExit(App, { env: { OLD: 'x' } })).toBe(1);
  expect(printed).toBe(`Variables:
  COUNT  number, required
         A count
         Deprecated names: OLD

Warning: OLD (environment) is deprecated. Rename it to COUNT.

App has 1 problem:

  - OLD is "x" (environment). Expected a number.
    About: A count
`);
});

describe('the built package', () => {
  const run = (code: string) =>
    spawnSync(
      process.execPath,
      ['-e', `const e = require('envclass'); class A {} e.EnvVar({ type: Number })(A.prototype, 'n'); ${code}`],
      { cwd: ROOT, env: {}, encoding: 'utf8' },
    );

  test('exits with the report on stderr and no stack trace', () => {
    expect(run('e.loadConfigOrExit(A)')).toMatchObject({
      status: 1,
      stdout: '',
      stderr:
        'Variables:\n  N  number, required\n\nA has 1 problem:\n\n  - N is not set. Expected a number.\n\nSources read: environment.\n',
    });
  });

  test('reads only the core for a load', () => {
    const { stdout } = run(`e.loadConfig(A, { env: { N: '1' } }); console.log(Object.keys(require.cache).join('\\n'))`);
    expect(stdout.split('\n').filter((file) => file.startsWith(join(ROOT, 'dist')))).toEqual([
      join(ROOT, 'dist/index.js'),
      join(ROOT, 'dist/core/index.js'),
    ]);
  });

  test("shares class-transformer's metadata with the user, though it does not load its index", () => {
    const { stdout } = run(`
      console.log(require.resolve('class-transformer') in require.cache);
      import('class-transformer').then(({ Transform }) => {
        Transform(({ value }) => value * 2)(A.prototype, 'n');
        console.log(e.loadConfig(A, { env: { N: '2' } }).n);
      });`);
    expect(stdout).toBe('false\n4\n');
  });

  test('loads no package but reflect-metadata and class-transformer for a class without rules', () => {
    const { stdout } = run(`e.loadConfig(A, { env: { N: '1' } }); console.log(Object.keys(require.cache).join('\\n'))`);
    expect(new Set(stdout.match(/(?<=node_modules\/)[^/]+/g))).toEqual(
      new Set(['reflect-metadata', 'class-transformer']),
    );
  });
});

test('past a screenful of help, loadConfigOrExitAsync prints the report alone, and says how to get the rest', async () => {
  let printed = '';
  jest.spyOn(process, 'exit').mockImplementation((code) => code as never);
  jest.spyOn(fs, 'writeSync').mockImplementation(((_fd: number, bytes: Buffer) => {
    printed += bytes.toString();
    return bytes.length;
  }) as never);
  const names = Array.from({ length: 60 }, (_, index) => `N${index}`);
  const Large = classOf(names, { type: Number, optional: true });
  expect(await loadConfigOrExitAsync(Large, { env: { N1: '1' } })).toMatchObject({ N1: 1 });
  expect(await loadConfigOrExitAsync(Large, { env: { N1: 'x' } })).toBe(1);
  expect(printed).toBe(`For all of Sample's variables, run npx envclass generate help FILE, or print configHelp(Sample).

Sample has 1 problem:

  - N1 is "x" (environment). Expected a number.
`);
});
