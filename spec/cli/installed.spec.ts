import { spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { readFileSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { ROOT } from '../support/folder';
import { project } from '../support/project';
import { lines } from './in-process';

const BIN = 'node_modules/.bin/envclass';
const valid = (stderr: string) => ({ status: 0, stdout: 'AppConfig is valid.\n', stderr });
const notesOn = (file: string) =>
  lines(
    'Sources read: command line, environment.',
    `Not checked: the class's TypeScript types, because ${file} is JavaScript.`,
  );

function run(cwd: string, line: string, env = {}, bin = BIN) {
  const { status, stdout, stderr } = spawnSync(bin, line.split(' '), {
    cwd,
    env: { PATH: process.env['PATH'], ...env },
    encoding: 'utf8',
  });
  return { status, stdout, stderr };
}

function values(cwd: string, line: string, env = {}) {
  const { stdout, stderr } = run(cwd, `explain --json ${line}`, env);
  expect(stderr).toBe('');
  return Object.fromEntries(JSON.parse(stdout).fields.map(({ variable, value }) => [variable, value]));
}

function without(cwd: string, ...names: string[]) {
  for (const name of names) rmSync(join(cwd, 'node_modules', name));
  return cwd;
}

/** A class as a compiler leaves it. */
const DECLARE = `class AppConfig {}
EnvVar({ type: read.port() })(AppConfig.prototype, 'port');
Config({ sources: [commandLine()] })(AppConfig);`;
const COMPILED = `const { EnvVar, Config, commandLine, read } = require('envclass');\n${DECLARE}\nmodule.exports = { AppConfig };\n`;

describe('the installed command', () => {
  const cwd = without(
    project({
      'config.js': COMPILED,
      'config.mjs': `import { EnvVar, Config, commandLine, read } from 'envclass';\nawait 0;\nexport ${DECLARE}`,
      'config.ts': '',
      'noisy.js': `${COMPILED} console.log('one'); require('fs').writeSync(1, 'two\\n'); process.send('ready'); setInterval(() => {}, 1000);`,
      'exits.js': 'process.exit(0)',
      'waits.mjs': 'await new Promise(() => {})',
      'pg.js': `${COMPILED} process.on('exit', () => console.log(Object.keys(require.cache).filter((path) => /[/]pg[/]/.test(path))))`,
    }),
    'typescript',
    '@swc',
  );

  test('tells its version', () => {
    const { version } = JSON.parse(readFileSync(join(ROOT, 'package.json'), 'utf8'));
    expect(run(cwd, '--version')).toEqual({ status: 0, stdout: `${version}\n`, stderr: '' });
  });

  test.each(['config.js', 'config.mjs'])('loads %s with no compiler', (file) => {
    expect(run(cwd, `check ${file} --strict`, { PORT: '80' })).toEqual(valid(notesOn(file)));
  });

  test('exits with 1 and the report, in plain text', () => {
    expect(run(cwd, 'check config.js --no-env', { PORT: '80', FORCE_COLOR: '1' })).toEqual({
      status: 1,
      stdout: '',
      stderr:
        'AppConfig has 1 problem:\n\n  - PORT is not set. Expected a port from 0 to 65535.\n\nSources read: command line, environment.\n',
    });
  });

  test('gives a commandLine() source what follows --', () => {
    expect(values(cwd, 'config.js -- --port 81')).toEqual({ PORT: 81 });
  });

  test('says what to install when it has no compiler', () => {
    expect(run(cwd, 'check config.ts')).toEqual({
      status: 2,
      stdout: '',
      stderr: expect.stringContaining(
        'Run "npm install --save-dev typescript@latest", or name the compiled JavaScript file.',
      ),
    });
  });

  test('keeps its JSON apart from what the module prints, and does not wait for its timers', () => {
    const { stdout, ...rest } = run(cwd, 'check noisy.js --json', { PORT: '80' });
    expect([JSON.parse(stdout), rest]).toEqual([
      { ok: true, issues: [], warnings: [] },
      { status: 0, stderr: 'one\ntwo\n' },
    ]);
  });

  test.each(['exits.js', 'waits.mjs'])('does not take %s for a success', (file) => {
    expect(run(cwd, `check ${file}`)).toEqual({
      status: 2,
      stdout: '',
      stderr: expect.stringContaining(`${file} ended the process`),
    });
  });

  test('does not load pg', () => {
    expect(run(cwd, 'check pg.js', { PORT: '80' })).toEqual(valid(`[]\n${notesOn('pg.js')}`));
  });

  test('takes a closed pipe quietly', async () => {
    const child = spawn(BIN, ['generate', 'example', 'config.js'], { cwd });
    child.stdout.destroy();
    const [stderr, [status]] = await Promise.all([child.stderr.toArray(), once(child, 'exit')]);
    expect({ status, stderr }).toEqual({ status: 0, stderr: [] });
  });

  test('hands over to the copy that the file imports', () => {
    expect(run(cwd, 'check config.js', { PORT: '80' }, join(project(), BIN))).toEqual(valid(notesOn('config.js')));
  });
});

describe.each([
  ['typescript', '@swc'],
  ['@swc/core', 'typescript'],
])('with %s', (_compiler, absent) => {
  const paths = { '@shared/*': ['./shared/*'] };

  test('it compiles CommonJS with experimental decorators, rules and paths', () => {
    const cwd = project({
      'base.json': JSON.stringify({
        compilerOptions: { experimentalDecorators: true, emitDecoratorMetadata: true, paths },
      }),
      'src/tsconfig.json': '{ "extends": "../base.json", /* a comment */ }',
      'shared/db/index.ts': `import { EnvVar } from 'envclass'; export class Db { @EnvVar() size!: number; }`,
      'src/limit.ts': 'export const LIMIT: string = 10;',
      'src/config.ts': `import { Db } from '@shared/db';
        import { Max } from 'class-validator';
        import { EnvVar, Nested } from 'envclass';
        import { LIMIT } from './limit';
        export class AppConfig {
          @EnvVar() @Max(LIMIT) jobs!: number;
          @Nested(() => Db) db!: Db;
        }`,
    });
    expect(run(without(cwd, absent), 'check src/config.ts', { JOBS: '11', DB_SIZE: '2' })).toEqual({
      status: 1,
      stdout: '',
      stderr: 'AppConfig has 1 problem:\n\n  - JOBS is "11" (environment), but must not be greater than 10.\n',
    });
  });

  test('it links an ES module that imports types as it does values', () => {
    const cwd = project({
      'package.json': JSON.stringify({ type: 'module', imports: { '#shared/*': './dist/shared/*.js' } }),
      'node_modules/our-tsconfig/package.json': '{ "tsconfig": "node.json" }',
      'node_modules/our-tsconfig/node.json': JSON.stringify({
        compilerOptions: {
          module: 'nodenext',
          experimentalDecorators: true,
          emitDecoratorMetadata: true,
          types: ['node'],
        },
      }),
      'tsconfig.json': '{ "extends": "our-tsconfig", "compilerOptions": { "rootDir": "src", "outDir": "dist" } }',
      'src/shared/stage.ts': `export type Stage = 'dev' | 'prod'; export const STAGE = 'dev';`,
      'src/shared/index.ts': `export { Stage, STAGE } from './stage.js';`,
      'src/config.ts': `import { Stage, STAGE } from '#shared/index';
        import { EnvVar } from 'envclass';
        import { SecureVersion } from 'node:tls';
        export class AppConfig {
          @EnvVar() stage: Stage = STAGE;
          @EnvVar() tls: SecureVersion = 'TLSv1.3';
        }`,
    });
    expect(values(without(cwd, absent), 'src/config.ts')).toEqual({ STAGE: 'dev', TLS: 'TLSv1.3' });
  });

  test('it takes import = require in an ES module', () => {
    const cwd = project({
      'package.json': '{ "type": "module" }',
      'tsconfig.json': JSON.stringify({ compilerOptions: { module: 'nodenext', lib: ['es5'], types: [] } }),
      'jobs.cts': 'export = 4;',
      'config.ts': `import { EnvVar } from 'envclass';
        import jobs = require('./jobs.cjs');
        export class AppConfig { @EnvVar() jobs = jobs; }`,
    });
    expect(values(without(cwd, absent), 'config.ts')).toEqual({ JOBS: 4 });
  });

  test('it audits', () => {
    const cwd = project({
      'config.js': COMPILED,
      'tsconfig.json': '{}',
      'src/main.ts': '\nlisten(process.env.PORT!);',
    });
    expect(run(without(cwd, absent), 'audit config.js')).toEqual({
      status: 1,
      stdout: lines(
        'PLACE          VARIABLE  USE INSTEAD',
        'src/main.ts:2  PORT      AppConfig.port',
        '',
        '1 direct read of the environment in 1 file.',
      ),
      stderr: '',
    });
  });

  test('it names the line of the source that threw', () => {
    const cwd = project({ 'config.ts': `interface Erased {\n}\nthrow new Error('boom');` });
    expect(run(without(cwd, absent), 'check config.ts')).toEqual({
      status: 2,
      stdout: '',
      stderr: `envclass: config.ts failed to load: boom\n    at ${cwd}/config.ts:3:7\n`,
    });
  });

  test('it compiles ES modules with standard decorators, beside CommonJS and JSON', () => {
    const cwd = project({
      'package.json': '{ "type": "module", "version": "1.2.3" }',
      'tsconfig.json': JSON.stringify({ compilerOptions: { target: 'esnext', module: 'nodenext', paths } }),
      'shared/db.cts': `import { EnvVar, read } from 'envclass';
        export class Db { @EnvVar({ type: read.int() }) size = __filename.endsWith('db.cts') ? 2 : 0; }`,
      'name.ts': `export const NAME = await Promise.resolve(import.meta.url.split('/').at(-1));`,
      'config.ts': `import { Db } from '@shared/db.cjs';
        import { Config, EnvVar, Nested } from 'envclass';
        import { NAME } from './name.js';
        import manifest from './package.json' with { type: 'json' };
        @Config({ prefix: 'APP_' })
        export default class AppConfig {
          @EnvVar() name = NAME;
          @EnvVar() version = manifest.version;
          @Nested(() => Db) db!: Db;
        }`,
    });
    expect(values(without(cwd, absent), 'config.ts')).toEqual({
      APP_NAME: 'name.ts',
      APP_VERSION: '1.2.3',
      APP_DB_SIZE: 2,
    });
  });
});

test("it knows Node's global types and the project's own, as tsc does", () => {
  const compilerOptions = {
    experimentalDecorators: true,
    emitDecoratorMetadata: true,
    lib: ['es2022'],
    types: ['node'],
  };
  const cwd = project({
    'tsconfig.json': JSON.stringify({ compilerOptions }),
    'globals.d.ts': 'type Port = number;',
    'config.ts': `import { EnvVar } from 'envclass';
      export class AppConfig { @EnvVar() encoding!: BufferEncoding; @EnvVar() port!: Port; }`,
  });
  expect(values(cwd, 'config.ts', { ENCODING: 'utf8', PORT: '80' })).toEqual({ ENCODING: 'utf8', PORT: 80 });
});

test("it says what to write when swc takes a package's type for a value", () => {
  const cwd = project({ 'config.mts': `export { SecureVersion } from 'node:tls';` });
  expect(run(without(cwd, 'typescript'), 'check config.mts')).toEqual({
    status: 2,
    stdout: '',
    stderr: expect.stringMatching(
      /^envclass: config\.mts failed to load: .*'SecureVersion'\n(?: {4}at .*\n)?If that name is a type, write "export type" or "import type" for it\.\n$/,
    ),
  });
});

test('what init writes passes check with its file', () => {
  const cwd = project({ '.env': 'PORT=80\nDB_URL=postgres://app:hunter22@db/app\nDB_POOL=4\n' });
  expect(run(cwd, 'init .env --out config.ts').status).toBe(0);
  expect(run(cwd, 'check config.ts -e .env --strict')).toEqual(valid('Sources read: .env, environment.\n'));
});
