import {
  mapLayer,
  planOf,
  type Collection,
  type Entry,
  type Field,
  type Finding,
  type Items,
  type Layer,
  type Plan,
} from '../../core/index';
import type { ItemKey, Values } from './revisions';

/** Where a stored variable lands in a load. */
export interface Place {
  readonly field: Field;
  /** Its name in that load. */
  readonly name: string;
  /** The items that it is in, outermost first. */
  readonly within: readonly ItemPaths[];
  /** It was stored while the class had another `separator`. */
  readonly respelled?: boolean;
}

/** The path of a list or a map, and that of one of its items. */
export type ItemPaths = readonly [collection: string, item: string];

/**
 * Finds the field of each variable that the class knows. Variables are stored under the class's own
 * names, so a load's `prefix`, `naming` or `separator` does not hide them.
 */
export function placeValues(plan: Plan, values: Values): { places: Map<string, Place>; items: Items } {
  const items: Items = new Map();

  function place(own: Plan, loaded: Plan, variable: string, keys: readonly ItemKey[]): Place | undefined {
    const ownField = own.byName.get(variable);
    if (ownField) {
      const field = loaded.fields[own.fields.indexOf(ownField)] as Field;
      const name = field.names[ownField.names.indexOf(variable)];
      // Whoever may write to the store must not choose which files the fleet opens.
      return name === undefined && !field.secret
        ? undefined
        : { field, name: name ?? `${field.variable}_FILE`, within: [] };
    }
    for (const [index, collection] of own.collections.entries()) {
      const part = keys[0]?.[0] ?? collection.partOf(variable);
      if (part === undefined) continue;
      const twin = loaded.collections[index] as Collection;
      const key = items.get(twin.prefix)?.get(part) ?? keys[0]?.[1] ?? part.toLowerCase();
      const item = twin.item(part, key);
      const found = place(collection.item(part, key), item, variable, keys.slice(1));
      if (!found) continue;
      if (keys[0] && !found.field.secret)
        items.set(twin.prefix, (items.get(twin.prefix) ?? new Map<string, string>()).set(part, key));
      return { ...found, within: [[twin.path, item.path], ...found.within] };
    }
    return undefined;
  }

  const stored = planOf(plan.shape.type);
  const places = new Map<string, Place>();
  // Those that know how a key is spelled go first.
  for (const [variable, value] of [...values].sort(([, a], [, b]) => b.items.length - a.items.length)) {
    for (const spelling of spellingsOf(stored, variable)) {
      const found = spelling && place(spelling, plan, variable, value.items);
      if (!found) continue;
      places.set(variable, { ...found, respelled: spelling !== stored });
      break;
    }
  }
  return { places, items };
}

/** The same for variables alone, whose items are then found by the name. */
export function placeNames(plan: Plan, names: readonly string[]): ReturnType<typeof placeValues> {
  return placeValues(plan, new Map(names.map((name) => [name, { text: '', items: [] }])));
}

/** The plans that a variable may have been stored by, the likeliest first. */
function* spellingsOf(stored: Plan, variable: string): Generator<Plan | undefined> {
  // With one underscore as the separator, the second of two would pass for a part of a map's key.
  if (variable.includes('__') && !stored.byName.has(variable)) yield withSeparator(stored, '__');
  yield stored;
  yield withSeparator(stored, '_');
}

function withSeparator({ shape }: Plan, separator: string): Plan | undefined {
  try {
    return planOf(shape.type, { separator });
  } catch {
    // With this separator two variables would have the same name, so no version of the class can have used it.
    return undefined;
  }
}

/**
 * Stored values as a layer. What the class does not know is left out, as is what it holds secret.
 *
 * @param fresh The variables that the store has not accepted yet, and that today's limits and readers must pass.
 */
export function storedLayer(
  plan: Plan,
  values: Values,
  originOf: (variable: string) => string,
  fresh: ReadonlySet<string> = new Set(),
): Layer {
  const { places, items } = placeValues(plan, values);
  const entries = new Map<string, Entry>();
  const searched: string[] = [];
  const findings: Finding[] = [];
  for (const [variable, { text, items: keys }] of values) {
    const found = places.get(variable);
    if (!found || (found.respelled && entries.has(found.name))) continue;
    const origin = originOf(variable);
    if (found.field.secret) {
      const say = (): string => `${variable} (${origin}) is ignored, because it is a secret. Unset it in the store`;
      findings.push({ kind: 'source', variable, path: found.field.path, origin, say, warning: true });
      continue;
    }
    // No shell or platform has been at the text, so its spaces and its `${}` are meant.
    entries.set(found.name, { text, origin, quoted: true, literal: true, stored: !fresh.has(variable) });
    if (keys.length === 0) searched.push(found.name);
  }
  const writesAnItem = [...fresh].some((variable) => places.get(variable)?.within.length);
  return mapLayer(entries, {
    items,
    itemsStored: !writesAnItem,
    findings,
    allowsUnknownNames: true,
    names: () => searched,
  });
}
