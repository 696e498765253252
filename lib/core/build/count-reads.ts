import { isPlainObject, mapPlainData, setOwn } from '../../data/plain-data';

/**
 * A copy of plain data that notes which of its keys are read. `finish` makes it plain data again, and
 * gives the number of keys that were neither read nor deleted.
 */
export function countReads(value: unknown): { data: unknown; finish: () => number } {
  const copies = new Map<unknown, object>();
  const data = mapPlainData(value, undefined, copies);
  const checks: (() => boolean)[] = [];
  for (const copy of [...copies.values()].filter(isPlainObject)) {
    for (const [key, item] of Object.entries(copy)) {
      let unread = true;
      const set = (next: unknown): void => {
        unread = false;
        if (!Object.isFrozen(copy)) setOwn(copy, key, next);
      };
      Object.defineProperty(copy, key, { get: () => (set(item), item), set });
      checks.push(() => {
        const missed = unread && Object.hasOwn(copy, key);
        if (missed) set(item);
        return missed;
      });
    }
  }
  return { data, finish: () => checks.filter((check) => check()).length };
}
