import { walkData, type Collection, type Field, type Plan } from '../../core/index';
import { isPlainObject } from '../../formats/plain-data';
import { joinPath } from '../../names/names';
import { Edit } from './edit';
import { removeUnder } from './remove-values';
import type { StoredValue, Values } from './revisions';
import { placeValues } from './stored-layer';

/** Writes typed values. A section or a map of sections is merged into what is stored, and a list replaces it. */
export function setValues(plan: Plan, before: Values, patch: unknown): Edit {
  const edit = new Edit(before);
  let given = 0;

  function writeField(field: Field, value: unknown, keys: StoredValue['items']): void {
    if (value === undefined) return;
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

  function* itemsOf(collection: Collection, value: object): Generator<[string, unknown]> {
    if (Array.isArray(value)) {
      removeUnder(plan, edit, collection.path);
      edit.lengths.set(collection.path, value.length);
    }
    for (const [key, inner] of Object.entries(value)) {
      const count = given + edit.findings.length;
      yield [key, inner ?? null];
      if (given + edit.findings.length > count) continue;
      edit.reject(
        'invalid',
        { path: joinPath(collection.path, key) },
        'has no value, and an item is stored only through its values',
      );
    }
  }

  walkData<unknown>(plan, patch ?? null, {
    parts(member, value) {
      if (value === undefined) return undefined;
      if (member.kind === 'section') {
        if (isPlainObject(value) || value instanceof member.shape.type) return Object.entries(value);
      } else if (member.kind === 'list' ? Array.isArray(value) : isPlainObject(value))
        return itemsOf(member, value as object);
      edit.reject(
        'invalid',
        { path: member.path },
        `must be ${member.kind === 'list' ? 'an array' : 'a plain object'}`,
      );
      return undefined;
    },
    field: writeField,
    badKey: ({ kind, path }, key, words) =>
      edit.reject(kind === 'section' ? 'unknown' : 'invalid', { path: joinPath(path, key) }, words),
  });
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
    if (!field && plan.find(name))
      edit.reject('invalid', { variable: name }, 'names a file, and the store opens none. Store the value itself');
    else if (!field) edit.reject('unknown', { variable: name }, `is not a variable of ${plan.shape.type.name}`);
    else if (edit.written.has(field.variable)) edit.refuse(field, 'is given twice, under two of its names');
    else edit.write(field, field.variable, value);
  }
  return edit;
}

/** A written value also goes under the name that it has from another `separator`, which a part of the fleet may still read. */
export function keepSpellingsInStep(plan: Plan, edit: Edit): void {
  for (const [variable, { name, respelled }] of placeValues(plan, edit.values).places)
    if (respelled && edit.written.has(name)) edit.values.set(variable, edit.values.get(name) as StoredValue);
}

/** Writes the values of an earlier revision in place of all others. */
export function restoreValues(plan: Plan, before: Values, values: Values, id: number): Edit {
  const edit = new Edit(values, id);
  for (const [variable, { field }] of placeValues(plan, values).places) {
    const value = values.get(variable) as StoredValue;
    // A field that has become a secret since need not block every rollback while its value stays.
    if (!field.secret || before.get(variable)?.text !== value.text) edit.write(field, variable, value);
  }
  return edit;
}
