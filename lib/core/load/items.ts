import { TOO_MANY_ITEMS } from '../../formats/limits';
import { joinPath } from '../../names/names';
import type { Collection } from '../declare/plan';
import type { Finding } from '../issues/finding';
import { hasValue, lookUp } from '../sources/lookup';
import type { Context } from './context';
import { mergeAdvice } from './merged-lists';

/** The items that the sources hold for a collection, as `[part, key]`, and what is wrong with their keys. */
export function collectionItems(
  collection: Collection,
  context: Context,
): { items: [string, string][]; findings: Finding[] } {
  const { prefix, path } = collection;
  const keys = new Map<string, string>();
  const firstVariables = new Map<string, { variable: string; origin: string }>();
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
  for (const name of context.namesWithPrefix(prefix)) {
    const elsewhere = context.plan.byName.has(name) || closer.some((other) => other.partOf(name) !== undefined);
    const part = elsewhere ? undefined : collection.partOf(name, listed);
    const entry = part === undefined || keys.has(part) ? undefined : lookUp(context.layers, name)?.entry;
    if (part === undefined || !entry || !hasValue(entry)) continue;
    keys.set(part, part.toLowerCase());
    if (entry.stored) stored.add(part);
    firstVariables.set(part, { variable: name, origin: entry.origin });
  }

  const findings: Finding[] = [];
  function report(part: string, key: string, words: string): void {
    const first = firstVariables.get(part);
    const subject = first ? `${first.variable} (${first.origin})` : joinPath(path, key);
    findings.push({
      kind: 'invalid',
      ...first,
      path: joinPath(path, key),
      say: (show) => `${show.text(subject)} ${words}`,
    });
  }

  const items = [...keys];
  if (!context.limits.countItems(collection, items.filter(([part]) => !stored.has(part)).length)) {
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
