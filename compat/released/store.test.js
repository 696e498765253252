// Opens a settings store that each release wrote. Start it with compat/released/run.
const assert = require('node:assert/strict');
const { execFileSync } = require('node:child_process');
const { cpSync } = require('node:fs');
const { join } = require('node:path');
const { test } = require('node:test');
const { Client } = require('pg');
const { RELEASES, ROOT, build } = require('./releases');

assert.ok(process.env.TEST_PG_CTL, 'Run this through compat/postgres/with-postgres');

/** So that the check cannot pass because a release refused to store what is at stake. */
const MUST_HOLD = {
  2870637: {
    image: 'https://img.test/300x,https://b.test/x.png',
    mirror: 'https://a.test,https//b.test',
    code: '12e3',
    users: { 'dGVzdA==': 'ann' },
    links: { 'docs=https': '//a.test' },
    upload: 1,
    greeting: 'mode=a;AccountKey=b',
    table: Array(260_000).fill(1),
    servers: 6000,
  },
  '48625b9': { tags: ['a', 'b'], batchSize: 1_000_000 },
};

function useStore(folder, database, action) {
  const place = join(folder, '.build/released-store');
  cpSync(join(__dirname, 'fixtures'), place, { recursive: true });
  const options = { env: { ...process.env, PGDATABASE: database }, encoding: 'utf8', maxBuffer: Infinity };
  return JSON.parse(execFileSync(process.execPath, [join(place, 'use-store.js'), action], options));
}

for (const release of RELEASES) {
  test(`a store that ${release} wrote opens whole, is emptied, and rolls back`, async () => {
    const database = `written_by_${release}`;
    const admin = new Client();
    await admin.connect();
    await admin.query(`CREATE DATABASE ${database}`).finally(() => admin.end());

    const written = useStore(build(release), database, 'write');
    const held = { ...written.values, servers: written.values.servers.length };
    assert.deepEqual(held, { ...held, ...MUST_HOLD[release] });
    assert.deepEqual(useStore(ROOT, database, 'read'), written);

    const { values, history } = useStore(ROOT, database, 'rollback');
    assert.deepEqual(values, written.values);
    assert.equal(history.length, written.history.length + 2);
  });
}
