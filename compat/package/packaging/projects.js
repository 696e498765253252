const { ENTRIES, OPTIONAL_PEERS, REQUIRED_PEERS, locked } = require('../workspace');

/** An entry point's optional peer, whether its types need it, and a call that needs it. */
const NEEDS = {
  'envclass/nest': { peer: '@nestjs/common', inTypes: true },
  'envclass/logging': {
    peer: 'pino',
    inTypes: true,
    call: 'entry.createLogger(loadConfig(entry.LogSettings, { env: {} }))',
  },
  'envclass/postgres': { peer: 'pg', call: 'entry.createPool(loadConfig(entry.PostgresSettings, { env: {} }))' },
};

const SUBPATHS = ENTRIES.filter(({ folder }) => folder !== '.');

/** No peer is named, so it has those that npm adds by itself. */
const bareProject = (workspace) => workspace.project('bare', [locked('@types/node')]);
const fullProject = (workspace) =>
  workspace.project('full', [...REQUIRED_PEERS, ...OPTIONAL_PEERS, '@types/node', '@types/pg'].map(locked));

module.exports = { NEEDS, SUBPATHS, bareProject, fullProject };
