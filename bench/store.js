// Measures the settings store on the built package: npm run build && compat/postgres/with-postgres node bench/store.js
const assert = require('node:assert/strict');
const os = require('node:os');
const { Default, EnvVar, loadConfig, loadConfigAsync, watchConfig } = require('envclass');
const { createPool, openSettingsStore, PostgresSettings } = require('envclass/postgres');

const FIELDS = 20;
const WATCHERS = 50;
const COMMITS = 200;
const WARM_UP = 10;
const READS = 1000;
const REAL_WRITES = 99;

class Settings {}
const everyField = {};
for (let at = 0; at < FIELDS; at++) {
  EnvVar()(Settings.prototype, `limit${at}`);
  Default(0)(Settings.prototype, `limit${at}`);
  everyField[`limit${at}`] = 0;
}

const pools = [];

function poolOf(schema) {
  pools.push(createPool(loadConfig(PostgresSettings, { env: { ...process.env, PGSCHEMA: schema } })));
  return pools.at(-1);
}

async function newStore(schema) {
  const pool = poolOf(schema);
  await pool.query(`CREATE SCHEMA ${schema}`);
  const store = await openSettingsStore(pool, Settings);
  await store.set(everyField);
  return { pool, store };
}

function summary(times) {
  const sorted = times.toSorted((a, b) => a - b);
  const at = (share) => `${sorted[Math.ceil(share * sorted.length) - 1].toFixed(2)} ms`;
  return `median ${at(0.5)}, 95% ${at(0.95)}, worst ${at(1)}`;
}

/** Each watcher has its own pool and connections. They share one thread, so a real fleet does no worse. */
async function propagation() {
  const { pool, store } = await newStore('watched');
  let committedAt;
  pool.on('acquire', (client) => {
    client.query = (text, ...rest) => {
      if (text === 'COMMIT') committedAt = performance.now();
      return Object.getPrototypeOf(client).query.call(client, text, ...rest);
    };
  });

  const watchers = [];
  for (let count = 0; count < WATCHERS; count++) {
    const own = await openSettingsStore(poolOf('watched'), Settings);
    watchers.push(await watchConfig(Settings, { env: {}, sources: [own.source()] }));
  }
  const nextChange = (watcher) =>
    new Promise((resolve) => {
      const stop = watcher.on('change', () => {
        stop();
        resolve(performance.now());
      });
    });

  const times = [];
  for (let limit0 = 1; limit0 <= WARM_UP + COMMITS; limit0++) {
    const arrivals = Promise.all(watchers.map(nextChange));
    await store.set({ limit0 });
    const last = Math.max(...(await arrivals));
    assert.ok(watchers.every(({ current }) => current.limit0 === limit0));
    if (limit0 > WARM_UP) times.push(last - committedAt);
  }
  await Promise.all(watchers.map((watcher) => watcher.close()));
  console.log(`From sending COMMIT to the last of ${WATCHERS} watchers, over ${COMMITS} commits: ${summary(times)}`);
}

/** Old revisions are copied in bulk, and the newest are written by the store. Nothing is vacuumed or analysed. */
async function storeWith(revisions) {
  const { pool, store } = await newStore(`with_${revisions}`);
  const ids = `generate_series(2, ${revisions - REAL_WRITES}) id`;
  await pool.query(`
    SET LOCAL statement_timeout = 0;
    INSERT INTO envclass_revisions (scope, id) SELECT 'default', id FROM ${ids};
    INSERT INTO envclass_values SELECT scope, id, variable, value FROM ${ids}, envclass_values`);
  for (let limit0 = 1; limit0 <= REAL_WRITES; limit0++) await store.set({ limit0 });
  assert.equal((await store.history({ limit: 1 }))[0].id, revisions);
  return { revisions, sources: [store.source()], times: [] };
}

async function reading() {
  const cases = [await storeWith(100), await storeWith(100_000)];
  // In turns, so that both meet the same noise.
  for (let turn = -WARM_UP; turn < READS; turn++) {
    for (const { sources, times } of cases) {
      const start = performance.now();
      const { limit0 } = await loadConfigAsync(Settings, { env: {}, sources });
      if (turn >= 0) times.push(performance.now() - start);
      assert.equal(limit0, REAL_WRITES);
    }
  }
  for (const { revisions, times } of cases) console.log(`One load at ${revisions} revisions: ${summary(times)}`);
}

async function main() {
  assert.ok(
    process.env.TEST_PG_CTL,
    'This fills a database, so run it as: compat/postgres/with-postgres node bench/store.js',
  );
  const { rows } = await poolOf('public').query('SHOW server_version');
  console.log(`${os.availableParallelism()} × ${os.cpus()[0].model}, load ${os.loadavg()[0].toFixed(1)}`);
  console.log(`Node ${process.version}, PostgreSQL ${rows[0].server_version}, ${FIELDS} stored fields`);
  await propagation();
  await reading();
  await Promise.all(pools.map((pool) => pool.end()));
}

void main();
