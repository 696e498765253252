import type { Collection, Member, Section } from '../core/index';
import type { Tree, TreeEntry, TreeMap } from '../formats/tree';
import { looseName } from '../names/names';

/** Each dot of a key is tried as the end of a name, so a key past these is taken whole. */
const MAX_DOTTED_LENGTH = 256;
const MAX_DOTS = 16;

/** The maps that the dots of a key stand for. */
const implied = new WeakSet<Tree>();
const indexes = new WeakMap<Section['shape'], Map<string, number>>();

/** The member that a key names, in camel, snake or kebab case. */
export function memberFor({ shape, members }: Section, key: string): Member | undefined {
  let index = indexes.get(shape);
  if (!index) {
    const loose = members.map((member, at) => [` ${looseName(member.key)}`, at] as const);
    indexes.set(shape, (index = new Map([...loose, ...members.map((member, at) => [`=${member.key}`, at] as const)])));
  }
  return members[index.get(`=${key}`) ?? index.get(` ${looseName(key)}`) ?? -1];
}

/** A map's entries, with `db.host: x` as `db: { host: x }`, and joined with the other keys of `db`. */
export function nestedEntries(owner: Section | Collection, { entries }: TreeMap): TreeEntry[] {
  const result: TreeEntry[] = [];
  const groups = new Map<Member | string, { readonly at: number; readonly entries: TreeEntry[] }>();
  for (const entry of entries) {
    const [key, value, line] = nest(owner, entry);
    const id = (owner.kind === 'section' && memberFor(owner, key)) || key;
    const group = groups.get(id);
    const [firstKey = key, first, firstLine] = (group && result[group.at]) ?? [];
    if (value.kind === 'map' && group && first && (implied.has(first) || implied.has(value))) {
      for (const inner of value.entries) group.entries.push(inner);
      result[group.at] = [firstKey, mapOf(group.entries, implied.has(first) && implied.has(value)), firstLine];
    } else {
      if (value.kind === 'map' && !group) groups.set(id, { at: result.length, entries: [...value.entries] });
      result.push([key, value, line]);
    }
  }
  return result;
}

function nest(owner: Section | Collection, entry: TreeEntry): TreeEntry {
  const [key, value, line] = entry;
  // The key of an item may hold dots of its own, as in `example.com: { port: 80 }`.
  const mayBeItem = value.kind === 'map' || value.kind === 'null';
  const dots = key.length > MAX_DOTTED_LENGTH ? 0 : key.split('.').length - 1;
  if ((mayBeItem && owner.kind !== 'section') || dots === 0 || dots > MAX_DOTS) return entry;
  const [first = key, ...inner] = stepsOf(owner, key, mayBeItem);
  return [first, inner.reduceRight<Tree>((tree, step) => mapOf([[step, tree, line]], true), value), line];
}

/** Cuts a key at the dots where the class has a section or an item. */
function stepsOf(owner: Section | Collection, key: string, mayBeItem: boolean): string[] {
  if (owner.kind === 'section' && memberFor(owner, key)) return [key];
  for (let dot = key.indexOf('.'); dot > 0; dot = key.indexOf('.', dot + 1)) {
    const [head, rest] = [key.slice(0, dot), key.slice(dot + 1)];
    if (owner.kind === 'section') {
      const member = memberFor(owner, head);
      if (member?.kind !== 'section' && member?.kind !== 'map') continue;
      const steps = stepsOf(member, rest, mayBeItem);
      // A single value under a map, with a key that ends in no field, is a misspelt key and not an item.
      if (member.kind === 'section' || mayBeItem || steps.length > 1) return [head, ...steps];
    } else {
      const steps = stepsOf(owner.template, rest, mayBeItem);
      if (memberFor(owner.template, steps[0] as string)) return [head, ...steps];
    }
  }
  return [key];
}

function mapOf(entries: TreeEntry[], isImplied: boolean): TreeMap {
  const map: TreeMap = { kind: 'map', entries };
  if (isImplied) implied.add(map);
  return map;
}
