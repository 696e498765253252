import type { FieldShape, SectionShape, Shape } from './shape';

const MAX_KEY_LENGTH = 128;

/** A field at its place in the root class, with its full names. */
export interface Field extends FieldShape {
  readonly path: string;
  readonly variable: string;
  /** The variable without any prefix. */
  readonly shortName: string;
  /** The variable, its aliases and its deprecated names, in the order in which they are tried. */
  readonly names: readonly string[];
  readonly deprecatedNames: readonly string[];
  /** Something else reads the same variable, so its presence says nothing about this field's section. */
  readonly shared: boolean;
  /** `NAME_FILE` may name a file that holds the value. Every secret has this. */
  readonly fromFile: boolean;
  /** Its own option, or else that of the nearest class around it. */
  readonly lenient: boolean;
  /** A `@ValidateIf` on it, or on a section around it, may excuse a missing value. */
  readonly mayBeExcused: boolean;
}

export interface Section {
  readonly kind: 'section';
  /** Its property. It is empty on the root and on an item of a collection. */
  readonly key: string;
  readonly shape: Shape;
  /** Absent on the root and on an item of a collection. */
  readonly nested: SectionShape | undefined;
  readonly path: string;
  readonly prefix: string;
  /** As on a field. */
  readonly mayBeExcused: boolean;
  readonly members: readonly Member[];
}

/** A list or a map of sections. Its items are known only when the sources are. */
export interface Collection {
  readonly kind: 'list' | 'map';
  readonly key: string;
  readonly nested: SectionShape;
  readonly path: string;
  readonly prefix: string;
  /** As on a field. */
  readonly mayBeExcused: boolean;
  /** Follows an item's index or key in its variables. */
  readonly separator: string;
  /** An item with a placeholder for its key, as in `SERVERS_<N>_HOST`. */
  readonly template: Plan;
  /** The item with `part` in its variables and `key` in its paths. */
  item(part: string, key: string): Plan;
  /** The part of a variable that says which item it belongs to, such as `EU` in `SERVERS_EU_HOST`. */
  partOf(name: string, known?: ReadonlyMap<string, unknown>): string | undefined;
}

/** The root or an item of a collection, with an index of what it holds outside its own collections. */
export interface Plan extends Section {
  readonly fields: readonly Field[];
  readonly collections: readonly Collection[];
  /** `NODE_ENV`, or what the option `stageVariable` names. */
  readonly stageVariable: string;
  /** For a class that `sectionOf` made: the plan of the whole config, and the section's path in it. */
  readonly within: { readonly root: Plan; readonly path: string } | undefined;
  /** By every name that a field reads, `NAME_FILE` included. */
  readonly byName: ReadonlyMap<string, Field>;
  /** The field that reads a name. For an item of a collection, it is the field of the template. */
  find(name: string): Field | undefined;
}

export type Member = Field | Section | Collection;

/** The plan of the whole config. That is the plan itself, unless `sectionOf` made its class. */
export function rootOf(plan: Plan): Plan {
  return plan.within?.root ?? plan;
}

/** The section that these properties lead to. The caller knows that there is one. */
export function sectionAt(outer: Section, keys: readonly string[]): Section {
  return keys.reduce((parent, key) => parent.members.find((member) => member.key === key) as Section, outer);
}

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
