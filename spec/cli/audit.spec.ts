import { Config, EnvVar, Nested, Secret } from 'envclass';
import { symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { envclass, lines } from './in-process';
import { withPackages } from './with-packages';

class Server {
  @EnvVar() host!: string;
}
@Config({ prefix: 'APP_' })
class AppConfig {
  @EnvVar({ aliases: ['LISTEN'] }) port!: number;
  @EnvVar() @Secret() token!: string;
  @Nested(() => Server) db!: Server;
  @Nested(() => Server, { each: 'list' }) servers!: Server[];
  @Nested(() => Server, { each: 'map' }) relays!: Record<string, Server>;
}
const exported = { AppConfig };
const READ = 'process.env.A;';

function audit(line: string, files: Record<string, string>, compiler = 'typescript') {
  const within = withPackages([compiler], { 'config.ts': '', ...files });
  return envclass(`audit config.ts ${line}`.trim(), { exported, within });
}

describe.each(['typescript', '@swc/core'])('with %s', (compiler) => {
  /** Each read's variable, or else its kind. */
  async function found(code: string, file = 'a.ts', show = (read) => read.variable ?? read.kind) {
    const { stdout, stderr } = await audit(`${file} --json`, { [file]: code }, compiler);
    expect(stderr).toBe('');
    return JSON.parse(stdout).reads.map(show).join(' ');
  }

  test.each([
    ['process.env.A; process.env["B"]; process.env[`C`]; process["env"].D', 'A B C D'],
    ['process?.env?.A; process.env?.["B"]; process.env!.C!; (process.env as any).D; (<any>process).env.E', 'A B C D E'],
    ['(process.env satisfies object)[("A" as const)]', 'A'],
    ['globalThis.process.env.A; global.process?.env.B; require("node:process").env.C', 'A B C'],
    ['import.meta.env.A; import.meta.env["B"]; const { C } = import.meta.env', 'A B C'],
    ['const { A, B: b, C = process.env.D, "E": e = 1, ["F"]: f } = process.env', 'A B C D E F'],
    ['let A, b; ({ A, B: b = 1, C: o.c, D = 1 } = process.env)', 'A B C D'],
    ['const { env: { A } } = process; function f({ B } = process.env) {}', 'A B'],
    ['if ("A" in process.env) process.env.B ??= "1"; `${process.env.C}`; !process.env.D', 'A B C D'],
    ['process.env[name]; process.env[`A_${b}`]; const { [name]: c } = process.env', 'computed computed computed'],
    ['process.env[process.env.A]', 'A computed'],
    ['parse(process.env); const { ...rest } = process.env; ({ ...all } = process.env)', 'whole whole whole'],
    ['o = { ...process.env }; process.env.hasOwnProperty("A"); for (const a in process.env);', 'whole whole whole'],
    ['export const env = process.env; this.env = process.env', 'whole whole'],
    ['const env = process.env; export { env }; class A { constructor(private e = process.env) {} }', 'whole whole'],
    ['import { env } from "node:process"; import { env as e } from "process"; env.A; e.B', 'A B'],
    ['import p from "node:process"; import * as q from "process"; p.env.A; q.env.B; q.default.env.C', 'A B C'],
    ['import p = require("process"); p.env.A; const { env } = await import("node:process"); env.B', 'A B'],
    ['const f = () => env.A; const { env } = process; function g(e = process.env) { return e.B }', 'A B'],
    ['declare const process: any; process.env.A', 'A'],
    [
      '@A(process.env.A) class C extends mix(process.env.B) { c = process.env.C; m(@D(process.env.D) d) {} }',
      'A B C D',
    ],
    ['enum E { A = +process.env.A } namespace N { export const b = process.env.B }', 'A B'],
    ['const o = { get a() { return process.env.A }, [process.env.B]: 1, env: process.env.C }', 'A B C'],
    ['const [a = process.env.A, , ...b] = c; export default function (...d) { return process.env.B }', 'A B'],
    ['(process.env || {}).A; const env = globalThis.process?.env ?? {}; env.B; (a && process.env).C', 'A B C'],
    ['const { A } = typeof process === "undefined" ? {} : process.env; f(a ? process.env : {})', 'A whole'],
    ['if (process.env.A) process.env.B; else process.env.C; typeof process.env.D; -process.env.E', 'A B C D E'],
    ['window.process.env.A; self.process?.env.B', 'A B'],
    ['try { var env = process.env } catch {} env.A; function f() { var env = 1 } env.B', 'A B'],
    ['switch (a) { case 1: const process = job } process.env.A', 'A'],
    ['export { env as settings, argv } from "node:process"; export { env } from "./own"', 'whole'],
  ])('it finds in %s: %s', async (code, expected) => {
    expect(await found(code)).toBe(expected);
  });

  test.each([
    '// process.env.A\n/* process.env.B */ "process.env.C"; `process.env.D`; /process.env.E/',
    'process.env.NODE_ENV; process.envy.A; other.process.env.B; config.env.C; import.meta.url; global.env',
    'process.env.A = "1"; delete process.env.B; process.env[name] = "1"; process.env = saved',
    'type A = typeof process.env.A; interface B { env: typeof process.env } let c: typeof process.env',
    'function f(process) { process.env.A } { const process = job; process.env.B } try {} catch (process) { process.env.C }',
    'import { env } from "node:process"; const f = (env) => env.A; o = { env: 1 }; o.env; class B { env() {} }',
    'for (const [process] of jobs) process.env.A; try {} catch {}',
    'const env = process.env; spawn(a, { env }); spawn(b, { env: { ...process.env, C: "1" } })',
    'import { env } from "./own"; import "./other"; export * from "./all"; env.A; require(name)',
    'const job = await start(process); job.env.A; new Runner(process).env.B; ({ process }).env.C',
    'typeof process.env === "object"; !process.env; process.env && process.env.NODE_ENV; process.env ? 1 : 2',
    'if (globalThis.process && process.env) start()',
    'spawn(a, { env: given ?? process.env }); spawn(b, { env: inherit ? process.env : {} })',
  ])('it finds nothing in %s', async (code) => {
    expect(await found(code)).toBe('');
  });

  test.each([
    ['a.tsx', 'const a = <p env="1" title={process.env.A}>process.env.B</p>'],
    ['a.js', 'const a = <p>{process.env.A}</p>'],
    ['a.cjs', '#!/usr/bin/env node\nmodule.exports = process.env.A'],
    ['a.ts', 'class A { accessor a = process.env.A } await using b = c;'],
    ['a.mts', 'export const a = <string>process.env.A'],
  ])('it reads %s', async (file, code) => {
    expect(await found(code, file)).toBe('A');
  });

  test('it gives the line of the name', async () => {
    const code = `\ufeff// ${'日本😀'.repeat(20)}\r\nconst {\r\n  A,\r\n  B: b\r\n} = process.env;\r\nprocess.env\n.C\n`;
    expect(await found(code, 'a.ts', ({ line }) => line)).toBe('3 4 7');
  });

  test('it names every file that it cannot parse and that may hold a read, and quotes none', async () => {
    const files = {
      'src/a.ts': 'const key = "hunter22"; const = env',
      'src/b.ts': '\nconst = env',
      'src/c.ts': READ,
      'src/d.ts': 'const = 1',
    };
    expect(await audit('src', files, compiler)).toEqual({
      code: 2,
      stdout: '',
      stderr: expect.stringMatching(
        /^(?![^]*hunter22)envclass: 2 files cannot be audited:\n {2}.*a\.ts:1.*\n {2}.*b\.ts:2.*\n$/,
      ),
    });
  });
});

describe('the report', () => {
  const files = {
    'tsconfig.json': '{}',
    'src/main.ts': lines(
      'const { APP_LISTEN, APP_TOKEN_FILE, APP_DB_HOST } = process.env;',
      'use(process.env.APP_SERVERS_1_HOST, process.env.APP_RELAYS_EU_HOST);',
      'use(process.env.PORT, process.env[name], process.env);',
    ),
  };

  test('gives the property of each declared name, and marks the rest', async () => {
    expect(await audit('', files)).toEqual({
      code: 1,
      stderr: '',
      stdout: lines(
        'PLACE          VARIABLE            USE INSTEAD',
        'src/main.ts:1  APP_LISTEN          AppConfig.port',
        'src/main.ts:1  APP_TOKEN_FILE      AppConfig.token',
        'src/main.ts:1  APP_DB_HOST         AppConfig.db.host',
        'src/main.ts:2  APP_SERVERS_1_HOST  AppConfig.servers.1.host',
        'src/main.ts:2  APP_RELAYS_EU_HOST  AppConfig.relays.eu.host',
        'src/main.ts:3  PORT                (not declared)',
        'src/main.ts:3                      (a computed name)',
        'src/main.ts:3                      (the whole environment)',
        '',
        '8 direct reads of the environment in 1 file.',
      ),
    });
  });

  test('is JSON with --json', async () => {
    const { stdout, ...rest } = await audit('a.ts --json', { 'a.ts': 'process.env.APP_PORT;\nprocess.env[a]' });
    expect(rest).toEqual({ code: 1, stderr: '' });
    expect(JSON.parse(stdout)).toEqual({
      ok: false,
      files: 1,
      reads: [
        { file: 'a.ts', line: 1, kind: 'declared', variable: 'APP_PORT', property: 'port' },
        { file: 'a.ts', line: 2, kind: 'computed', variable: null, property: null },
      ],
    });
  });

  test('leaves out what --allow names', async () => {
    expect(await audit('a.ts --allow TZ --allow APP_PORT', { 'a.ts': 'process.env.TZ; process.env.APP_PORT' })).toEqual(
      {
        code: 0,
        stdout: 'No direct read of the environment in 1 file.\n',
        stderr: '',
      },
    );
  });
});

describe('the files', () => {
  const all = [
    '.cache/a.ts',
    'dist/a.js',
    'node_modules/a/index.ts',
    'scripts/a.js',
    'src/a.d.ts',
    'src/a.spec.ts',
    'src/b/node_modules/a.ts',
    'src/b/c.tsx',
    'src/notes.md',
  ];
  const files = Object.fromEntries(all.map((file) => [file, READ]));
  const compilerOptions = { outDir: 'dist' };
  const filesOf = ({ stdout }) => JSON.parse(stdout).reads.map(({ file }) => file);

  test.each([
    ['', {}, ['src/a.spec.ts', 'src/b/c.tsx']],
    ['', { compilerOptions: { outDir: 'dist', allowJs: true } }, ['scripts/a.js', 'src/a.spec.ts', 'src/b/c.tsx']],
    ['', { include: ['src/**/*', 'absent', 'node_modules/a'], exclude: ['**/*.spec.ts'] }, ['src/b/c.tsx']],
    ['', { files: ['main.ts'] }, ['src/b/c.tsx']],
    ['', { files: [], references: [{ path: 'src/b' }] }, ['src/b/c.tsx']],
    [' --tsconfig src/b/tsconfig.json', {}, ['src/b/c.tsx']],
    [' .', { compilerOptions }, ['scripts/a.js', 'src/a.spec.ts', 'src/b/c.tsx']],
    [' dist main.ts scripts scripts/a.js', { compilerOptions }, ['dist/a.js', 'scripts/a.js']],
  ])('of audit%s under %j are %j', async (line, tsconfig, expected) => {
    const more = {
      'tsconfig.json': JSON.stringify(tsconfig),
      'src/b/tsconfig.json': '{}',
      'main.ts': 'import "./src/b/c"; import "./scripts/a"; import "./node_modules/a"',
    };
    expect(filesOf(await audit(`--json${line}`, { ...files, ...more }))).toEqual(expected);
  });

  test('are each read once, through links that lead back or nowhere', async () => {
    const within = withPackages(['typescript'], { 'config.ts': '', 'src/a.ts': READ });
    symlinkSync(join(within, 'src'), join(within, 'src/loop'));
    symlinkSync(join(within, 'src/a.ts'), join(within, 'src/b.ts'));
    symlinkSync(join(within, 'absent'), join(within, 'src/c.ts'));
    expect(filesOf(await envclass('audit config.ts src --json', { exported, within }))).toEqual(['src/a.ts']);
  });

  test('are those that were typed when the module changes the working directory', async () => {
    const within = withPackages(['typescript'], { 'config.ts': '', 'src/a.ts': READ });
    const importer = () => Promise.resolve(process.chdir('src')).then(() => exported);
    expect(filesOf(await envclass('audit config.ts src --json', { importer, within }))).toEqual(['src/a.ts']);
  });

  test.each([
    ['', {}, 'config.ts has no tsconfig.json. Name the folders to audit: envclass audit FILE src'],
    ['', { 'tsconfig.json': '{ "files": [] }' }, 'tsconfig.json names no file. Name the folders'],
    ['absent', {}, 'absent does not exist.'],
    ['node_modules', {}, 'node_modules holds no TypeScript or JavaScript outside node_modules'],
  ])('may not be none: audit %s with %j', async (line, given, message) => {
    expect(await audit(line, given)).toEqual({ code: 2, stdout: '', stderr: expect.stringContaining(message) });
  });
});

test("the stage's variable may be read, and one section is audited as its whole config", async () => {
  @Config({ stageVariable: 'APP_ENV' })
  class Staged extends AppConfig {}
  const within = withPackages(['typescript'], {
    'config.ts': '',
    'a.ts': 'process.env.APP_ENV; process.env.APP_PORT;',
  });
  expect((await envclass('audit config.ts#Staged.db a.ts', { exported: { Staged }, within })).stdout).toBe(
    lines(
      'PLACE   VARIABLE  USE INSTEAD',
      'a.ts:1  APP_PORT  Staged.port',
      '',
      '1 direct read of the environment in 1 file.',
    ),
  );
});
