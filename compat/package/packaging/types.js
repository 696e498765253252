// Compiles against the installed declarations, with skipLibCheck off.
const assert = require('node:assert/strict');
const { join } = require('node:path');
const { attempt } = require('../command');
const { COMPILERS } = require('../tools');
const { ENTRIES, folder } = require('../workspace');
const { NEEDS, bareProject, fullProject } = require('./projects');

/** `endings` make the importing files CommonJS or ESM. TypeScript 6 deprecates node10, and 7 removes it. */
const RESOLUTIONS = [
  { moduleResolution: 'node10', module: 'commonjs', endings: ['ts'], before: 7 },
  { moduleResolution: 'node16', module: 'node16', endings: ['cts', 'mts'] },
  { moduleResolution: 'bundler', module: 'esnext', endings: ['ts'] },
];

function types(workspace) {
  let count = 0;
  const check = (name, project, compiler, files, options, fixture) => ({
    name: `${compiler.name}, ${name}`,
    run: async () => compile(compiler, join(await project(workspace), `types-${count++}`), files, options, fixture),
  });
  const peerless = ENTRIES.filter(({ id }) => !NEEDS[id]?.inTypes);

  // pg's own declarations do not compile under our oldest compiler.
  const resolutionsOf = (compiler) =>
    compiler === COMPILERS[0] ? [] : RESOLUTIONS.filter(({ before = Infinity }) => compiler.major < before);

  return COMPILERS.flatMap((compiler) => [
    ...resolutionsOf(compiler).map(({ moduleResolution, module, endings }) =>
      check(`${moduleResolution}, every entry point`, fullProject, compiler, importing(ENTRIES, endings), {
        module,
        moduleResolution,
        // As in Nest's template. pino's declarations need it.
        allowSyntheticDefaultImports: true,
        ...(compiler.major === 6 && { ignoreDeprecations: '6.0' }),
      }),
    ),
    ...['legacy', 'standard'].map((decorators) =>
      check(
        `${decorators} decorators, no optional peer, what does not fit is an error`,
        bareProject,
        compiler,
        importing(peerless, ['ts']),
        { module: 'node16', experimentalDecorators: decorators === 'legacy' },
        'types',
      ),
    ),
  ]);
}

/** Under `strict`, a module whose types are not found is an error. */
function importing(entries, endings) {
  const text = entries.map(({ id }, index) => `export * as entry${index} from '${id}';\n`).join('');
  return Object.fromEntries(endings.map((ending) => [`entries.${ending}`, text]));
}

async function compile({ command }, path, files, options, fixture) {
  const compilerOptions = {
    target: 'ES2022',
    lib: ['ES2022'],
    types: ['node'],
    strict: true,
    declaration: true,
    outDir: 'out',
    skipLibCheck: false,
    skipDefaultLibCheck: true,
    ...options,
  };
  folder(path, { ...files, 'tsconfig.json': { compilerOptions } }, fixture);
  const { ok, output } = await attempt([...command, '-p', '.'], path);
  assert.ok(ok, output);
}

module.exports = { types };
