// What fixtures/observe.ts must find. The specs say what Node's wording is, so here Node is the measure of it.
const assert = require('node:assert/strict');
const { buildSync } = require('esbuild');
const { project, run } = require('./project');

const PEM = '-----BEGIN CERTIFICATE-----\nMAMCAQE=\n-----END CERTIFICATE-----\n';

const ENV = {
  LEVEL: 'info',
  TOKEN: 'hunter2-é',
  DATABASE: 'postgres://shop:hunter3@db.test/shop',
  ADMIN: 'ada@shop.test',
  SHARDS: '1,2',
  LABELS: 'team:web',
  LIMITS: '{"daily":5}',
  WAIT: '2s',
  UPLOAD: '1KiB',
  SINCE: '2030-01-02',
  ICON: '👍🏽',
  CERTIFICATE: Buffer.from(PEM).toString('base64'),
  MIRRORS_0_HOST: 'one.test',
};

const JSON_FORM = {
  level: 'info',
  token: '********',
  database: 'postgres://shop:********@db.test/shop',
  owner: 'ada@shop.test',
  shards: [1, 2],
  labels: { team: 'web' },
  limits: { daily: 5 },
  wait: 2000,
  upload: 1024,
  since: '2030-01-02T00:00:00.000Z',
  icon: '👍🏽',
  certificate: PEM,
  origin: 'https://info.test',
  debug: false,
  mirrors: [{ host: 'one.test', port: 80 }],
};

/** The end of what the runtime prints while it is observed. */
const PRINTED = /one\.test[^]*ConfigWarning: ADMIN|ConfigWarning: ADMIN[^]*one\.test/;

let onNode;
function observeOnNode() {
  const main = `import { observe } from './observe';
    observe(${JSON.stringify(ENV)}).then((observed) => console.log('\\n' + JSON.stringify(observed)));`;
  const cwd = project('node', { 'main.ts': main });
  const options = { bundle: true, packages: 'external', platform: 'node', target: 'node20', tsconfigRaw: {} };
  buildSync({ ...options, absWorkingDir: cwd, entryPoints: ['main.ts'], outfile: 'main.cjs' });
  return JSON.parse(run([process.execPath, 'main.cjs'], cwd).stdout.trim().split('\n').at(-1));
}

function assertObserved({ tokens, ...shown }, printed) {
  assert.deepEqual(tokens, { loaded: ENV.TOKEN, revealed: ENV.TOKEN, resolved: ENV.TOKEN });
  assert.deepEqual(shown.json, JSON_FORM);
  assert.match(shown.report, /Did you mean LEVEL\?[^]*\nSources read: environment\.$/);
  assert.deepEqual({ tokens, ...shown }, (onNode ??= observeOnNode()));
  assert.match(printed, PRINTED);
  assert.doesNotMatch(JSON.stringify(shown) + printed, /hunter/);
}

function assertNoFileSystem(reports) {
  const subjects = [
    '.env',
    'envFiles()',
    'secrets',
    'shop.json',
    'TOKEN_FILE (environment) names /run/token, which',
    'TOKEN_FILE (environment) names ********, which',
  ];
  assert.deepEqual(
    reports,
    subjects.map(
      (subject) => `ShopConfig has 1 problem:\n\n  - ${subject} needs a file system, and this runtime has none.`,
    ),
  );
}

module.exports = { ENV, PRINTED, assertNoFileSystem, assertObserved };
