import type { Collection, Items, Layer, Member, Section } from '../core/index';

/** What a file takes away from the config files before it: a whole member, or one item of a map. */
export type Removal = readonly [member: Section | Collection, part?: string];

/** A config file's layer without the values and the items that a later file removes. */
export function without(layer: Layer, removals: readonly Removal[]): Layer {
  if (removals.length === 0) return layer;
  const hidden = new Set<string>();
  const items: Items = new Map([...(layer.items ?? [])].map(([prefix, keys]) => [prefix, new Map(keys)]));

  function hide(member: Member, onlyPart?: string): void {
    if (member.kind === 'field') {
      if (!member.shared) hidden.add(member.variable);
    } else if (member.kind === 'section') for (const inner of member.members) hide(inner);
    else {
      const keys = items.get(member.prefix);
      for (const part of onlyPart === undefined ? (keys?.keys() ?? []) : [onlyPart]) {
        const key = keys?.get(part);
        if (key !== undefined) hide(member.item(part, key));
      }
      if (onlyPart === undefined) items.delete(member.prefix);
      else keys?.delete(onlyPart);
    }
  }

  for (const [member, part] of removals) hide(member, part);
  return { ...layer, items, get: (name) => (hidden.has(name) ? undefined : layer.get(name)) };
}
