// Builds one project with tsc and runs it. The command must then find the same values in the unbuilt sources.
const assert = require('node:assert/strict');
const { execFileSync, spawnSync } = require('node:child_process');
const { mkdirSync, mkdtempSync, realpathSync, rmSync, symlinkSync, writeFileSync } = require('node:fs');
const { tmpdir } = require('node:os');
const { dirname, join } = require('node:path');
const { nodeOf } = require('../programs');

const tool = (path) => join(__dirname, 'node_modules', path);

/** 22.17 has an early `module.registerHooks`. The command cannot call TypeScript 7.0, so swc stands in for it. */
const PAIRS = [
  ['node-20', 'typescript-5.4'],
  ['node-20', 'typescript-7.0'],
  ['node-20', 'typescript-7'],
  ['node-22.17', 'typescript-5'],
  ['node-22', 'typescript-7'],
  ['node-24', 'typescript-5'],
  ['node-26', 'typescript-6'],
  ['node-26', 'typescript-7.0'],
  ['node-26', 'typescript-7'],
];
const ENV = { PORT: '80', ENCODING: 'utf8', STAGE: 'prod', TLS: 'TLSv1.3' };

/** Without `knowsTypes`, the fields whose types only a type checker can tell have defaults that tell them. */
function sources(type, knowsTypes) {
  const or = (value) => (knowsTypes ? '' : `@Default(${value})`);
  return {
    'package.json': { type, imports: { '#shared/*': './dist/shared/*.js' } },
    'node_modules/our-tsconfig/package.json': { tsconfig: 'node.json' },
    'node_modules/our-tsconfig/node.json': {
      compilerOptions: { experimentalDecorators: true, emitDecoratorMetadata: true, strict: true, skipLibCheck: true },
    },
    'tsconfig.json': {
      extends: 'our-tsconfig',
      compilerOptions: { module: 'nodenext', target: 'es2022', types: ['node'], rootDir: 'src', outDir: 'dist' },
    },
    'src/globals.d.ts': 'type Port = number;',
    'src/shared/stage.ts': `export type Stage = 'dev' | 'prod'; export const NAME = 'shop';`,
    'src/shared/index.ts': `export { Stage, NAME } from './stage.js';`,
    'src/size.cts': 'const size: number = 2; export = size;',
    'src/db.cts': `import { EnvVar } from 'envclass'; import SIZE = require('./size.cjs');
      export class Db { @EnvVar() size: number = SIZE; }`,
    'src/config.ts': `import { Stage, NAME } from '#shared/index';
      import { Default, EnvVar, Nested } from 'envclass';
      import { SecureVersion } from 'node:tls';
      import { Db } from './db.cjs';
      export class AppConfig {
        @EnvVar() @Default(NAME) name!: string;
        @EnvVar() ${or(1)} port!: Port;
        @EnvVar() ${or("'hex'")} encoding!: BufferEncoding;
        @EnvVar() ${or("'dev'")} stage!: Stage;
        @EnvVar() ${or("'TLSv1'")} tls!: SecureVersion;
        @Nested(() => Db) db!: Db;
      }`,
    'src/main.ts': `import { explainConfig, loadConfig } from 'envclass';
      import { AppConfig } from './config.js';
      console.log(JSON.stringify(explainConfig(loadConfig(AppConfig))), process.env.PORT?.slice(9));`,
  };
}

