import { joinPath, variableName } from '../../names/names';
import { ConfigDefinitionError } from '../issues/errors';
import { isSameType } from '../read/reader';
import { noting, throwMistakes } from './mistakes';
import type { ConfigClass, NamingOptions } from './options';
import {
  findField,
  findItem,
  rootOf,
  sectionAt,
  type Collection,
  type Field,
  type Member,
  type Plan,
  type Section,
} from './plan';
import { shapeOf, type FieldShape, type SectionShape, type Shape } from './shape';

type Naming = (property: string) => string;

type Draft = { -readonly [Key in keyof Field]: Field[Key] };

interface Place {
  readonly path: string;
  readonly prefix: string;
  readonly naming: Naming;
  readonly separator: string;
  readonly stageVariable: string;
  readonly lenient: boolean;
  readonly fromFile: boolean;
  readonly mayBeExcused: boolean;
  readonly parents: readonly ConfigClass[];
}

const NO_NAMES: readonly string[] = [];

const plans = new WeakMap<ConfigClass, WeakMap<Naming, Map<string, Plan>>>();
/** The plans of the classes that `sectionOf` made, by the plan that has their section. */
const sectionPlans = new WeakMap<Plan, WeakMap<ConfigClass, Plan>>();
/** Where each section outside a list or a map was bound, for `sectionPlan`. */
const places = new WeakMap<Section, Place>();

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
  const { within } = shape.options;
  if (within) return sectionPlan(shape, planOf(within.root, options), within.path);
  const start = rootPlace(shape, options);
  let byNaming = plans.get(type);
  if (!byNaming) plans.set(type, (byNaming = new WeakMap()));
  let byPrefix = byNaming.get(start.naming);
  if (!byPrefix) byNaming.set(start.naming, (byPrefix = new Map<string, Plan>()));
  const id = `${start.prefix}=${start.separator}=${start.stageVariable}`;
  let plan = byPrefix.get(id);
  if (!plan) byPrefix.set(id, (plan = checkedPlan(shape, start, undefined)));
  return plan;
}

function rootPlace({ options: own }: Shape, options: NamingOptions): Place {
  const stageVariable: unknown = options.stageVariable ?? own.stageVariable ?? 'NODE_ENV';
  if (typeof stageVariable !== 'string' || !isVariableName(stageVariable)) {
    throw new ConfigDefinitionError(
      'The stageVariable option',
      'is not the name of a variable',
      "give a name such as 'APP_ENV'.",
    );
  }
  return {
    path: '',
    prefix: options.prefix ?? own.prefix ?? '',
    naming: options.naming ?? own.naming ?? variableName,
    separator: options.separator ?? own.separator ?? '_',
    stageVariable,
    lenient: own.lenient ?? false,
    fromFile: own.fromFile ?? false,
    mayBeExcused: false,
    parents: [],
  };
}

/** The plan of a class that `sectionOf` made. It starts at the place that the section has in its root. */
function sectionPlan(shape: Shape, outer: Plan, path: string): Plan {
  let byType = sectionPlans.get(outer);
  if (!byType) sectionPlans.set(outer, (byType = new WeakMap()));
  let plan = byType.get(shape.type);
  if (plan) return plan;
  const section = sectionAt(outer, path.split('.'));
  const start = { ...(places.get(section) as Place), path: '', mayBeExcused: false };
  const within = { root: rootOf(outer), path: joinPath(outer.within?.path ?? '', path) };
  byType.set(shape.type, (plan = checkedPlan(shape, start, within)));
  return plan;
}

/** @throws ConfigDefinitionError with the mistakes of every class in the plan. */
function checkedPlan(shape: Shape, start: Place, within: Plan['within']): Plan {
  const mistakes: ConfigDefinitionError[] = [];
  const plan = bindPlan(shape, start, mistakes, within);
  throwMistakes(mistakes, shape.type.name);
  return plan;
}

