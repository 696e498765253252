import { itemPart } from '../../names/names';
import type { Collection, Field, Member, Plan, Section } from '../declare/plan';
import type { Items } from './layer';

/** The items that a value is in, outermost first: the part in their variables, and the key in their paths. */
type ItemKeys = readonly (readonly [part: string, key: string])[];

/** All that differs between one kind of nested data and another. */
export interface Walker<Data> {
  /** A section's data by property, or a collection's by key. `undefined` when there is none to go into. */
  parts(member: Section | Collection, data: Data): Iterable<readonly [key: string, data: Data]> | undefined;
  field(field: Field, data: Data, within: ItemKeys): void;
  /** A key names no property, or cannot name an item. `words` follow its path. */
  badKey(owner: Section | Collection, key: string, words: string, data: Data): void;
}

/** Lays nested data against a plan, and returns the items that it holds. */
export function walkData<Data>(plan: Plan, root: Data, walker: Walker<Data>): Items {
  const items: Items = new Map();

  function walk(member: Member, data: Data, within: ItemKeys): void {
    if (member.kind === 'field') return walker.field(member, data, within);
    const parts = walker.parts(member, data);
    if (!parts) return;
    if (member.kind === 'section') walkSection(member, parts, within);
    else walkItems(member, parts, within);
  }

  function walkSection(section: Section, parts: Iterable<readonly [string, Data]>, within: ItemKeys): void {
    const members = new Map(section.members.map((member) => [member.key, member]));
    for (const [key, data] of parts) {
      const member = members.get(key);
      if (member) walk(member, data, within);
      else walker.badKey(section, key, `is not a field of ${section.shape.type.name}`, data);
    }
  }

  function walkItems(collection: Collection, parts: Iterable<readonly [string, Data]>, within: ItemKeys): void {
    const known = items.get(collection.prefix) ?? new Map<string, string>();
    items.set(collection.prefix, known);
    for (const [key, data] of parts) {
      const part = itemPart(key);
      const twin = known.get(part);
      if (key === '') walker.badKey(collection, key, 'has an empty key', data);
      else if (twin === key) walker.badKey(collection, key, 'is set twice', data);
      else if (twin !== undefined)
        walker.badKey(collection, key, `would have the same variables as the key "${twin}"`, data);
      else {
        known.set(part, key);
        walk(collection.item(part, key), data, [...within, [part, key]]);
      }
    }
  }

  walk(plan, root, []);
  return items;
}