function check(work, node, compiler, type) {
  const cwd = mkdtempSync(join(work, 'project-'));
  const place = (file) => (mkdirSync(dirname(join(cwd, file)), { recursive: true }), join(cwd, file));
  const knowsTypes = compiler !== 'typescript-7.0';
  for (const [file, content] of Object.entries(sources(type, knowsTypes)))
    writeFileSync(place(file), typeof content === 'string' ? content : JSON.stringify(content));
  symlinkSync(tool(compiler), place('node_modules/typescript'));
  for (const name of ['@types/node', ...(knowsTypes ? [] : ['@swc/core'])])
    symlinkSync(tool(name), place(`node_modules/${name}`));

  const binary = nodeOf(node).path;
  const cli = join(work, 'node_modules/envclass/dist/cli.js');
  /** Anything on stderr fails, so a deprecation warning does. */
  function output(args, expected = 0) {
    const { status, stdout, stderr } = spawnSync(binary, args, { cwd, env: ENV, encoding: 'utf8', timeout: 300_000 });
    assert.deepEqual({ status, stderr }, { status: expected, stderr: '' }, `${args.join(' ')}:\n${stdout}${stderr}`);
    return stdout;
  }

  const { fields } = JSON.parse(output([cli, 'explain', 'src/config.ts', '--json']));
  assert.deepEqual(JSON.parse(output([cli, 'audit', 'src/config.ts', '--json'], 1)).reads, [
    { file: 'src/main.ts', line: 3, kind: 'declared', variable: 'PORT', property: 'port' },
  ]);
  const { issues, warnings } = JSON.parse(output([cli, 'check', 'src/config.ts', '--json']));
  const unlimited = knowsTypes ? ['ENCODING', 'STAGE', 'TLS'] : [];
  assert.deepEqual([issues, warnings.map(({ variable }) => variable)], [[], unlimited]);
  output([tool(`${compiler}/bin/tsc`)]);
  const built = output([cli, 'run', 'dist/config.js', '--', binary, 'dist/main.js']);
  assert.deepEqual(fields, JSON.parse(built));
  assert.deepEqual(
    fields.map(({ value }) => value),
    ['shop', 80, 'utf8', 'prod', 'TLSv1.3', 2],
  );
}

/** TypeScript 7 has a parser of its own, so its audit of real code must find what that of 6 finds. */
function compareAudits(work) {
  const [six, seven] = ['typescript-6', 'typescript-7'].map((compiler) => {
    const cwd = mkdtempSync(join(work, 'audit-'));
    mkdirSync(join(cwd, 'node_modules'));
    symlinkSync(tool(compiler), join(cwd, 'node_modules/typescript'));
    writeFileSync(join(cwd, 'config.ts'), `import { EnvVar } from 'envclass'; export class A { @EnvVar() a = 1; }`);
    const folders = ['lib', 'spec', 'bench/startup', 'compat/command/fixtures'].map((name) =>
      join(__dirname, '../..', name),
    );
    const args = [join(work, 'node_modules/envclass/dist/cli.js'), 'audit', 'config.ts', ...folders, '--json'];
    return JSON.parse(spawnSync(process.execPath, args, { cwd, encoding: 'utf8' }).stdout);
  });
  assert.ok(six.reads.length > 30);
  assert.deepEqual(seven, six);
  console.log(`ok      typescript-6 and typescript-7 find the same ${six.reads.length} reads in ${six.files} files`);
}

const work = realpathSync(mkdtempSync(join(tmpdir(), 'envclass-command-')));
try {
  const npm = (cwd, ...args) => execFileSync('npm', [...args, '--silent'], { cwd, encoding: 'utf8' });
  const tarball = npm(join(__dirname, '../..'), 'pack', '--pack-destination', work).trim().split('\n').at(-1);
  writeFileSync(join(work, 'package.json'), '{ "private": true }');
  npm(work, 'install', '--prefer-offline', '--no-audit', '--no-fund', `./${tarball}`);
  compareAudits(work);
  const chosen = PAIRS.filter((pair) => pair.join(' ').includes(process.argv[2] ?? ''));
  assert.ok(chosen.length > 0, 'No pair has that name');
  for (const [node, compiler] of chosen) {
    for (const type of ['module', 'commonjs']) {
      try {
        check(work, node, compiler, type);
        console.log(`ok      ${node} ${compiler} ${type}`);
      } catch (error) {
        console.log(`FAILED  ${node} ${compiler} ${type}\n${error.message}`);
        process.exitCode = 1;
      }
    }
  }
} finally {
  rmSync(work, { recursive: true, force: true });
}
