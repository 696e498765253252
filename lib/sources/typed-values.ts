import { joinPath, type Collection, type Field, type Plan, type Section } from '../declare/plan';
import { variableName } from '../declare/variable-name';
import type { Finding } from '../issues/finding';
import { describeValue } from '../read/reader';
import { layerSource, mapLayer, type Entry, type Items, type Layer, type LayerSource } from './layer';

/** A source of typed values such as `{ db: { host: 'x' } }`, checked as defaults are. `undefined` stands for no value. */
export function typedValues(nested: unknown, origin: string): LayerSource {
  return layerSource(origin, ({ plan }) => [typedLayer(plan, nested, origin)]);
}

function typedLayer(plan: Plan, nested: unknown, origin: string): Layer {
  const entries = new Map<string, Entry>();
  const items: Items = new Map();
  const findings: Finding[] = [];
  const invalid = (path: string, words: string): void => {
    findings.push({ kind: 'invalid', path, origin, say: () => `${path || 'The value'} (${origin}) ${words}` });
  };

  function walk(member: Field | Section | Collection, value: unknown): void {
    if (value === undefined) return;
    if (member.kind === 'field') entries.set(member.variable, { text: describeValue(value), origin, typed: { value } });
    else if (typeof value !== 'object' || value === null || Array.isArray(value) !== (member.kind === 'list')) {
      invalid(member.path, `must be ${member.kind === 'list' ? 'an array' : 'an object'}`);
    } else if (member.kind === 'section') {
      const members = new Map(member.members.map((inner) => [memberKey(inner), inner]));
      for (const [key, item] of Object.entries(value)) {
        const inner = members.get(key);
        if (inner) walk(inner, item);
        else invalid(joinPath(member.path, key), `is not a field of ${member.shape.type.name}`);
      }
    } else {
      for (const [key, item] of Object.entries(value)) {
        const added = addItem(items, member, key);
        if (typeof added === 'string') invalid(joinPath(member.path, key), added);
        else walk(added, item);
      }
    }
  }

  walk(plan, nested);
  return mapLayer(entries, { items, findings, names: () => [] });
}

/** Records the item with this key, and returns its plan, or why it cannot have one. */
export function addItem(items: Items, collection: Collection, key: string): Plan | string {
  const part = variableName(key).replace(/[^\w\xc0-\u1fff\u3040-\ufefe]/g, '_');
  const known = items.get(collection.prefix) ?? new Map<string, string>();
  items.set(collection.prefix, known);
  if (key === '') return 'has an empty key';
  if (known.has(part)) return `would have the same variables as the key "${known.get(part) as string}"`;
  known.set(part, key);
  return collection.item(part, key);
}

export function memberKey(member: Field | Section | Collection): string {
  return member.kind === 'field' ? member.key : (member.nested?.key ?? '');
}
