import { layerSource, type LayerSource } from '../../core/index';
import type { Database } from '../database';
import { subscribe } from './notifications';
import { retryDelay } from './retry-delay';
import { readHead, requireCurrent } from './revisions';
import { storedLayer } from './stored-layer';

export function storeSource(db: Database, scope: string): LayerSource {
  const watchers = new Set<{ changed(): void }>();
  let failures = 0;
  let retry: NodeJS.Timeout | undefined;

  /** No second notification comes for a change that could not be read. */
  function retryLater(): void {
    const { ending, closed } = db as { ending?: boolean; closed?: boolean };
    if (retry || watchers.size === 0 || ending || closed) return;
    retry = setTimeout(() => {
      retry = undefined;
      for (const watcher of watchers) watcher.changed();
    }, retryDelay(failures++)).unref();
  }

  const source = layerSource(`settings store "${scope}"`, async ({ plan }) => {
    try {
      const head = await readHead(db, scope);
      requireCurrent(head);
      failures = 0;
      return [storedLayer(plan, head.values, () => `revision ${head.id}`)];
    } catch (error) {
      retryLater();
      throw error;
    }
  });

  return {
    ...source,
    async watch(changed, failed) {
      const watcher = { scope, changed, failed };
      const stop = await subscribe(db, watcher);
      watchers.add(watcher);
      return () => {
        watchers.delete(watcher);
        return stop();
      };
    },
  };
}
