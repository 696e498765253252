import { joinPath, variableName } from '../../names/names';
import { ConfigDefinitionError } from '../issues/errors';
import { isSameType } from '../read/reader';
import type { ConfigClass, NamingOptions } from './options';
import { findField, findItem, type Collection, type Field, type Plan, type Section } from './plan';
import { shapeOf, type FieldShape, type SectionShape, type Shape } from './shape';

type Naming = (property: string) => string;

type Draft = { -readonly [Key in keyof Field]: Field[Key] };

interface Place {
  readonly path: string;
  readonly prefix: string;
  readonly naming: Naming;
  readonly separator: string;
  readonly lenient: boolean;
  readonly fromFile: boolean;
  readonly mayBeExcused: boolean;
  readonly parents: readonly ConfigClass[];
}

const NO_NAMES: readonly string[] = [];

const plans = new WeakMap<ConfigClass, WeakMap<Naming, Map<string, Plan>>>();

/** Everything that loading, help and generators know about a class. It is made once. */
export function planOf(type: ConfigClass, options: NamingOptions = {}): Plan {
  if (typeof type !== 'function') {
    throw new ConfigDefinitionError(
      'The config class',
      `is of type ${typeof type}`,
      'pass the class itself, and check for an import cycle.',
    );
  }
  const shape = shapeOf(type);
  const prefix = options.prefix ?? shape.options.prefix ?? '';
  const naming = options.naming ?? shape.options.naming ?? variableName;
  const separator = options.separator ?? shape.options.separator ?? '_';
  const { lenient = false, fromFile = false } = shape.options;
  let byNaming = plans.get(type);
  if (!byNaming) plans.set(type, (byNaming = new WeakMap()));
  let byPrefix = byNaming.get(naming);
  if (!byPrefix) byNaming.set(naming, (byPrefix = new Map<string, Plan>()));
  const id = `${prefix}=${separator}`;
  let plan = byPrefix.get(id);
  if (!plan) {
    plan = bindPlan(shape, {
      path: '',
      prefix,
      naming,
      separator,
      lenient,
      fromFile,
      mayBeExcused: false,
      parents: [],
    });
    byPrefix.set(id, plan);
  }
  return plan;
}

function bindPlan(root: Shape, start: Place): Plan {
  const fields: Draft[] = [];
  const collections: Collection[] = [];

  function bind(shape: Shape, nested: SectionShape | undefined, place: Place): Section {
    const members = shape.members.map((member) => {
      if (member.kind === 'field') {
        const field = bindField(member, place, start.path !== '');
        fields.push(field);
        return field;
      }
      const inner = enter(member, { ...place, parents: [...place.parents, shape.type] });
      if (!member.options.each) return bind(shapeOf(member.type), member, inner);
      const collection = bindCollection(member, member.options.each, inner);
      collections.push(collection);
      return collection;
    });
    const { path, prefix, mayBeExcused } = place;
    return { kind: 'section', key: nested?.key ?? '', shape, nested, path, prefix, mayBeExcused, members };
  }

  const section = bind(root, undefined, start);
  const byName = indexNames(fields);
  fields.forEach(Object.freeze);
  const plan: Plan = Object.freeze({
    ...section,
    fields,
    collections,
    byName,
    find: (name: string) => findField(plan, name),
  });
  return plan;
}

function enter(member: SectionShape, outer: Place): Place {
  if (outer.parents.includes(member.type)) {
    throw new ConfigDefinitionError(
      member.place,
      `makes ${member.type.name} contain itself`,
      'remove this @Nested, or give it a class that does not lead back here.',
    );
  }
  const { options } = shapeOf(member.type);
  const { separator = outer.separator } = options;
  if (!separator) {
    throw new ConfigDefinitionError('The separator option', 'is empty', "leave it out, or give one such as '__'.");
  }
  return {
    path: joinPath(outer.path, member.key),
    prefix: outer.prefix + (member.options.prefix ?? options.prefix ?? outer.naming(member.key) + separator),
    naming: options.naming ?? outer.naming,
    separator,
    lenient: options.lenient ?? outer.lenient,
    fromFile: options.fromFile ?? outer.fromFile,
    mayBeExcused: outer.mayBeExcused || hasValidateIf(member),
    parents: outer.parents,
  };
}

