import { maskUrlPasswords } from '../../masking/passwords';
import { messageOf } from '../../messages/values';
import { ConfigDefinitionError } from '../issues/errors';
import type { Reader } from '../read/reader';
import { fieldReader } from './field-reader';
import {
  emittedType,
  lineage,
  ownDeclarations,
  type ClassOptions,
  type Declaration,
  type DefaultDeclaration,
} from './metadata';
import { noting } from './mistakes';
import type { ConfigClass, NestedOptions } from './options';
import { rulesOf, ruleStorage, type Rules } from './rules';

interface Member {
  readonly key: string;
  /** `Class.property`, for definition errors. */
  readonly place: string;
  readonly optional: boolean;
  readonly rules: Rules | undefined;
}

export interface DefaultShape extends DefaultDeclaration {
  /** The value is the property's initialiser, so each load takes it from its own new instance. */
  readonly initialiser?: true;
}

export interface FieldShape extends Member {
  readonly kind: 'field';
  readonly options: NonNullable<Declaration['envVar']>;
  readonly reader: Reader<unknown>;
  /** In the order in which they are tried. */
  readonly defaults: readonly DefaultShape[];
  readonly secret: boolean;
  readonly unset: boolean;
}

export interface SectionShape extends Member {
  readonly kind: 'section';
  readonly type: ConfigClass;
  readonly options: NestedOptions;
}

/** A compiled class: its own and inherited declarations, before any prefix is known. */
export interface Shape {
  readonly type: ConfigClass;
  readonly options: ClassOptions;
  readonly members: readonly (FieldShape | SectionShape)[];
  readonly hasRules: boolean;
  /** Rules on getters and other properties that are not members. */
  readonly otherRules: ReadonlyMap<string, Rules>;
  /** The properties of a new instance that have none of our decorators, and are neither getters nor functions. */
  readonly undecorated: readonly string[];
  /** With any, `members` is not whole. `planOf` throws them, together with those of the other classes of the plan. */
  readonly mistakes: readonly ConfigDefinitionError[];
}

const shapes = new WeakMap<ConfigClass, Shape>();

export function shapeOf(type: ConfigClass): Shape {
  let shape = shapes.get(type);
  if (shape) return shape;
  shape = compile(type);
  // A mistake that comes of an import cycle may be gone at the next call.
  if (shape.mistakes.length === 0) shapes.set(type, shape);
  return shape;
}

export function instantiate(type: ConfigClass): Record<string, unknown> {
  try {
    return new type() as Record<string, unknown>;
  } catch (thrown) {
    throw new ConfigDefinitionError(
      type.name,
      `threw when it was built with no arguments: ${messageOf(thrown)}`,
      'keep the constructor and initialisers from needing arguments or loaded values. Use a getter for a derived value.',
    );
  }
}

function compile(type: ConfigClass): Shape {
  const mistakes: ConfigDefinitionError[] = [];
  let options: ClassOptions = {};
  for (const owner of lineage(type)) {
    const own = ownDeclarations(owner);
    options = { ...options, ...own.options };
    for (const { key, problem, fix } of own.mistakes ?? [])
      mistakes.push(new ConfigDefinitionError(`${owner.name}.${key}`, problem, fix));
  }
  const compiled = noting(mistakes, () => compileMembers(type, mistakes));
  const { members = [], hasRules = false, otherRules = new Map<string, Rules>(), undecorated = [] } = compiled ?? {};
  if (members.length === 0 && mistakes.length === 0)
    mistakes.push(
      new ConfigDefinitionError(type.name || 'The class', 'has no fields', 'put @EnvVar() on its properties.'),
    );
  return Object.freeze({ type, options, members: Object.freeze(members), hasRules, otherRules, undecorated, mistakes });
}

/** A member that has a mistake is left out, and the mistake is added to `mistakes`. */
function compileMembers(
  type: ConfigClass,
  mistakes: ConfigDefinitionError[],
): Pick<Shape, 'members' | 'hasRules' | 'otherRules' | 'undecorated'> {
  const sample = instantiate(type);
  const storage = ruleStorage();
  const otherRules = new Map(
    storage && rulesOf(type, storage, (owner, key) => ownDeclarations(owner).properties.has(key)),
  );
  const hasRules = otherRules.size > 0;
  const members: (FieldShape | SectionShape)[] = [];
  const declarations = mergedDeclarations(type, sample);
  for (const [key, declaration] of declarations) {
    const rules = otherRules.get(key);
    otherRules.delete(key);
    const member = noting(mistakes, () => compileMember(type, key, declaration, rules, sample[key]));
    if (member) members.push(Object.freeze(member));
  }
  for (const key of declarations.size > 0 ? (otherRules.keys() as Iterable<string | undefined>) : []) {
    // A rule on the class itself has no key, and one on a getter has it on the prototype.
    if (key === undefined || key in type.prototype) continue;
    mistakes.push(
      new ConfigDefinitionError(
        `${type.name}.${key}`,
        'has a rule, but nothing loads it',
        'add @EnvVar(), or @Nested(() => Class) for a section.',
      ),
    );
  }
  const undecorated = Object.keys(sample).filter((key) => !declarations.has(key) && holdsData(sample, key));
  return { members, hasRules, otherRules, undecorated };
}

function holdsData(instance: object, key: string): boolean {
  const descriptor = Object.getOwnPropertyDescriptor(instance, key) ?? {};
  return 'value' in descriptor && typeof descriptor.value !== 'function';
}

