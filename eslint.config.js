const js = require('@eslint/js');
const { defineConfig } = require('eslint/config');
const ts = require('typescript-eslint');

/** The core's stages. Each may import only those before it. */
const STAGES = 'issues read declare sources expand references resolve build derive validate damage typos report'.split(
  ' ',
);

/** The other entry points, and those that each may use. All reach the core by its index alone. */
const ENTRIES = {
  files: [],
  nest: [],
  secrets: [],
  logging: [],
  postgres: [],
  app: [],
  testing: ['app'],
  cli: ['postgres'],
};

const LEAVES = ['text/', 'data/'];
const NODE_MODULES = {
  regex: '^node:',
  allowTypeImports: true,
  message: "Call process.getBuiltinModule() where the module is used: a user's ESM bundle has no require.",
};

/** Limits the imports that go `depth` folders up. */
function onlyImports(files, allowed, message, depth = 1) {
  const regex = `^(?:\\.\\./){${depth},}(?!\\.\\./)(?!${allowed.join('|')})|^envclass`;
  const patterns = [{ regex, message }, ...(files.startsWith('lib/cli/') ? [] : [NODE_MODULES])];
  return { files: [files], rules: { '@typescript-eslint/no-restricted-imports': ['error', { patterns }] } };
}

const importDirection = [
  onlyImports('lib/{text,data}/*.ts', LEAVES, 'These functions know nothing of the core.'),
  onlyImports('lib/core/*.ts', LEAVES, 'The core imports no entry point.'),
  onlyImports('lib/core/*/*.ts', LEAVES, 'The core imports no entry point.', 2),
  ...STAGES.map((stage, index) =>
    onlyImports(
      `lib/core/${stage}/**`,
      [...LEAVES, 'load-options$', ...STAGES.slice(0, index).map((earlier) => `${earlier}/`)],
      `The ${stage} stage may import only earlier stages.`,
    ),
  ),
  ...Object.entries(ENTRIES).flatMap(([entry, uses]) =>
    [1, 2].map((depth) =>
      onlyImports(
        `lib/${entry}/${'*/'.repeat(depth - 1)}*.ts`,
        ['core/index$', ...LEAVES, ...uses.map((other) => `${other}/`)],
        'An entry point reaches the core through core/index.',
        depth,
      ),
    ),
  ),
];

const nodeGlobals = [
  'require',
  'module',
  'exports',
  'process',
  'console',
  'Buffer',
  'URL',
  'fetch',
  '__dirname',
  '__filename',
  'performance',
  'setTimeout',
  'clearTimeout',
  'setInterval',
  'clearInterval',
  'setImmediate',
  'AbortController',
];

module.exports = defineConfig(
  { ignores: ['dist', '**/.build', 'coverage', '**/node_modules'] },
  js.configs.recommended,
  {
    files: ['**/*.{js,cjs,mjs}'],
    languageOptions: { globals: Object.fromEntries(nodeGlobals.map((name) => [name, 'readonly'])) },
  },
  {
    files: ['**/*.{ts,cts,mts}'],
    extends: [ts.configs.recommended],
  },
  {
    files: ['{lib,spec,samples}/**/*.ts'],
    // That sample imports the AWS SDK, which only compat/secrets installs.
    ignores: ['**/fixtures/**', 'samples/secret-manager/**'],
    extends: [ts.configs.recommendedTypeChecked],
    languageOptions: { parserOptions: { projectService: true, tsconfigRootDir: __dirname } },
  },
  {
    files: ['lib/**/*.ts'],
    rules: {
      '@typescript-eslint/explicit-function-return-type': ['error', { allowExpressions: true }],
      '@typescript-eslint/no-unnecessary-condition': ['error', { allowConstantLoopConditions: true }],
      'no-eval': 'error',
      'no-new-func': 'error',
    },
  },
  {
    // Specs need no annotations, so values of unknown type are ordinary there.
    files: ['spec/**/*.ts'],
    rules: Object.fromEntries(
      ['argument', 'assignment', 'call', 'member-access', 'return'].map((rule) => [
        `@typescript-eslint/no-unsafe-${rule}`,
        'off',
      ]),
    ),
  },
  importDirection,
);
