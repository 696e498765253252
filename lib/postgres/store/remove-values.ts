import type { Collection, Field, Plan, Section } from '../../core/index';
import { Edit } from './edit';
import type { ItemKey, Values } from './revisions';
import { placeNames, placeValues, type ItemPaths } from './stored-layer';

/** Removes the values of fields, sections, lists, maps and their items. */
export function removePaths(plan: Plan, before: Values, paths: readonly string[]): Edit {
  const edit = new Edit(before);
  for (const path of new Set(paths)) {
    if (!removeUnder(plan, edit, path) && !plan.members.some((member) => declares(member, path)))
      edit.reject('unknown', { path }, `is not a field or a section of ${plan.shape.type.name}`);
  }
  return edit;
}

/** Removes variables, whether or not the class knows them. A field's own variable takes its other names with it. */
export function removeVariables(plan: Plan, before: Values, names: readonly string[]): Edit {
  const edit = new Edit(before);
  const { places } = placeNames(plan, names);
  const stored = placeValues(plan, before).places;
  for (const name of names) {
    const field = places.get(name)?.field;
    if (!field && !before.has(name))
      edit.reject('unknown', { variable: name }, `is not stored, and is not a variable of ${plan.shape.type.name}`);
    for (const other of field?.variable === name ? field.names : [name]) edit.values.delete(other);
    for (const [other, place] of stored) if (place.name === name) edit.values.delete(other);
  }
  return edit;
}

/**
 * Removes what is stored at or below a path, and says whether there was any. An item goes whole, with
 * the variables that only another version of the class knows: they would be left as half an item, or
 * pass to the next one that takes its place.
 */
export function removeUnder(plan: Plan, edit: Edit, path: string): boolean {
  const { size } = edit.values;
  const { places } = placeValues(plan, edit.values);
  for (const [variable, { items }] of edit.values) {
    const place = places.get(variable);
    const within = place?.within ?? itemsOfUnknown(plan, variable, items);
    const own = place?.field.path ?? within.at(-1)?.[1];
    // A key may hold dots, and regions.shop is not above the item regions.shop.test.
    const endsInKey = within.some(([collection, item]) => path.length > collection.length && path.length < item.length);
    if (!endsInKey && (own === path || own?.startsWith(`${path}.`))) edit.values.delete(variable);
  }
  return edit.values.size < size;
}

/** Without stored keys, only a list's item can be told from the name: a map's key may end at any underscore. */
function itemsOfUnknown(plan: Plan, variable: string, keys: readonly ItemKey[]): ItemPaths[] {
  for (const collection of plan.collections) {
    const index = collection.kind === 'list' ? /^\d+/.exec(variable.slice(collection.prefix.length))?.[0] : undefined;
    const [part, key] = keys[0] ?? [index, index];
    const item = part === undefined || key === undefined ? undefined : collection.item(part, key);
    if (!item || !variable.startsWith(item.prefix)) continue;
    return [[collection.path, item.path], ...itemsOfUnknown(item, variable, keys.slice(1))];
  }
  return [];
}

function declares(member: Field | Section | Collection, path: string): boolean {
  if (member.path === path) return true;
  if (member.kind === 'field' || !path.startsWith(`${member.path}.`)) return false;
  if (member.kind === 'section') return member.members.some((inner) => declares(inner, path));
  const [key = '', ...rest] = path.slice(member.path.length + 1).split('.');
  const isKey = member.kind === 'map' || /^\d+$/.test(key);
  return isKey && declares(member.template, [member.template.path, ...rest].join('.'));
}
