// Compiles and runs fixtures/app under every toolchain, against the packed package.
const assert = require('node:assert/strict');
const { mkdirSync, rmSync, symlinkSync } = require('node:fs');
const { join } = require('node:path');
const { run } = require('../command');
const { NODES, readJson, tool } = require('../tools');
const { REQUIRED_PEERS, folder, locked, lowest } = require('../workspace');
const { CLOSING_LINES, expectedFor } = require('./expected');
const { PAGE, assertHasTable, assertSays, documented } = require('./page');
const ROWS = require('./toolchains');

const VARIANTS = [
  { define: true, peers: 'newest' },
  { define: false, peers: 'newest' },
  { define: true, peers: 'lowest' },
];

function matrix(workspace) {
  const cases = ROWS.flatMap((row) =>
    row.formats.flatMap((format) => VARIANTS.map((variant) => ({ ...row, format, ...variant }))),
  );
  const firstWording = new Map();
  const checks = cases.map((settings, index) => ({
    name: label(settings),
    async run() {
      const packages = [...REQUIRED_PEERS.map(settings.peers === 'lowest' ? lowest : locked), locked('@types/node')];
      const project = await workspace.project(`${settings.peers}-peers`, packages);
      await runCase(settings, join(project, `case-${index}`), firstWording);
    },
  }));
  return [...checks, { name: `${PAGE} has the table of what ran`, run: checkTables }];
}

function label({ name, decorators, emitsTypes, format, define, peers }) {
  return [
    name,
    decorators,
    emitsTypes && 'emitted types',
    format,
    `useDefineForClassFields ${define ? 'on' : 'off'}`,
    `${peers} peers`,
  ]
    .filter(Boolean)
    .join(', ');
}

async function runCase(settings, path, firstWording) {
  const manifest = { type: settings.format === 'ESM' ? 'module' : 'commonjs' };
  folder(path, { 'package.json': manifest, 'tsconfig.json': tsconfig(settings), ...settings.files?.(settings) }, 'app');
  // The page's build.mjs and vitest.config.mjs import it.
  mkdirSync(join(path, 'node_modules'));
  symlinkSync(tool('esbuild'), join(path, 'node_modules/esbuild'));
  if (settings.build) await run(settings.build(settings), path);

  for (const runtime of settings.runtimes) {
    rmSync(join(path, 'result.json'), { force: true });
    await run([runtime.path, ...settings.start(settings)], path);
    const { wording, ...observed } = readJson(join(path, 'result.json'));
    try {
      assert.deepEqual(observed, expectedFor(settings, observed));
      for (const [name, text] of Object.entries(wording)) {
        assert.doesNotMatch(text, /hunter2/);
        assert.equal(/Sources read: .*$/.exec(text)?.[0], CLOSING_LINES[name], name);
        if (!firstWording.has(name)) firstWording.set(name, text);
        assert.equal(text, firstWording.get(name));
      }
    } catch (error) {
      throw new Error(`On ${runtime.name}: ${error.message}`, { cause: error });
    }
  }
}

function tsconfig({ decorators, emitsTypes, define }) {
  return {
    compilerOptions: {
      ...JSON.parse(documented('tsconfig.base.json')).compilerOptions,
      lib: ['ES2022'],
      skipLibCheck: true,
      experimentalDecorators: decorators === 'legacy',
      emitDecoratorMetadata: emitsTypes,
      useDefineForClassFields: define,
      rootDir: '.',
      outDir: 'out',
    },
    exclude: decorators === 'legacy' ? [] : ['legacy.ts', 'rules.ts'],
  };
}

/** A toolchain's module formats under each kind of decorators. Toolchains that agree share a line. */
function toolchainLines() {
  const MODES = ['legacy true', 'legacy false', 'standard false'];
  const formatsByTool = new Map();
  for (const { name, decorators, emitsTypes, formats } of ROWS) {
    const toolchain = /^\S+ [\d.]+/.exec(name)[0];
    if (!formatsByTool.has(toolchain))
      formatsByTool.set(
        toolchain,
        MODES.map(() => new Set()),
      );
    for (const format of formats)
      formatsByTool.get(toolchain)[MODES.indexOf(`${decorators} ${emitsTypes}`)].add(format);
  }
  const toolsByCells = new Map();
  for (const [toolchain, columns] of formatsByTool) {
    const cells = columns.map((formats) => [...formats].join(', ')).join(' | ');
    toolsByCells.set(cells, [...(toolsByCells.get(cells) ?? []), toolchain]);
  }
  return [...toolsByCells].map(([cells, tools]) => [tools.join(', '), cells]);
}

function checkTables() {
  const toolchains = [['Toolchain', 'Legacy, emitted types', 'Legacy', 'Standard'], ...toolchainLines()];
  const peers = [
    ['Peer', 'Lowest', 'Newest'],
    ...REQUIRED_PEERS.map((name) => [name, ...[lowest, locked].map((version) => version(name).split('@').at(-1))]),
  ];
  assertHasTable(toolchains);
  assertHasTable(peers);
  assertSays(`Node ${new Intl.ListFormat('en-GB').format(NODES.map(({ name }) => name.replace('Node ', '')))}`);
}

module.exports = { matrix };
