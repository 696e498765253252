const { readFileSync } = require('node:fs');
const { join } = require('node:path');
const { nodeOf } = require('../programs');

const ROOT = join(__dirname, '../..');

/** A path in compat's node_modules. Several packages claim `tsc`, so .bin is of no use. */
const tool = (path) => join(__dirname, 'node_modules', path);
const readJson = (path) => JSON.parse(readFileSync(path, 'utf8'));
/** As `major.minor`. */
const versionOf = (name) => /\d+\.\d+/.exec(readJson(tool(`${name}/package.json`)).version)[0];

const COMPILERS = ['typescript-5.4', 'typescript-5', 'typescript', 'typescript-7'].map((name) => ({
  name: `tsc ${versionOf(name)}`,
  major: parseInt(versionOf(name)),
  command: [process.execPath, tool(`${name}/bin/tsc`)],
}));

const NODES = ['node-20', 'node-22', 'node-24'].map(nodeOf);

const BUN = { name: `Bun ${versionOf('@oven/bun-linux-x64')}`, path: tool('@oven/bun-linux-x64/bin/bun') };

const ESBUILD = tool('esbuild/bin/esbuild');

module.exports = { BUN, COMPILERS, ESBUILD, NODES, ROOT, readJson, tool, versionOf };
