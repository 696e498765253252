const js = require('@eslint/js');
const { defineConfig } = require('eslint/config');
const ts = require('typescript-eslint');

/** The core's stages. Each may import only those before it. */
const STAGES = ['issues', 'read', 'declare', 'sources', 'resolve', 'build', 'validate', 'report'];

/** The other entry points, and those that each may use. All reach the core by index.ts and internal.ts alone. */
const ENTRIES = {
  files: [],
  nest: [],
  logging: [],
  postgres: [],
  app: [],
  testing: ['app'],
  cli: ['postgres'],
};

/** Limits the imports that leave a folder of lib, from files that lie `depth` folders below lib. */
function onlyImports(files, allowed, message, depth = 1) {
  const regex = `^(?:\\.\\./){${depth},}(?!\\.\\./)(?!${allowed.join('|') || '$'})|^envclass`;
  return { files, rules: { 'no-restricted-imports': ['error', { patterns: [{ regex, message }] }] } };
}

const importDirection = [
  ...STAGES.map((stage, index) =>
    onlyImports(
      [`lib/${stage}/**`],
      STAGES.slice(0, index).map((earlier) => `${earlier}/`),
      `The ${stage} stage may import only earlier stages.`,
    ),
  ),
  ...Object.entries(ENTRIES).flatMap(([entry, uses]) =>
    [1, 2].map((depth) =>
      onlyImports(
        [`lib/${entry}/${'*/'.repeat(depth - 1)}*.ts`],
        ['index$', 'internal$', ...uses.map((other) => `${other}/`)],
        'An entry point reaches the core through ../index and ../internal.',
        depth,
      ),
    ),
  ),
  {
    files: ['lib/*.ts'],
    rules: {
      'no-restricted-imports': [
        'error',
        {
          patterns: [
            {
              regex: `^\\./(?:${Object.keys(ENTRIES).join('|')})/|^\\./(?:index|internal)$`,
              message: 'The core imports no entry point.',
            },
          ],
        },
      ],
    },
  },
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
    ignores: ['**/fixtures/**'],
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
