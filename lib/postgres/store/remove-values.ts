import type { Collection, Field, Plan, Section } from '../../internal';
import { Edit } from './edit';
import type { Values } from './revisions';
import { placeValues } from './stored-layer';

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
  const { places } = placeValues(plan, new Map(names.map((name) => [name, { text: '', items: [] }])));
  for (const name of names) {
    const field = places.get(name)?.field;
    if (!field && !before.has(name))
      edit.reject('unknown', { variable: name }, `is not stored, and is not a variable of ${plan.shape.type.name}`);
    for (const other of field?.variable === name ? field.names : [name]) edit.values.delete(other);
  }
  return edit;
}

/** Removes what is stored at or below a path, and says whether there was any. */
export function removeUnder(plan: Plan, edit: Edit, path: string): boolean {
  const { size } = edit.values;
  for (const [variable, { field }] of placeValues(plan, edit.values).places) {
    if (field.path === path || field.path.startsWith(`${path}.`)) edit.values.delete(variable);
  }
  return edit.values.size < size;
}

function declares(member: Field | Section | Collection, path: string): boolean {
  if (member.path === path) return true;
  if (member.kind === 'field' || !path.startsWith(`${member.path}.`)) return false;
  if (member.kind === 'section') return member.members.some((inner) => declares(inner, path));
  const [key = '', ...rest] = path.slice(member.path.length + 1).split('.');
  const isKey = member.kind === 'map' || /^\d+$/.test(key);
  return isKey && declares(member.template, [member.template.path, ...rest].join('.'));
}
