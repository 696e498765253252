import {
  addItem,
  isPlainObject,
  joinPath,
  memberKey,
  type Collection,
  type Field,
  type Items,
  type Plan,
  type Section,
} from '../../internal';
import { Edit } from './edit';
import { removeUnder } from './remove-values';
import type { ItemKey, StoredValue, Values } from './revisions';
import { placeValues } from './stored-layer';

/** Writes typed values. A section or a map of sections is merged into what is stored, and a list replaces it. */
export function setValues(plan: Plan, before: Values, patch: unknown): Edit {
  const edit = new Edit(before);
  const items: Items = new Map();
  let given = 0;

  function writeField(field: Field, value: unknown, keys: readonly ItemKey[]): void {
    given++;
    let text: unknown = '';
    try {
      if (!field.secret) text = field.reader.format(value);
    } catch {
      text = undefined;
    }
    // A key keeps its stored spelling, so that another one is refused, and does not rename the item.
    const stored = edit.values.get(field.variable)?.items;
    const spelled = stored?.length ? stored : keys;
    if (typeof text !== 'string') edit.refuse(field, `is not of the field's type. Expected ${field.reader.expects}`);
    else if (edit.write(field, field.variable, { text, items: spelled })) edit.expected.set(field, value);
  }

  function writeSection(section: Section, value: object, keys: readonly ItemKey[]): void {
    for (const [key, inner] of Object.entries(value)) {
      const member = section.members.find((candidate) => memberKey(candidate) === key);
      if (!member)
        edit.reject('unknown', { path: joinPath(section.path, key) }, `is not a field of ${section.shape.type.name}`);
      else if (inner !== undefined) write(member, inner, keys);
    }
  }

  function writeItems(collection: Collection, value: object, keys: readonly ItemKey[]): void {
    if (Array.isArray(value)) {
      removeUnder(plan, edit, collection.path);
      edit.lengths.set(collection.path, value.length);
    }
    for (const [key, inner] of Object.entries(value)) {
      const path = joinPath(collection.path, key);
      const item = addItem(items, collection, key);
      const count = given + edit.findings.length;
      if (typeof item === 'string') edit.reject('invalid', { path }, item);
      else write(item, inner, [...keys, [item.prefix.slice(collection.prefix.length, -1), key]]);
      if (given + edit.findings.length === count)
        edit.reject('invalid', { path }, 'has no value, and an item is stored only through its values');
    }
  }

  function write(member: Field | Section | Collection, value: unknown, keys: readonly ItemKey[]): void {
    if (member.kind === 'field') writeField(member, value, keys);
    else if (member.kind === 'section' && (isPlainObject(value) || value instanceof member.shape.type))
      writeSection(member, value, keys);
    else if (member.kind !== 'section' && (member.kind === 'list' ? Array.isArray(value) : isPlainObject(value)))
      writeItems(member, value as object, keys);
    else
      edit.reject(
        'invalid',
        { path: member.path },
        `must be ${member.kind === 'list' ? 'an array' : 'a plain object'}`,
      );
  }

  write(plan, patch, []);
  return edit;
}

/** Writes text by variable, as the environment gives it. Another name of a field is stored as its variable. */
export function setTexts(plan: Plan, before: Values, texts: Readonly<Record<string, string>>): Edit {
  const edit = new Edit(before);
  const given: Values = new Map(
    Object.entries(texts).map(([name, text]) => [name, { text, items: before.get(name)?.items ?? [] }]),
  );
  const { places } = placeValues(plan, given);
  for (const [name, value] of given) {
    const field = places.get(name)?.field;
    if (!field) edit.reject('unknown', { variable: name }, `is not a variable of ${plan.shape.type.name}`);
    else if (edit.written.has(field.variable)) edit.refuse(field, 'is given twice, under two of its names');
    else edit.write(field, field.variable, value);
  }
  return edit;
}

/** Writes the values of an earlier revision in place of all others. */
export function restoreValues(plan: Plan, before: Values, values: Values, id: number): Edit {
  const edit = new Edit(values, `revision ${id}`);
  for (const [variable, { field }] of placeValues(plan, values).places) {
    const value = values.get(variable) as StoredValue;
    // A field that has become a secret since need not block every rollback while its value stays.
    if (!field.secret || before.get(variable)?.text !== value.text) edit.write(field, variable, value);
  }
  return edit;
}
