import { layerSource, type Finding, type Source } from '../../core/index';
import { isPool } from '../database';
import { subscribe } from './notifications';
import { RevisionPoll } from './revision-poll';
import { readHead, requireCurrent } from './revisions';
import { storedLayer } from './stored-layer';
import type { TimedDatabase } from './timed-database';

interface Watcher {
  /** The newest revision that a notification has already made it load. The poll need not report that one. */
  told?: number | undefined;
}

/** @param whileEmpty What a load is told while the scope has no revision. */
export function storeSource(timed: TimedDatabase, scope: string, whileEmpty: Finding | undefined): Source {
  /** Since the last read began. A later read may be another watcher's, and proves nothing of what these have seen. */
  const notified = new Set<Watcher>();

  const source = layerSource(`settings store "${scope}"`, async ({ plan, signal }) => {
    const watchers = [...notified];
    notified.clear();
    const head = await timed.run((session) => readHead(session, scope), { signal });
    requireCurrent(head);
    for (const watcher of watchers) watcher.told = head.id;
    const layer = storedLayer(plan, head.values, () => `revision ${head.id}`);
    return [head.last === 0 && whileEmpty ? { ...layer, findings: [whileEmpty] } : layer];
  });

  const watched: typeof source = {
    ...source,
    async watch(changed, failed) {
      if (!isPool(timed.db)) return subscribe(timed, { scope, changed, failed });
      const watcher: Watcher = {};
      const poll = new RevisionPoll(timed, scope, {
        failed,
        moved(id) {
          if (id !== watcher.told) changed();
          watcher.told = undefined;
        },
      });
      const onNotification = (): void => {
        notified.add(watcher);
        changed();
      };
      const unsubscribe = await subscribe(timed, { scope, changed: onNotification, failed });
      const stop = (): Promise<void> => {
        poll.stop();
        return unsubscribe();
      };
      try {
        await poll.start();
      } catch (error) {
        await stop();
        throw error;
      }
      return stop;
    },
  };
  return watched;
}
