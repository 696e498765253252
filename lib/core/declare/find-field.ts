import type { Collection, Field, Plan } from './plan';

const MAX_KEY_LENGTH = 128;

/** The field that reads a name. For an item of a collection, it is the field of the template. */
export function findField(plan: Plan, name: string): Field | undefined {
  let field = plan.byName.get(name);
  for (const collection of plan.collections) {
    field ??= findItem(collection, name)?.field ?? findField(collection.template, name);
  }
  return field;
}

/** The same over several classes that read the same sources. A secret field is preferred. */
export function findFieldIn(plans: readonly Plan[], name: string): Field | undefined {
  let found: Field | undefined;
  for (const plan of plans) if (!found?.secret) found = findField(plan, name) ?? found;
  return found;
}

/**
 * The part of a name that says which item it belongs to, such as `EU_WEST` in `SERVERS_EU_WEST_HOST`.
 * It is the shortest one that leaves a name that the item's class declares, unless a `known` one does.
 */
export function findItem(
  collection: Collection,
  name: string,
  known?: ReadonlyMap<string, unknown>,
): { part: string; field: Field } | undefined {
  const { prefix, separator, template } = collection;
  if (!name.startsWith(prefix)) return undefined;
  let shortest: { part: string; field: Field } | undefined;
  for (let end = name.indexOf(separator, prefix.length + 1); end > 0; end = name.indexOf(separator, end + 1)) {
    const part = name.slice(prefix.length, end);
    if (part.length > MAX_KEY_LENGTH || (collection.kind === 'list' && !/^(?:0|[1-9]\d*)$/.test(part))) break;
    const field = findField(template, template.prefix + name.slice(end + separator.length));
    if (field && (!known || known.has(part))) return { part, field };
    shortest ??= field && { part, field };
  }
  return shortest;
}
