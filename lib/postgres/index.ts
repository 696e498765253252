export { createPool } from './create-pool';
export type { Database, Queryable } from './database';
export { PostgresSettings } from './postgres-settings';
export { runDb } from './run-db';
