import { layerSource, type LayerSource } from '../../core/index';
import { isPool } from '../database';
import { subscribe } from './notifications';
import { RevisionPoll } from './revision-poll';
import { readHead, requireCurrent } from './revisions';
import { storedLayer } from './stored-layer';
import type { TimedDatabase } from './timed-database';

export function storeSource(timed: TimedDatabase, scope: string): LayerSource {
  let lastRead: number | undefined;

  const source = layerSource(`settings store "${scope}"`, async ({ plan, signal }) => {
    const head = await timed.run((session) => readHead(session, scope), { signal });
    requireCurrent(head);
    lastRead = head.id;
    return [storedLayer(plan, head.values, () => `revision ${head.id}`)];
  });

  return {
    ...source,
    async watch(changed, failed) {
      if (!isPool(timed.db)) return subscribe(timed, { scope, changed, failed });
      let notified = false;
      const poll = new RevisionPoll(timed, scope, {
        failed,
        moved(id) {
          if (!notified || id !== lastRead) changed();
          notified = false;
        },
      });
      const onNotification = (): void => {
        notified = true;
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
}
