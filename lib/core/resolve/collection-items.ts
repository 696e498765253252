import { ItemTally, TOO_MANY_ITEMS } from '../../data/limits';
import { joinPath } from '../../text/join-path';
import type { Collection } from '../declare/plan';
import type { Finding } from '../issues/finding';
import { hasValue, lookUp } from '../sources/lookup';
import type { Context } from './context';
import { mergeAdvice } from './merge-advice';

/** The names that are set, in order, so that each collection finds its own without reading them all. */
const sortedNames = new WeakMap<Context, string[]>();
const tallies = new WeakMap<Context, { readonly tally: ItemTally; readonly counted: Set<string> }>();

/** The items that the sources hold for a collection, as `[part, key]`, and what is wrong with their keys. */
export function collectionItems(
  collection: Collection,
  context: Context,
): { items: [string, string][]; findings: Finding[] } {
  const { prefix, path } = collection;
  const keys = new Map<string, string>();
  const witnesses = new Map<string, { variable: string; origin: string }>();
  /** The items that the settings store has accepted, which no limit may refuse. */
  const stored = new Set<string>();
  for (const layer of context.layers) {
    for (const [part, key] of layer.items?.get(prefix) ?? []) {
      if (!keys.has(part)) keys.set(part, key);
      if (layer.itemsStored) stored.add(part);
    }
  }
  const listed = new Map(keys);
  const closer = context.plan.collections.filter((other) => other.prefix !== prefix && other.prefix.startsWith(prefix));
  for (const name of namesWithPrefix(prefix, context)) {
    const elsewhere = context.plan.byName.has(name) || closer.some((other) => other.partOf(name) !== undefined);
    const part = elsewhere ? undefined : collection.partOf(name, listed);
    const entry = part === undefined || keys.has(part) ? undefined : lookUp(context.layers, name)?.entry;
    if (part === undefined || !entry || !hasValue(entry)) continue;
    keys.set(part, part.toLowerCase());
    if (entry.stored) stored.add(part);
    witnesses.set(part, { variable: name, origin: entry.origin });
  }

  const findings: Finding[] = [];
  function report(part: string, key: string, words: string): void {
    const witness = witnesses.get(part);
    const subject = witness ? `${witness.variable} (${witness.origin})` : joinPath(path, key);
    findings.push({
      kind: 'invalid',
      ...witness,
      path: joinPath(path, key),
      say: (show) => `${show.text(subject)} ${words}`,
    });
  }

  const items = [...keys];
  if (!fitsLimit(collection, items.filter(([part]) => !stored.has(part)).length, context)) {
    const say = (): string => `${path} (${prefix}…) ${TOO_MANY_ITEMS}`;
    return { items: [], findings: [{ kind: 'invalid', path, say }] };
  }
  if (collection.kind === 'list') {
    let next = 0;
    items.sort(([a], [b]) => Number(a) - Number(b));
    for (const [part, key] of items) {
      if (Number(part) > next)
        report(
          part,
          key,
          `is set, but ${prefix}${next}${collection.separator}… is not. Number the items from 0 with no gaps`,
        );
      next = Number(part) + 1;
    }
    return { items, findings: findings.concat(mergeAdvice(collection, context) ?? []) };
  }
  // `eu` with the field adminHost and `eu-admin` with the field host would read one variable.
  const owners = new Map<string, string>();
  const kept = items.filter(([part, key]) => {
    const marks = [
      `key ${key}`,
      ...collection.item(part, key).fields.flatMap(({ variable, options }) => (options.absolute ? [] : variable)),
    ];
    const shared = marks.find((mark) => owners.has(mark));
    if (shared)
      report(
        part,
        key,
        `shares ${shared} with ${joinPath(path, owners.get(shared) as string)}. Rename one of the two items`,
      );
    else for (const mark of marks) owners.set(mark, key);
    return !shared;
  });
  return { items: kept, findings };
}

/** Counts a collection's items towards the load's limit, once however often it is asked for. */
function fitsLimit({ prefix, template }: Collection, count: number, context: Context): boolean {
  let load = tallies.get(context);
  if (!load) tallies.set(context, (load = { tally: new ItemTally(), counted: new Set() }));
  if (load.counted.has(prefix) || count === 0) return true;
  if (!load.tally.add(count, template)) return false;
  load.counted.add(prefix);
  return true;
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