/** A member that has a mistake is left out, and the mistake is added to `mistakes`. */
function bindPlan(root: Shape, start: Place, mistakes: ConfigDefinitionError[], within?: Plan['within']): Plan {
  const fields: Draft[] = [];
  const collections: Collection[] = [];

  function bindMember(member: FieldShape | SectionShape, owner: Shape, place: Place): Member {
    if (member.kind === 'field') {
      const field = bindField(member, place, start.path !== '');
      fields.push(field);
      return field;
    }
    const inner = enter(member, { ...place, parents: [...place.parents, owner.type] });
    if (!member.options.each) return bindSection(shapeOf(member.type), member, inner);
    const collection = bindCollection(member, member.options.each, inner, mistakes);
    collections.push(collection);
    return collection;
  }

  function bindSection(shape: Shape, nested: SectionShape | undefined, place: Place): Section {
    for (const mistake of shape.mistakes) mistakes.push(mistake);
    const members = shape.members
      .map((member) => noting(mistakes, () => bindMember(member, shape, place)))
      .filter((member) => member !== undefined);
    const { path, prefix, mayBeExcused } = place;
    const section: Section = {
      kind: 'section',
      key: nested?.key ?? '',
      shape,
      nested,
      path,
      prefix,
      mayBeExcused,
      members,
    };
    if (start.path === '') places.set(section, place);
    return section;
  }

  const section = bindSection(root, undefined, start);
  // What another section keeps secret is a secret here too.
  if (within) for (const field of fields) field.secret ||= within.root.byName.get(field.variable)?.secret === true;
  const byName = indexNames(fields, mistakes);
  fields.forEach(Object.freeze);
  const plan: Plan = Object.freeze({
    ...section,
    fields,
    collections,
    stageVariable: start.stageVariable,
    within,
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
    stageVariable: outer.stageVariable,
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
    if (typeof short === 'string' && short !== '' && isVariableName(long)) return long;
    throw new ConfigDefinitionError(
      shape.place,
      `has the variable name "${long}"`,
      'use a name with no spaces and no "=".',
    );
  };
  const variable = full(name);
  const isStage = variable === 'NODE_ENV' || variable === place.stageVariable;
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
    shared: isStage || (absolute && inItem) || shape.options.ambient === true,
    fromFile: shape.options.fromFile ?? place.fromFile,
    // A misspelt stage would also choose the wrong files and defaults.
    lenient: shape.options.lenient ?? (place.lenient && !isStage),
    mayBeExcused: place.mayBeExcused || hasValidateIf(shape),
  };
}

function isVariableName(name: string): boolean {
  return name !== '' && !name.includes(' ') && !name.includes('=');
}

function hasValidateIf({ rules }: FieldShape | SectionShape): boolean {
  return Boolean(rules?.conditions.length);
}

function bindCollection(
  nested: SectionShape,
  kind: Collection['kind'],
  place: Place,
  mistakes: ConfigDefinitionError[],
): Collection {
  const items = new Map<string, Plan>();
  const shape = shapeOf(nested.type);
  function placeOf(part: string, key: string): Place {
    return { ...place, path: joinPath(place.path, key), prefix: place.prefix + part + place.separator };
  }
  function item(part: string, key: string): Plan {
    const id = `${part}=${key}`;
    let plan = items.get(id);
    if (!plan) {
      plan = checkedPlan(shape, placeOf(part, key), undefined);
      // Keys come from outside, and a watcher loads for ever.
      if (items.size * Math.max(5, plan.fields.length) > 50_000) items.clear();
      items.set(id, plan);
    }
    return plan;
  }
  const template = bindPlan(shape, kind === 'list' ? placeOf('<N>', '<n>') : placeOf('<KEY>', '<key>'), mistakes);
  const { path, prefix, separator, mayBeExcused } = place;
  const partOf: Collection['partOf'] = (name, known) => findItem(collection, name, known)?.part;
  const collection = { kind, key: nested.key, nested, path, prefix, separator, mayBeExcused, template, item, partOf };
  return collection;
}

function indexNames(fields: readonly Draft[], mistakes: ConfigDefinitionError[]): Map<string, Field> {
  const byName = new Map<string, Draft>();
  for (const field of fields) {
    const other = byName.get(field.variable);
    if (other && field.options.ambient) continue;
    if (!other || other.options.ambient) byName.set(field.variable, field);
    else if (isSameType(other.reader, field.reader)) other.shared = field.shared = true;
    else {
      mistakes.push(
        new ConfigDefinitionError(
          field.place,
          `(${field.path}) reads ${field.variable} as ${field.reader.name}, but ${other.place} (${other.path}) reads it as ${other.reader.name}`,
          "give both the same type, or give one another name or prefix, as in @EnvVar('OTHER_NAME').",
        ),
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
