// Builds dist/ as CommonJS, so that `require` and `import` share one copy of every class.
const { execFileSync } = require('node:child_process');
const { readdirSync, rmSync } = require('node:fs');
const { basename, join } = require('node:path');
const { buildSync } = require('esbuild');

process.chdir(join(__dirname, '..'));
rmSync('dist', { recursive: true, force: true });

const common = { platform: 'node', target: 'node20.19', format: 'cjs', outbase: 'lib', outdir: 'dist' };
const others = readdirSync('lib', { recursive: true }).filter((file) => /^(?!core\b).*\.ts$/.test(file));
const isEntryPoint = (file) => basename(file) === 'index.ts';
const inLib = (files) => files.map((file) => join('lib', file));
// esbuild exports fixed getters, which a test's spyOn cannot replace. A copy has plain properties.
const plainExports = "module.exports = Object.defineProperty({ ...module.exports }, '__esModule', { value: true });";

// Every start reads the core, so it is one file. The rest keeps its files, and requires that one.
buildSync({ ...common, entryPoints: ['lib/core/index.ts'], bundle: true, packages: 'external' });
buildSync({ ...common, entryPoints: inLib(others.filter(isEntryPoint)), footer: { js: plainExports } });
buildSync({ ...common, entryPoints: inLib(others.filter((file) => !isEntryPoint(file))) });

const declarations = ['--noEmit', 'false', '--emitDeclarationOnly', '--noCheck', '--outDir', 'dist/types'];
execFileSync(process.execPath, [require.resolve('typescript/bin/tsc'), ...declarations], { stdio: 'inherit' });
