export { createPool } from './create-pool';
export type { Database, Queryable } from './database';
export { openSettingsStore } from './open-settings-store';
export { PostgresSettings } from './postgres-settings';
export { runDb } from './run-db';
export { RevisionConflictError } from './store/revision-conflict-error';
export type {
  HistoryOptions,
  Revision,
  SettingsPatch,
  SettingsStore,
  SettingsStoreOptions,
  WriteOptions,
} from './store/types';
