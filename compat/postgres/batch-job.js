// Runs the built sample batch job, unchanged, on a real server: compat/postgres/with-postgres node compat/postgres/batch-job.js
const assert = require('node:assert/strict');
const { execFileSync } = require('node:child_process');
const path = require('node:path');
const { Client } = require('pg');

const JOB = path.join(__dirname, '../../.build/samples/batch-job/main.js');

function runJob(variables) {
  const env = { ...process.env, LOG_LEVEL: 'info', LOG_FORMAT: 'json', LOG_DESTINATION: 'stdout', ...variables };
  const output = execFileSync(process.execPath, [JOB], { env, encoding: 'utf8', timeout: 120_000 });
  const lines = output
    .trimEnd()
    .split('\n')
    .map((line) => JSON.parse(line));
  return lines.map(({ msg, database, count, total }) => `${msg}: ${database ?? count ?? total}`);
}

async function main() {
  assert.ok(process.env.TEST_PG_CTL, 'Run this under compat/postgres/with-postgres, since it writes to the database.');
  const client = new Client();
  await client.connect();
  const overdue = async () => (await client.query("SELECT FROM sample_invoices WHERE status = 'overdue'")).rowCount;
  try {
    await client.query('DROP TABLE IF EXISTS sample_invoices');
    assert.deepEqual(runJob({ DRY_RUN: 'yes', BATCH_SIZE: '25' }), [
      'Job started: server',
      'Would mark overdue: 25',
      'Job finished: 25',
    ]);
    assert.equal(await overdue(), 0);

    // The second batch fails on its last row, so none of that batch may stay.
    await client.query("ALTER TABLE sample_invoices ADD CONSTRAINT disputed CHECK (id <> 20 OR status = 'open')");
    assert.throws(() => runJob({ DRY_RUN: 'no', BATCH_SIZE: '10' }), {
      status: 1,
      stdout: /"constraint":"disputed".*"msg":"The application failed"/,
    });
    assert.equal(await overdue(), 10);

    await client.query('ALTER TABLE sample_invoices DROP CONSTRAINT disputed');
    assert.deepEqual(runJob({ DRY_RUN: 'no', BATCH_SIZE: '10' }), [
      'Job started: server',
      'Marked overdue: 10',
      'Marked overdue: 5',
      'Job finished: 15',
    ]);
    assert.equal(await overdue(), 25);
  } finally {
    await client.end();
  }
  console.log('The batch job ran on PostgreSQL.');
}

main().catch((error) => {
  console.error(error);
  process.exitCode = 1;
});
