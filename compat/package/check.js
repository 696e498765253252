// Runs every check, or those whose names hold all the given words: `compat/package/run matrix swc ESM`.
// `compat/package/run --update-api` rewrites api/ instead.
const { availableParallelism } = require('node:os');
const { api } = require('./api');
const { deadCode } = require('./dead-code');
const { importCycles } = require('./import-cycles');
const { matrix } = require('./matrix');
const { install } = require('./packaging/install');
const { types } = require('./packaging/types');
const { Workspace } = require('./workspace');

const GROUPS = { install, types, matrix, api, 'dead code': deadCode, 'import cycles': importCycles };

async function main(args) {
  const update = args.includes('--update-api');
  const words = update ? ['api:'] : args;
  const workspace = new Workspace();
  const checks = Object.entries(GROUPS)
    .flatMap(([group, list]) =>
      list(workspace, { update }).map(({ name, run }) => ({ name: `${group}: ${name}`, run })),
    )
    .filter(({ name }) => words.every((word) => name.includes(word)));
  let failed = 0;

  // The workers share one iterator, so each check runs once.
  const queue = checks.values();
  async function work() {
    for (const { name, run } of queue) {
      try {
        await run();
        console.log(`ok    ${name}`);
      } catch (error) {
        failed += 1;
        console.log(`FAIL  ${name}\n${error.message.replace(/^/gm, '      ')}`);
      }
    }
  }
  await Promise.all(Array.from({ length: availableParallelism() }, work));

  console.log(
    checks.length > 0 ? `\n${checks.length - failed} of ${checks.length} checks pass` : 'No check has those words.',
  );
  if (failed > 0) console.log(`Their projects are kept in ${workspace.path}`);
  else workspace.remove();
  process.exitCode = failed > 0 || checks.length === 0 ? 1 : 0;
}

void main(process.argv.slice(2));
