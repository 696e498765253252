// Runs `envclass store` against a real server, with the lines of docs/command.md:
//   compat/postgres/with-postgres node compat/postgres/store-command.js
const assert = require('node:assert/strict');
const { spawnSync } = require('node:child_process');
const { mkdirSync, readFileSync, rmSync, writeFileSync } = require('node:fs');
const { join } = require('node:path');

assert.ok(process.env.TEST_PG_CTL, 'Run this through compat/postgres/with-postgres');
const root = join(__dirname, '../..');
// Inside the package, so that 'envclass' is the package itself.
const folder = join(root, '.build/store-command');
const page = readFileSync(join(root, 'docs/command.md'), 'utf8');
const block = (info) => page.split(`\`\`\`${info}\n`)[1].split('```')[0];

rmSync(folder, { recursive: true, force: true });
mkdirSync(folder, { recursive: true });
writeFileSync(join(folder, 'config.ts'), block('ts file=config.ts'));
writeFileSync(join(folder, 'tsconfig.json'), '{ "extends": "../../samples/tsconfig.json" }');

function shell(line, env = {}) {
  const script = line.replace('npx envclass', 'node ../../dist/cli.js');
  const { status, stdout, stderr } = spawnSync('bash', ['-c', script], {
    cwd: folder,
    env: { ...process.env, ...env },
    encoding: 'utf8',
  });
  return { status, stdout: stdout.replace(/, \d{4}-.*/g, ''), stderr };
}

const printed = block('sh checked-by=compat/postgres/store-command.js')
  .trim()
  .split('\n')
  .map((line) => shell(line));
const first = '  Note: Make room for the proxy\n  PORT: (not stored) -> 9090\n';
const second = '  PORT: 9090 -> (not stored)\n';
const third = 'Revision 3 (current)\n  Rollback to revision 1\n  PORT: (not stored) -> 9090\n';
const expected = [
  `Revision 1 (current)\n${first}`,
  `Revision 2 (current)\n${second}`,
  third,
  `${third}\nRevision 2\n${second}\nRevision 1\n${first}`,
];
assert.deepEqual(
  printed,
  expected.map((stdout) => ({ status: 0, stdout, stderr: '' })),
);

for (const [line, env, status, reason] of [
  ['set config.ts PORT=eighty', {}, 1, /PORT is "eighty"/],
  ['set config.ts API_TOKEN=hunter22', {}, 1, /secret/],
  ['set config.ts PORT=1 --if-revision 2', {}, 1, /conflict/],
  ['history config.ts', { PGPASSWORD: 'hunter22' }, 2, /password authentication failed/],
  ['history config.ts', { PGDATABASE: 'absent' }, 2, /database "absent" does not exist/],
]) {
  const result = shell(`npx envclass store ${line}`, env);
  assert.deepEqual([result.status, result.stdout], [status, ''], line);
  assert.match(result.stderr, reason);
  assert.doesNotMatch(result.stderr, /hunter22/);
}

const { PGUSER, PGPASSWORD, PGHOST, PGPORT, PGDATABASE } = process.env;
writeFileSync(
  join(folder, '.env'),
  `DATABASE_URL=postgres://${PGUSER}:${encodeURIComponent(PGPASSWORD)}@${PGHOST}:${PGPORT}/${PGDATABASE}`,
);
const revisions = JSON.parse(shell('npx envclass store history config.ts -e .env --no-env --json').stdout);
assert.deepEqual(
  revisions.map(({ id }) => id),
  [3, 2, 1],
);

rmSync(folder, { recursive: true });
console.log('envclass store sets, unsets, rolls back and refuses on a real server');
