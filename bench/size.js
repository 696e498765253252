// How much each library adds to a project: the files that npm installs, and a minified bundle that reads ten variables.
const assert = require('node:assert/strict');
const { execFileSync } = require('node:child_process');
const { mkdirSync, mkdtempSync, readFileSync, readdirSync, rmSync, statSync, writeFileSync } = require('node:fs');
const { tmpdir } = require('node:os');
const { join } = require('node:path');
const { gzipSync } = require('node:zlib');
const { buildSync } = require('esbuild');

const NAMES = Array.from({ length: 10 }, (_, n) => `SETTING${n}`);
const ENV = Object.fromEntries(NAMES.map((name, n) => [name, String(n)]));
const each = (write) => NAMES.map(write).join('\n');

const ourClass = (rule) => `
  import { EnvVar, loadConfig } from 'envclass';
  class Config { ${each((name) => `@EnvVar('${name}', { type: Number }) ${rule} ${name}!: number;`)} }
  const config = loadConfig(Config);`;

const WITH_A_RULE = `import { Max } from 'class-validator'; ${ourClass('@Max(9)')}`;

/** Each source makes a `config` with ten numbers. */
const PROGRAMS = {
  envalid: {
    packages: ['envalid@9.0.0'],
    source: `
      import { cleanEnv, num } from 'envalid';
      const config = cleanEnv(process.env, { ${each((name) => `${name}: num(),`)} });`,
  },
  't3-env with zod': {
    packages: ['@t3-oss/env-core@0.13.11', 'zod@4.6.7'],
    source: `
      import { createEnv } from '@t3-oss/env-core';
      import * as z from 'zod';
      const config = createEnv({ server: { ${each((name) => `${name}: z.coerce.number(),`)} }, runtimeEnv: process.env });`,
  },
  envclass: { packages: ['envclass'], source: ourClass('') },
  'envclass with a rule': {
    packages: ['envclass'],
    source: WITH_A_RULE,
  },
  'the same, with mainFields': { packages: ['envclass'], source: WITH_A_RULE, mainFields: ['module', 'main'] },
};

const npm = (args, cwd) => execFileSync('npm', [...args, '--silent'], { cwd, encoding: 'utf8' }).trim();

function bytesIn(folder) {
  const files = readdirSync(folder, { recursive: true, withFileTypes: true }).filter((entry) => entry.isFile());
  return files.reduce((sum, file) => sum + statSync(join(file.parentPath, file.name)).size, 0);
}

function measure(folder, { packages, source, mainFields }, tarball) {
  mkdirSync(folder);
  writeFileSync(join(folder, 'package.json'), '{}');
  const specs = packages.map((name) => (name === 'envclass' ? tarball : name));
  npm(['install', '--ignore-scripts', ...specs], folder);

  const bundle = join(folder, 'bundle.js');
  const print = `console.log(JSON.stringify([${NAMES.map((name) => `config.${name}`)}]));`;
  buildSync({
    stdin: { contents: source + print, loader: 'ts', resolveDir: folder },
    tsconfigRaw: { compilerOptions: { experimentalDecorators: true } },
    outfile: bundle,
    bundle: true,
    minify: true,
    mainFields,
    platform: 'node',
    target: 'node20',
  });
  assert.deepEqual(JSON.parse(execFileSync(process.execPath, [bundle], { env: ENV })), Object.values(ENV).map(Number));

  const code = readFileSync(bundle);
  return {
    'bundle, kB': Math.round(code.length / 1000),
    'gzipped, kB': Math.round(gzipSync(code).length / 1000),
    'installed, MB': Number((bytesIn(join(folder, 'node_modules')) / 1e6).toFixed(1)),
    packages: npm(['ls', '--all', '--parseable'], folder).split('\n').length - 1,
  };
}

const work = mkdtempSync(join(tmpdir(), 'envclass-size-'));
try {
  const tarball = join(work, npm(['pack', '--pack-destination', work], join(__dirname, '..')).split('\n').at(-1));
  const rows = Object.entries(PROGRAMS).map(([name, program], index) => [
    name,
    measure(join(work, String(index)), program, tarball),
  ]);
  console.table(Object.fromEntries(rows));
} finally {
  rmSync(work, { recursive: true, force: true });
}
