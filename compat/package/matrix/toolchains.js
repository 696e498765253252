// The matrix's rows. `files` are written into a copy of fixtures/app, `build` is run there once, and `start`
// gives the arguments for each runtime. All three are given the case's settings.
const { BUN, COMPILERS, ESBUILD, NODES, tool, versionOf } = require('../tools');
const { documented } = require('./page');

const EMITTED = { decorators: 'legacy', emitsTypes: true };
const LEGACY = { decorators: 'legacy', emitsTypes: false };
const STANDARD = { decorators: 'standard', emitsTypes: false };

const startBuilt = ({ decorators }) => [`out/${decorators}.js`];
const startSource = ({ decorators }) => [`${decorators}.ts`];

const tsc = ({ name, command }) => ({ name, runtimes: NODES, build: () => [...command, '-p', '.'], start: startBuilt });

const swc = {
  name: `swc ${versionOf('@swc/core')}`,
  runtimes: NODES,
  files({ decorators, define, format }) {
    const { jsc } = JSON.parse(documented('.swcrc'));
    const transform = decorators === 'legacy' ? jsc.transform : { decoratorVersion: '2023-11' };
    return {
      '.swcrc': {
        jsc: { ...jsc, transform: { ...transform, useDefineForClassFields: define } },
        module: { type: format === 'ESM' ? 'es6' : 'commonjs' },
      },
    };
  },
  build: () => [process.execPath, require.resolve('./swc-build')],
  start: startBuilt,
};

const tsx = {
  name: `tsx ${versionOf('tsx')}`,
  runtimes: NODES,
  start: (settings) => [tool('tsx/dist/cli.mjs'), ...startSource(settings)],
};

const vitest = {
  name: `vitest ${versionOf('vitest')}`,
  // It needs Node 22.
  runtimes: NODES.slice(1),
  files: ({ decorators }) => ({
    'load.test.js': `test('loads', async () => (await import('./${decorators}.ts')).done, 120_000);`,
  }),
  start: () => [tool('vitest/vitest.mjs'), 'run', '--globals'],
};

const vitestWithEsbuild = {
  ...vitest,
  name: `${vitest.name} with the plugin`,
  files: (settings) => ({ ...vitest.files(settings), 'vitest.config.mjs': documented('vitest.config.mjs') }),
};

const esbuild = {
  name: `esbuild ${versionOf('esbuild')}, minified bundle`,
  runtimes: NODES,
  lacksRequire: ({ format }) => format === 'ESM',
  build: ({ decorators, format }) => [
    ESBUILD,
    `${decorators}.ts`,
    ...[
      '--bundle',
      '--minify',
      '--platform=node',
      '--target=node20',
      `--format=${format.toLowerCase()}`,
      '--outdir=out',
    ],
  ],
  start: startBuilt,
};

const esbuildWithBanner = {
  name: `${esbuild.name} with the banner`,
  runtimes: NODES,
  files: ({ decorators }) => ({ 'main.ts': `import './${decorators}.js';`, 'build.mjs': documented('build.mjs') }),
  build: () => [process.execPath, 'build.mjs'],
  start: () => ['dist/main.mjs'],
};

const bun = { name: BUN.name, runtimes: [BUN], start: startSource };

const rows = (toolchain, modes, formats) => modes.map((mode) => ({ ...toolchain, ...mode, formats }));

module.exports = [
  ...COMPILERS.flatMap((compiler) => rows(tsc(compiler), [EMITTED, STANDARD], ['CJS'])),
  ...rows(tsc(COMPILERS.at(-1)), [LEGACY], ['CJS', 'ESM']),
  ...rows(swc, [EMITTED, STANDARD], ['CJS', 'ESM']),
  ...rows(tsx, [LEGACY, STANDARD], ['CJS', 'ESM']),
  ...rows(vitest, [EMITTED], ['ESM']),
  ...rows(vitestWithEsbuild, [STANDARD], ['ESM']),
  ...rows(esbuild, [LEGACY, STANDARD], ['CJS', 'ESM']),
  ...rows(esbuildWithBanner, [LEGACY], ['ESM']),
  ...rows(bun, [EMITTED, STANDARD], ['ESM']),
];
