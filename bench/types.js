// Times what the comparison with TypeScript's types adds to `envclass check` on a class of 100 fields. `explain` loads
// the same class and compares nothing, so the difference is that cost. It fails above 2 s.
const assert = require('node:assert/strict');
const { execFileSync, spawnSync } = require('node:child_process');
const { mkdtempSync, rmSync, writeFileSync } = require('node:fs');
const { tmpdir } = require('node:os');
const { join } = require('node:path');
const { devDependencies } = require('../compat/command/package.json');

const COMPILERS = ['typescript-5', 'typescript-6', 'typescript-7'];
const RUNS = 7;
const TARGET_MS = 2000;

/** Each makes the field of a number, with a default, so that no variable is needed. */
const KINDS = [
  (n) => `@EnvVar() @Default('a') text${n}!: string;`,
  (n) => `@EnvVar({ type: read.port() }) @Default(80) port${n}!: number;`,
  (n) => `@EnvVar() @Enum(Level) @Default(Level.Info) level${n}!: Level;`,
  (n) => `@EnvVar() @Enum(['fast', 'safe']) @Default('safe') mode${n}!: Mode;`,
  (n) => `@EnvVar({ type: read.list(), optional: true }) items${n}?: string[];`,
];
const fields = (from) => Array.from({ length: 50 }, (_, at) => KINDS[at % KINDS.length](from + at)).join('\n');

const FILES = {
  'package.json': '{ "private": true }',
  'tsconfig.json': JSON.stringify({
    compilerOptions: {
      module: 'nodenext',
      target: 'es2022',
      types: ['node'],
      strict: true,
      experimentalDecorators: true,
      emitDecoratorMetadata: true,
    },
  }),
  'base.ts': `import { Default, Enum, EnvVar, read } from 'envclass';
    export enum Level { Debug = 'debug', Info = 'info' }
    export type Mode = 'fast' | 'safe';
    export class Base { ${fields(0)} }`,
  'config.ts': `import { Default, Enum, EnvVar, read } from 'envclass';
    import { Base, Level, type Mode } from './base';
    export class AppConfig extends Base { ${fields(50)} forgotten!: string; }`,
};

function time(command, cwd) {
  const start = performance.now();
  const args = ['node_modules/envclass/dist/cli.js', command, 'config.ts'];
  const { status, stderr } = spawnSync(process.execPath, args, { cwd, encoding: 'utf8' });
  const elapsed = performance.now() - start;
  assert.equal(status, 0, stderr);
  // Only the comparison finds the property without a decorator.
  assert.equal(stderr.includes('AppConfig.forgotten'), command === 'check', stderr);
  assert.doesNotMatch(stderr, /Not checked/);
  return elapsed;
}

const median = (times) => Math.round(times.sort((a, b) => a - b)[times.length >> 1]);

const cwd = mkdtempSync(join(tmpdir(), 'envclass-'));
try {
  const npm = (args, folder) => execFileSync('npm', [...args, '--silent'], { cwd: folder, encoding: 'utf8' }).trim();
  const tarball = npm(['pack', '--ignore-scripts', '--pack-destination', cwd], join(__dirname, '..'))
    .split('\n')
    .at(-1);
  for (const [name, text] of Object.entries(FILES)) writeFileSync(join(cwd, name), text);
  for (const name of COMPILERS) {
    const compiler = devDependencies[name].replace('npm:', '');
    npm(
      ['install', '--ignore-scripts', `./${tarball}`, compiler, `@types/node@${devDependencies['@types/node']}`],
      cwd,
    );
    const pairs = Array.from({ length: RUNS }, () => [time('explain', cwd), time('check', cwd)]);
    const [explain, check] = [0, 1].map((at) => median(pairs.map((pair) => pair[at])));
    console.log(`${compiler}  explain: ${explain} ms, check: ${check} ms, added: ${check - explain} ms`);
    if (check - explain > TARGET_MS) process.exitCode = 1;
  }
} finally {
  rmSync(cwd, { recursive: true });
}
