// Builds dist/: the core as one file, one file for each other entry point, and the declarations.
// It is CommonJS only, so `require` and `import` share one copy of every class.
const { execFileSync } = require('node:child_process');
const { existsSync, rmSync, writeFileSync } = require('node:fs');
const path = require('node:path');
const esbuild = require('esbuild');

const root = path.join(__dirname, '..');
const lib = path.join(root, 'lib');
const dist = path.join(root, 'dist');
const ENTRIES = ['files', 'nest', 'logging', 'postgres', 'app', 'testing', 'cli'];

const common = {
  absWorkingDir: root,
  bundle: true,
  platform: 'node',
  target: 'node20.19',
  format: 'cjs',
  packages: 'external',
  logLevel: 'warning',
};

/** A user's ESM bundle has no `require`, so Node's own modules are fetched without it. */
const builtins = {
  name: 'builtins',
  setup(build) {
    build.onResolve({ filter: /^node:/ }, (args) => ({ path: args.path, namespace: 'builtin' }));
    build.onLoad({ filter: /./, namespace: 'builtin' }, ({ path: id }) => ({
      contents: `module.exports = process.getBuiltinModule(${JSON.stringify(id)});`,
    }));
  },
};

/** An entry point requires the core and the other entry points, and never holds a copy of them. */
function siblings(own) {
  const targets = new Map([
    [path.join(lib, 'index'), './core.js'],
    [path.join(lib, 'internal'), './core.js'],
    ...ENTRIES.filter((name) => name !== own).map((name) => [path.join(lib, name, 'index'), `./${name}.js`]),
  ]);
  return {
    name: 'siblings',
    setup(build) {
      build.onResolve({ filter: /^\.\.\// }, (args) => {
        const target = targets.get(path.join(args.resolveDir, args.path));
        return target ? { path: target, external: true } : undefined;
      });
    },
  };
}

async function buildCore() {
  await esbuild.build({
    ...common,
    stdin: { contents: "export * from './index'; export * from './internal';", resolveDir: lib },
    outfile: path.join(dist, 'core.js'),
    plugins: [builtins],
  });
  const { metafile } = await esbuild.build({
    ...common,
    format: 'esm',
    entryPoints: [path.join(lib, 'index.ts')],
    write: false,
    metafile: true,
  });
  const lines = Object.values(metafile.outputs)[0].exports.map((name) => `exports.${name} = core.${name};\n`);
  const head = `'use strict';\nObject.defineProperty(exports, '__esModule', { value: true });\nconst core = require('./core.js');\n`;
  writeFileSync(path.join(dist, 'index.js'), head + lines.join(''));
}

function buildEntry(name) {
  return esbuild.build({
    ...common,
    entryPoints: [path.join(lib, name, 'index.ts')],
    outfile: path.join(dist, `${name}.js`),
    plugins: [builtins, siblings(name)],
  });
}

async function main() {
  rmSync(dist, { recursive: true, force: true });
  await Promise.all([buildCore(), ...ENTRIES.filter((name) => existsSync(path.join(lib, name))).map(buildEntry)]);
  const tsc = require.resolve('typescript/bin/tsc');
  const flags = ['--noEmit', 'false', '--emitDeclarationOnly', '--noCheck', '--outDir', path.join(dist, 'types')];
  execFileSync(process.execPath, [tsc, '-p', root, ...flags], { stdio: 'inherit' });
}

main().catch((error) => {
  console.error(error.message);
  process.exitCode = 1;
});
