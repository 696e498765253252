import { findItem } from '../declare/find-field';
import { joinPath, type Collection } from '../declare/plan';
import type { Finding } from '../issues/finding';
import type { Context } from './context';
import { hasValue, lookUp } from './lookup';

const MAX_INDEX = 9999;

/** The names that are set, in order, so that each collection finds its own without reading them all. */
const sortedNames = new WeakMap<Context, string[]>();

/** The items that the sources hold for a collection, as `[part, key]`, and what is wrong with their keys. */
export function collectionItems(
  collection: Collection,
  context: Context,
): { items: [string, string][]; findings: Finding[] } {
  const { prefix, path } = collection;
  const keys = new Map<string, string>();
  const witnesses = new Map<string, { variable: string; origin: string }>();
  for (const layer of context.layers) {
    for (const [part, key] of layer.items?.get(prefix) ?? []) if (!keys.has(part)) keys.set(part, key);
  }
  const closer = context.plan.collections.filter((other) => other.prefix !== prefix && other.prefix.startsWith(prefix));
  for (const name of namesWithPrefix(prefix, context)) {
    const elsewhere = context.plan.byName.has(name) || closer.some((other) => findItem(other, name));
    const part = elsewhere ? undefined : findItem(collection, name)?.part;
    const entry = part === undefined || keys.has(part) ? undefined : lookUp(context.layers, name)?.entry;
    if (part === undefined || !entry || !hasValue(entry)) continue;
    keys.set(part, part.toLowerCase());
    witnesses.set(part, { variable: name, origin: entry.origin });
  }

  const findings: Finding[] = [];
  function report(kind: Finding['kind'], part: string, key: string, words: string): void {
    const witness = witnesses.get(part);
    const subject = witness ? `${witness.variable} (${witness.origin})` : joinPath(path, key);
    findings.push({ kind, ...witness, path: joinPath(path, key), say: (show) => `${show.text(subject)} ${words}` });
  }

  const taken = new Set<string>();
  let next = 0;
  const items = [...keys];
  if (collection.kind === 'list') items.sort(([a], [b]) => Number(a) - Number(b));
  const kept = items.filter(([part, key]) => {
    if (collection.kind === 'map') {
      if (!taken.has(key)) return taken.add(key);
      report('invalid', part, key, `has the same key as another item of ${path}. Spell the key one way`);
      return false;
    }
    const index = Number(part);
    if (index > MAX_INDEX) report('invalid', part, key, `has an index past the limit of ${MAX_INDEX}`);
    else if (index > next)
      report('invalid', part, key, `is set, but ${prefix}${next}_… is not. Number the items from 0 with no gaps`);
    next = index + 1;
    return index <= MAX_INDEX;
  });
  return { items: kept, findings };
}

function namesWithPrefix(prefix: string, context: Context): string[] {
  let names = sortedNames.get(context);
  if (!names) sortedNames.set(context, (names = context.layers.flatMap((layer) => [...layer.names()]).sort()));
  let start = 0;
  for (let end = names.length; start < end;) {
    const middle = (start + end) >>> 1;
    if ((names[middle] as string) < prefix) start = middle + 1;
    else end = middle;
  }
  let end = start;
  while (names[end]?.startsWith(prefix)) end++;
  return names.slice(start, end);
}
