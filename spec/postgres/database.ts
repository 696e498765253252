import { loadConfig } from 'envclass';
import { createPool, PostgresSettings, type Database } from 'envclass/postgres';
import { PGlite } from './pglite';

/** Only compat/postgres/with-postgres sets this, so a developer's own PG variables never reach a spec. */
export const ON_SERVER = process.env['TEST_PG_CTL'] !== undefined;

/** A pool for the cluster of compat/postgres/with-postgres. */
export function serverPool(env: Record<string, string | undefined> = {}) {
  if (!ON_SERVER) throw new Error('Run this spec with compat/postgres/run');
  return createPool(loadConfig(PostgresSettings, { env: { ...process.env, ...env }, unknown: 'ignore' }));
}

/** PGlite, or the real server under compat/postgres/run. Each test finds it empty. */
export function emptyDatabase(): Database {
  const db = ON_SERVER ? serverPool() : new PGlite();
  const common: Database = db;
  beforeEach(async () => {
    await common.query('DROP SCHEMA public CASCADE');
    await common.query('CREATE SCHEMA public');
  });
  afterAll(() => ('end' in db ? db.end() : db.close()));
  return db;
}
