// Builds dist/: the parts of the core, one file for each entry point, and the declarations.
// It is CommonJS only, so `require` and `import` share one copy of every class.
const { execFileSync } = require('node:child_process');
const { existsSync, mkdirSync, rmSync, writeFileSync } = require('node:fs');
const path = require('node:path');
const esbuild = require('esbuild');
const { coreModules, ENTRIES, lib, PARTS } = require('./parts');

const root = path.join(__dirname, '..');
const dist = path.join(root, 'dist');

function write(name, code) {
  writeFileSync(path.join(dist, `${name}.js`), code, { mode: code.startsWith('#!') ? 0o755 : 0o644 });
}

/** Bundles one file. `externalFor` names the file that holds a module, unless this one does. */
async function bundle(input, externalFor) {
  const split = {
    name: 'split',
    setup(build) {
      build.onResolve({ filter: /^\./ }, (args) => {
        const target = externalFor(path.relative(lib, path.join(args.resolveDir, args.path)).replaceAll(path.sep, '/'));
        return target && { path: target, external: true };
      });
    },
  };
  const { outputFiles } = await esbuild.build({
    ...input,
    absWorkingDir: root,
    bundle: true,
    platform: 'node',
    target: 'node20.19',
    format: 'cjs',
    packages: 'external',
    logLevel: 'warning',
    write: false,
    plugins: [split],
  });
  // A user's ESM bundle has no `require`, so Node's own modules are fetched without it.
  return outputFiles[0].text.replace(/\brequire\(("node:[\w/]+")\)/g, 'process.getBuiltinModule($1)');
}

/** Stands for a part until one of its exports is used. */
function lazy(part) {
  return `var ${part}Exports, ${part}Part = new Proxy({}, { get: (_, name) => (${part}Exports ??= require('./${part}.js'))[name] });\n`;
}

async function buildPart(part, modules) {
  const own = modules.filter((module) => module.part === part);
  const imports = own.map(({ name, exports }) => `import { ${exports} } from './${name}';\n`).join('');
  const stdin = { contents: `${imports}EXPORTS({ ${own.flatMap(({ exports }) => exports)} });`, resolveDir: lib };
  const bundled = await bundle({ stdin }, (name) => {
    const other = modules.find((module) => module.name === name).part;
    return other === part ? undefined : other === 'core' ? './core.js' : `part:${other}`;
  });
  const used = PARTS.filter((other) => bundled.includes(`"part:${other}"`));
  const linked = bundled.replace('EXPORTS(', 'module.exports = (').replace(/require\("part:(\w+)"\)/g, '$1Part');
  // Names stay and lines are short, because Node prints both for an uncaught error.
  const compact = { minifyWhitespace: true, minifySyntax: true, lineLimit: 120, target: 'node20.19' };
  write(part, (await esbuild.transform(`'use strict';\n${used.map(lazy).join('')}${linked}`, compact)).code);
}

/** index.js and internal.js only point into the parts, in forms whose names `import` can detect. */
function buildFacade(facade, modules) {
  const lines = modules
    .find((module) => module.name === facade)
    .exports.map((name) => {
      const { part } = modules.find((module) => module.part && module.exports.includes(name));
      if (part === 'core') return `exports.${name} = core.${name};\n`;
      // `import` reads every export, so a getter would load the part.
      if (facade === 'index' && name !== 'read')
        return `exports.${name} = (...args) => ${part}Part.${name}(...args);\n`;
      return `Object.defineProperty(exports, '${name}', { enumerable: true, get: function () { return ${part}Part.${name}; } });\n`;
    });
  const used = PARTS.filter((part) => lines.some((line) => line.includes(`${part}Part`)));
  const head = `'use strict';\nObject.defineProperty(exports, '__esModule', { value: true });\nvar core = require('./core.js');\n`;
  write(facade, head + used.map(lazy).join('') + lines.join(''));
}

/** An entry point requires the core and the other entry points, and never holds a copy of them. */
async function buildEntry(entry) {
  const code = await bundle({ entryPoints: [path.join(lib, entry, 'index.ts')] }, (name) => {
    const other = name.replace(/\/index$/, '');
    return other !== entry && ['index', 'internal', ...ENTRIES].includes(other) ? `./${other}.js` : undefined;
  });
  write(entry, code);
}

async function main() {
  rmSync(dist, { recursive: true, force: true });
  mkdirSync(dist);
  const modules = await coreModules();
  await Promise.all([
    ...PARTS.map((part) => buildPart(part, modules)),
    ...ENTRIES.filter((entry) => existsSync(path.join(lib, entry))).map(buildEntry),
  ]);
  for (const facade of ['index', 'internal']) buildFacade(facade, modules);
  const tsc = require.resolve('typescript/bin/tsc');
  const flags = ['--noEmit', 'false', '--emitDeclarationOnly', '--noCheck', '--outDir', path.join(dist, 'types')];
  execFileSync(process.execPath, [tsc, '-p', root, ...flags], { stdio: 'inherit' });
}

main().catch((error) => {
  console.error(error.message);
  process.exitCode = 1;
});