function bindField(shape: FieldShape, place: Place, inItem: boolean): Draft {
  const { name = place.naming(shape.key), aliases = [], deprecatedNames = [], absolute = false } = shape.options;
  const full = (short: string): string => {
    const long = absolute ? short : place.prefix + short;
    if (typeof short === 'string' && short !== '' && !long.includes(' ') && !long.includes('=')) return long;
    throw new ConfigDefinitionError(
      shape.place,
      `has the variable name "${long}"`,
      'use a name with no spaces and no "=".',
    );
  };
  const variable = full(name);
  const deprecated = deprecatedNames.length > 0 ? deprecatedNames.map(full) : NO_NAMES;
  // A load may hold one of these for each field of 10,000 items. A literal is smaller and faster than a copy of `shape`.
  return {
    kind: 'field',
    key: shape.key,
    place: shape.place,
    optional: shape.optional,
    rules: shape.rules,
    options: shape.options,
    reader: shape.reader,
    defaults: shape.defaults,
    secret: shape.secret,
    unset: shape.unset,
    path: joinPath(place.path, shape.key),
    variable,
    shortName: name,
    names: [variable].concat(aliases.map(full), deprecated),
    deprecatedNames: deprecated,
    shared: variable === 'NODE_ENV' || (absolute && inItem) || shape.options.ambient === true,
    fromFile: shape.options.fromFile ?? place.fromFile,
    // A misspelt stage would also choose the wrong files and defaults.
    lenient: shape.options.lenient ?? (place.lenient && variable !== 'NODE_ENV'),
    mayBeExcused: place.mayBeExcused || hasValidateIf(shape),
  };
}

function hasValidateIf({ rules }: FieldShape | SectionShape): boolean {
  return Boolean(rules?.conditions.length);
}

function bindCollection(nested: SectionShape, kind: Collection['kind'], place: Place): Collection {
  const items = new Map<string, Plan>();
  function item(part: string, key: string): Plan {
    const id = `${part}=${key}`;
    let plan = items.get(id);
    if (!plan) {
      plan = bindPlan(shapeOf(nested.type), {
        ...place,
        path: joinPath(place.path, key),
        prefix: place.prefix + part + place.separator,
      });
      // Keys come from outside, and a watcher loads for ever.
      if (items.size * Math.max(5, plan.fields.length) > 50_000) items.clear();
      items.set(id, plan);
    }
    return plan;
  }
  const template = kind === 'list' ? item('<N>', '<n>') : item('<KEY>', '<key>');
  const { path, prefix, separator, mayBeExcused } = place;
  const partOf: Collection['partOf'] = (name, known) => findItem(collection, name, known)?.part;
  const collection = { kind, key: nested.key, nested, path, prefix, separator, mayBeExcused, template, item, partOf };
  return collection;
}

function indexNames(fields: readonly Draft[]): Map<string, Field> {
  const byName = new Map<string, Draft>();
  for (const field of fields) {
    const other = byName.get(field.variable);
    if (other && field.options.ambient) continue;
    if (!other || other.options.ambient) byName.set(field.variable, field);
    else if (isSameType(other.reader, field.reader)) other.shared = field.shared = true;
    else {
      throw new ConfigDefinitionError(
        field.place,
        `(${field.path}) reads ${field.variable} as ${field.reader.name}, but ${other.place} (${other.path}) reads it as ${other.reader.name}`,
        "give both the same type, or give one another name or prefix, as in @EnvVar('OTHER_NAME').",
      );
    }
  }
  // A variable that one field keeps secret is not for another to show.
  const secretNames = new Set(fields.flatMap((field) => (field.secret ? field.names : [])));
  for (const field of fields) {
    field.secret ||= field.names.some((name) => secretNames.has(name));
    field.fromFile ||= field.secret;
    for (const name of field.names) if (!byName.has(name)) byName.set(name, field);
  }
  for (const field of fields.filter(({ fromFile }) => fromFile)) {
    for (const name of field.names) if (!byName.has(`${name}_FILE`)) byName.set(`${name}_FILE`, field);
  }
  return byName;
}
