// Runs the last release's specs, manual and samples on today's source. Start it with compat/released/run.
const { execFileSync, spawnSync } = require('node:child_process');
const { cpSync, readFileSync, rmSync } = require('node:fs');
const { join } = require('node:path');
const { DIFFERENCES } = require('./differences');
const { LAST_RELEASE, ROOT, checkOut } = require('./releases');
const { complaintsAbout, specsOf } = require('./verdict');

/** What the package is built from. Everything else is the release's own. */
const SOURCE = ['lib', 'scripts', 'package.json', 'tsconfig.json'];

const ON_SERVER = '**/spec/postgres/{run-db.spec,settings-store.spec,silence.spec,*.server}.ts';

const filters = process.argv.slice(2);
const folder = checkOut(LAST_RELEASE);
for (const name of SOURCE) {
  rmSync(join(folder, name), { recursive: true });
  cpSync(join(ROOT, name), join(folder, name), { recursive: true });
}
execFileSync('npm', ['run', '-s', 'build:samples'], { cwd: folder, stdio: 'inherit' });

function runJest(name, args, env) {
  const output = join(folder, `${name}.json`);
  const jest = [require.resolve('jest/bin/jest'), '--json', '--outputFile', output, '--passWithNoTests'];
  // Jest's own report would show the listed failures too, so it is printed only when there are no results.
  const { stderr } = spawnSync(process.execPath, [...jest, ...filters, ...args], {
    cwd: folder,
    env,
    encoding: 'utf8',
    maxBuffer: Infinity,
  });
  try {
    return specsOf(JSON.parse(readFileSync(output, 'utf8')), folder);
  } catch (cause) {
    throw new Error(`Jest gave no results:\n${stderr}`, { cause });
  }
}

const withoutServer = Object.fromEntries(Object.entries(process.env).filter(([name]) => !/^(?:TEST_)?PG/.test(name)));
console.log(`Running the specs of ${LAST_RELEASE} on today's source. This takes several minutes.`);
const specs = [
  ...runJest('plain', ['--maxWorkers', '100%'], withoutServer),
  ...runJest('server', ['--runInBand', '--testMatch', ON_SERVER], process.env),
];

const complaints = complaintsAbout(specs, DIFFERENCES, filters.length === 0);
const failed = specs.filter(({ status }) => status !== 'passed').length;
for (const complaint of complaints) console.log(`\n${complaint}`);
console.log(`\nOf the ${specs.length} runs of ${LAST_RELEASE}'s specs, ${failed} fail on today's source.`);
console.log(
  complaints.length === 0
    ? 'compat/released/differences.js gives the reason for each.'
    : 'That does not agree with compat/released/differences.js. If a released program would notice, mend the source.',
);
process.exitCode = complaints.length === 0 ? 0 : 1;
