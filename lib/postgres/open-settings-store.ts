import type { ConfigClass } from '../core/index';
import type { Database } from './database';
import { Store } from './store/store';
import type { SettingsStore, SettingsStoreOptions } from './store/types';

/**
 * Opens the versioned settings of a class in a `pg.Pool` or a PGlite, and creates the tables on first
 * use. Rejects when the tables are of a newer format. The store holds nothing that needs closing.
 *
 * @example const store = await openSettingsStore(pool, AppConfig, { scope: 'shop' });
 */
export function openSettingsStore<T extends object>(
  db: Database,
  type: ConfigClass<T>,
  options?: SettingsStoreOptions,
): Promise<SettingsStore<T>> {
  return Store.open(db, type, options);
}