/** The declaration of each property, with what it inherits. `sample` is a new instance of the class. */
function mergedDeclarations(type: ConfigClass, sample: Record<string, unknown>): Map<string, Declaration> {
  const merged = new Map<string, Declaration>();
  for (const owner of lineage(type)) {
    let ownSample: Record<string, unknown> | undefined;
    for (const [key, declaration] of ownDeclarations(owner).properties) {
      const next = inherit(merged.get(key), declaration);
      // An initialiser that a subclass adds replaces the parent's @Default.
      const hasDefault = next.envVar?.defaultFrom ?? next.defaults?.length;
      if (owner !== type && hasDefault && sample[key] !== undefined) {
        if ((ownSample ??= instantiate(owner))[key] === undefined) {
          delete next.defaults;
          const envVar = { ...next.envVar };
          delete envVar.defaultFrom;
          next.envVar = envVar;
        }
      }
      merged.set(key, next);
    }
  }
  return merged;
}

function compileMember(
  owner: ConfigClass,
  key: string,
  declaration: Declaration,
  rules: Rules | undefined,
  initial: unknown,
): FieldShape | SectionShape {
  const { nested, envVar } = declaration;
  const optional =
    (nested ?? envVar)?.optional === true || rules?.optional === true || envVar?.requiredWhen !== undefined;
  const member = { key, place: `${owner.name}.${key}`, optional, rules };
  if (key in owner.prototype) {
    throw new ConfigDefinitionError(
      member.place,
      'is a method or an accessor',
      'decorate a plain property with a name of its own.',
    );
  }
  return nested ? section(member, declaration, initial) : field(member, declaration, owner, initial);
}

function inherit(parent: Declaration | undefined, own: Declaration): Declaration {
  if (parent?.nested && own.nested) return { ...own, nested: { ...parent.nested, optional: false, ...own.nested } };
  if (!parent || parent.nested || own.nested) return { ...own };
  const envVar = { ...parent.envVar };
  // A restated @EnvVar says for itself whether it is optional, as the property's type does.
  if (own.envVar) {
    delete envVar.optional;
    delete envVar.requiredWhen;
  }
  if (own.enum) delete envVar.type;
  // A default for some stages leaves the parent's in force for the others.
  const replaces = own.envVar?.defaultFrom ?? own.defaults?.some((candidate) => !candidate.in);
  if (replaces) delete envVar.defaultFrom;
  const kept = replaces ? [] : (parent.defaults ?? []);
  return { ...parent, ...own, envVar: { ...envVar, ...own.envVar }, defaults: [...(own.defaults ?? []), ...kept] };
}

function field(member: Member, declaration: Declaration, owner: ConfigClass, initial: unknown): FieldShape {
  const { envVar: options = {}, defaults: declared = [] } = declaration;
  requireFunction(member, 'requiredWhen', options.requiredWhen);
  requireFunction(member, 'defaultFrom', options.defaultFrom);
  const always = declared.filter((candidate) => !candidate.in);
  if (always.length > (options.defaultFrom ? 0 : 1)) {
    throw new ConfigDefinitionError(
      member.place,
      'has two defaults that always apply',
      "keep one, or add { in: ['test'] }.",
    );
  }
  const defaults: DefaultShape[] = declared.filter((candidate) => candidate.in).concat(always);
  if (always.length === 0 && !options.defaultFrom && initial !== undefined)
    defaults.push({ value: initial, initialiser: true });
  const { key, place, optional, rules } = member;
  return {
    kind: 'field',
    key,
    place,
    optional,
    rules,
    options: options.example === undefined ? options : { ...options, example: maskUrlPasswords(options.example) },
    reader: fieldReader(member.place, declaration, emittedType(owner, member.key), defaults),
    defaults,
    secret: declaration.secret !== undefined,
    unset: declaration.secret?.unset === true,
  };
}

function section(member: Member, declaration: Declaration, initial: unknown): SectionShape {
  const options = declaration.nested as NonNullable<Declaration['nested']>;
  requireFunction(member, 'when', options.when);
  if (![undefined, 'replace', 'items'].includes(options.merge))
    throw new ConfigDefinitionError(member.place, 'has an unknown merge', "write 'replace' or 'items'.");
  if (options.each && Object.keys(initial ?? []).length > 0) {
    throw new ConfigDefinitionError(
      member.place,
      'has items as its initialiser, which a load would drop',
      'give them in a source.',
    );
  }
  if (Object.keys(declaration).length > 1) {
    throw new ConfigDefinitionError(
      member.place,
      'is both a section and a field',
      "keep @Nested alone here, and put the other decorators on the section's own properties.",
    );
  }
  const type = sectionClass(options.type);
  if (type) return { ...member, kind: 'section', type, options };
  throw new ConfigDefinitionError(
    member.place,
    'has a @Nested that gives no class',
    'write @Nested(() => SectionClass), and check for an import cycle.',
  );
}

function requireFunction({ place }: Member, option: string, value: unknown): void {
  if (value === undefined || typeof value === 'function') return;
  throw new ConfigDefinitionError(place, `has a ${option} that is no function`, `write ${option}: (section) => ….`);
}

function sectionClass(get: () => unknown): ConfigClass | undefined {
  try {
    const type = get();
    return typeof type === 'function' && type.prototype ? (type as ConfigClass) : undefined;
  } catch {
    return undefined;
  }
}
