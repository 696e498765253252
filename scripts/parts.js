// The core ships as a few files. A plain load reads only core.js, and each other part is read on first use.
const { readdirSync } = require('node:fs');
const path = require('node:path');
const esbuild = require('esbuild');

const lib = path.join(__dirname, '../lib');
const ENTRIES = ['files', 'nest', 'logging', 'postgres', 'app', 'testing', 'cli'];

/** A module belongs to the first part that matches it. */
const PARTS = {
  readers: /^read\/(?!reader|refusal|plain-data|text|number|boolean)/,
  dotenv:
    /^sources\/(env-|text-file|secret-file|secrets-dir)|^resolve\/(expander|template|winning-entry|entry-from-file)/,
  rules: /^validate\/|^declare\/rules/,
  typos: /^resolve\/(diagnose|near-names|ordinary-names)|^resolve\/stage|^declare\/find-field/,
  rare: /^(watch|providers)\b|^report\/|^build\/(masked-view|transform-mistakes)|^issues\/(finding|safe-cause|show|url-passwords)|^sources\/(command-line|typed-values)|^resolve\/(field-findings|collection-items)/,
  core: /./,
};

/** Each module of the core, with its part and the values that it exports. */
async function coreModules() {
  const names = readdirSync(lib, { recursive: true })
    .map((file) => file.replaceAll(path.sep, '/'))
    .filter((file) => file.endsWith('.ts') && !ENTRIES.includes(file.split('/')[0]))
    .map((file) => file.slice(0, -'.ts'.length));
  const { metafile } = await esbuild.build({
    absWorkingDir: lib,
    entryPoints: names.map((name) => `./${name}.ts`),
    bundle: true,
    packages: 'external',
    platform: 'node',
    format: 'esm',
    outdir: '.',
    write: false,
    metafile: true,
  });
  return names.map((name) => ({
    name,
    part: /^(index|internal)$/.test(name) ? undefined : Object.keys(PARTS).find((part) => PARTS[part].test(name)),
    exports: metafile.outputs[`${name}.js`].exports,
  }));
}

module.exports = { coreModules, ENTRIES, lib, PARTS: Object.keys(PARTS) };
