// Compares what a class's decorators do with what its TypeScript types promise.

import { relative } from 'node:path';
import {
  asAdvice,
  type Collection,
  type Field,
  type Finding,
  type Member,
  type Outcome,
  type Plan,
  type Reader,
  type Section,
} from '../../core/index';
import { listOf } from '../../messages/lines';
import { describeValue } from '../../messages/values';
import { joinPath } from '../../names/names';
import { isDeclaration } from '../load/source-file';
import type { Literals, Properties, Property } from './properties';

const MAX_VALUES = 12;

/** These rules do not limit a field to a few values. Any other rule may do so. */
const OPEN_RULES =
  /^(?:isDefined|isNotEmpty|isString|isNumber|isInt|isPositive|isArray|isLength|m(?:in|ax)Length|array(?:NotEmpty|Unique|M(?:in|ax)Size))$/;

/** What a type takes beside its literals. */
type Others = Pick<Literals, 'otherTexts' | 'otherNumbers' | 'areFlags'>;

const NO_OTHERS: Others = { otherTexts: false, otherNumbers: false, areFlags: false };

export interface Comparison {
  readonly findings: readonly Finding[];
  /** The properties whose types the compiler could not tell, such as `AppConfig.level`. */
  readonly unresolved: readonly string[];
  /** Those that may be unset, in a project whose types cannot say so. */
  readonly withoutNullChecks: readonly string[];
  /** Those whose type is a template, and that nothing limits. */
  readonly templates: readonly string[];
}

export interface Setting {
  /** Files are shown relative to it. */
  readonly folder: string;
  readonly strictNullChecks: boolean;
}

/** A section, and what the compiler knows about its class there. A generic class may have other types elsewhere. */
interface KnownSection {
  readonly section: Section;
  readonly properties: Properties;
}

/** In the order of declaration. */
type Results = ReadonlyMap<Member, ReturnType<Outcome<object>['results']>[number]>;

export function compare(plan: Plan, root: Properties, outcome: Outcome<object>, setting: Setting): Comparison {
  const unresolved = new Set<string>();
  const withoutNullChecks = new Set<string>();
  const templates = new Set<string>();
  // A class may be used twice, so advice with the same key is given once.
  const advice = new Map<string, Finding>();
  const advise = (path: string, variable: string | undefined, words: string, key = words): void => {
    const finding = asAdvice({ kind: 'invalid', variable, path, say: () => words }, { ignore: variable ?? path });
    if (!advice.has(key)) advice.set(key, finding);
  };
  const placeOf = (owner: Section, key: string, { file, line }: Property): string =>
    `${owner.shape.type.name}.${key} (${relative(setting.folder, file)}:${line})`;
  const results: Results = new Map(outcome.results().map((result) => [result.member, result]));
  const reported = new Set(outcome.error?.issues.map(({ path }) => path));
  const problems = valuesOutsideTypes(loadedSections(plan, root, results), results, reported, placeOf);

  for (const { section, properties } of declaredSections(plan, root)) {
    for (const member of section.members) {
      const property = properties.get(member.key);
      const name = `${section.shape.type.name}.${member.key}`;
      // A package may leave a property out of its declarations, as its private business.
      if (!property && [...properties.values()].some(({ file }) => isDeclaration(file))) continue;
      if (!property || property.unresolved || (member.kind !== 'field' && !property.inner(member.kind))) {
        unresolved.add(name);
        continue;
      }
      const place = placeOf(section, member.key, property);
      const variable = member.kind === 'field' ? member.variable : undefined;
      const { literals } = property;
      if (member.kind === 'field' && literals && !problems.has(property) && !isLimited(member, literals))
        advise(member.path, variable, `${place} ${unlimited(member, literals)}`, `${place} ${literals.written.join()}`);
      if (member.kind === 'field' && property.isTemplate && !isLimited(member, NO_OTHERS)) templates.add(name);
      const cause = property.allowsUndefined ? undefined : whyUndefined(member);
      if (cause && !setting.strictNullChecks) withoutNullChecks.add(name);
      else if (cause) {
        const words = `has ${cause}, so it can be undefined, but its type does not say so`;
        advise(member.path, variable, `${place} ${words}. Write ${member.key}? in its declaration`);
      }
    }
    for (const [key, property] of undecorated(section, properties, results)) {
      const words =
        'is always undefined, because nothing loads it. Add @EnvVar(), or @Nested(() => Class) for a section';
      advise(joinPath(section.path, key), undefined, `${placeOf(section, key, property)} ${words}`);
    }
  }
  return {
    findings: [...[...problems.values()].flat(), ...advice.values()],
    unresolved: [...unresolved],
    withoutNullChecks: [...withoutNullChecks],
    templates: [...templates],
  };
}

/** Each section of the plan whose class the compiler knows. A list or a map counts as one item. */
function declaredSections(plan: Plan, root: Properties): KnownSection[] {
  const known: KnownSection[] = [{ section: plan, properties: root }];
  // An array's iteration also visits what is added on the way.
  for (const { section, properties } of known) {
    for (const member of section.members) {
      const inner = member.kind === 'field' ? undefined : properties.get(member.key)?.inner(member.kind);
      if (inner && member.kind !== 'field')
        known.push({ section: member.kind === 'section' ? member : member.template, properties: inner });
    }
  }
  return known;
}

/** Each section and item of the load whose class the compiler knows. */
function loadedSections(plan: Plan, root: Properties, results: Results): KnownSection[] {
  const known: KnownSection[] = [];
  const ofMember = new Map<Member, Properties | undefined>([[plan, root]]);
  /** The lists and maps so far. Each comes just before its items. */
  const collections: Collection[] = [];
  for (const member of results.keys()) {
    if (member.kind === 'field') continue;
    if (member.kind !== 'section') {
      collections.push(member);
      continue;
    }
    const owner = ofMember.has(member)
      ? member
      : collections.findLast(({ path }) => member.path.startsWith(`${path}.`));
    const properties = owner && ofMember.get(owner);
    for (const inner of member.members)
      if (inner.kind !== 'field') ofMember.set(inner, properties?.get(inner.key)?.inner(inner.kind));
    if (properties) known.push({ section: member, properties });
  }
  return known;
}

/**
 * A problem for each loaded value that its property's type does not have.
 *
 * @param reported The paths that have a problem already.
 */
function valuesOutsideTypes(
  sections: readonly KnownSection[],
  results: Results,
  reported: ReadonlySet<string | undefined>,
  placeOf: (owner: Section, key: string, property: Property) => string,
): Map<Property, Finding[]> {
  const problems = new Map<Property, Finding[]>();
  for (const { section, properties } of sections) {
    for (const field of section.members) {
      const property = properties.get(field.key);
      const { is, value, text, given } = results.get(field) ?? {};
      if (field.kind !== 'field' || !property?.literals || is !== 'value' || !given || reported.has(field.path))
        continue;
      const { literals } = property;
      if (!(literals.inList && Array.isArray(value) ? value : [value]).some((one) => isOutside(one, literals)))
        continue;
      const { name: variable, origin, secret } = given;
      const say: Finding['say'] = (show) =>
        `${variable} is ${show.value(text ?? describeValue(value))} (${origin}), but the type of ` +
        `${placeOf(section, field.key, property)} ${allowedBy(field, literals, value)}`;
      const hints = [(): string => `The application would take this value. ${fixFor(field, literals)}`];
      const { path, options } = field;
      const finding: Finding = { kind: 'invalid', variable, path, origin, secret, help: options.help, say, hints };
      if (!problems.get(property)?.push(finding)) problems.set(property, [finding]);
    }
  }
  return problems;
}

function isOutside(value: unknown, { values, otherTexts, otherNumbers, areFlags }: Literals): boolean {
  if (typeof value === 'string') return !otherTexts && !values.includes(value);
  if (typeof value !== 'number' || otherNumbers || values.includes(value)) return false;
  const allFlags = values.reduce<number>((all, flag) => all | Number(flag), 0);
  return !areFlags || (value & allFlags) !== value;
}

/** The literals of a secret's type may be secrets themselves, so no message lists them. */
function allowedBy({ secret }: Field, { values, areFlags, mixed }: Literals, found: unknown): string {
  if (secret) return 'does not allow this value';
  const others = mixed ? `, or a value that is not ${typeof found === 'number' ? 'a number' : 'text'}` : '';
  return `allows only ${listOf(values.map(String), MAX_VALUES)}${areFlags ? ', and their combinations' : others}`;
}

function isLimited({ reader, rules }: Field, others: Others): boolean {
  return (
    readerLimits(reader, others) || Boolean(rules?.checks.some(({ constraint }) => !OPEN_RULES.test(constraint.name)))
  );
}

/** Whether a reader gives only a few values, or only values of a kind that the type takes whole. */
function readerLimits({ spec }: Reader<unknown>, others: Others): boolean {
  const { bounds } = spec;
  if (spec.choices ?? spec.custom ?? spec.whenUnset ?? spec.kind === 'boolean') return true;
  if (spec.alternatives) return spec.alternatives.every((one) => readerLimits(one, others));
  if (spec.item) return readerLimits(spec.item, others);
  if (bounds?.pattern ?? (bounds?.min !== undefined && bounds.max !== undefined)) return true;
  return spec.numeric ? others.otherNumbers || others.areFlags : others.otherTexts;
}

function unlimited(field: Field, literals: Literals): string {
  const { enumName, written, inList, mixed } = literals;
  const union = written.slice(0, MAX_VALUES).join(' | ') + (mixed || written.length > MAX_VALUES ? ' | …' : '');
  const type = field.secret ? 'a type with few values' : `the type ${enumName ?? union}`;
  return `${inList ? 'has items of' : 'has'} ${type}, but any value of ${field.variable} is loaded, because types are gone at run time. ${fixFor(field, literals)}`;
}

function fixFor({ secret }: Field, { written, enumName, mixed, inList }: Literals): string {
  const choices = enumName ?? (secret || written.length > MAX_VALUES ? '[…]' : `[${written.join(', ')}]`);
  if (!mixed && !inList) return `Add @Enum(${choices})`;
  const reader = mixed ? `read.oneOf(read.enum(${choices}), …)` : `read.enum(${choices})`;
  return `Give its @EnvVar the option type: ${inList ? `read.list(${reader})` : reader}`;
}

/** What lets a good load leave a member `undefined`. */
function whyUndefined(member: Member): string | undefined {
  if (member.kind === 'field') {
    const { options, defaults, reader } = member;
    if (options.defaultFrom ?? reader.spec.whenUnset ?? defaults.some((one) => !one.in)) return undefined;
    if (options.requiredWhen) return 'the option requiredWhen';
  } else if (member.nested?.options.when) return 'the option when';
  const declaration = member.kind === 'field' ? member : member.nested;
  if (declaration?.options.optional) return 'the option optional';
  if (declaration?.optional) return '@IsOptional()';
  return member.kind === 'field' && member.rules?.conditions.length ? '@ValidateIf' : undefined;
}

/** The properties that promise a value, and get none from a decorator, the constructor or a transform. */
function undecorated(section: Section, properties: Properties, results: Results): [string, Property][] {
  const keys = new Set(section.members.map(({ key }) => key));
  const candidates = [...properties].filter(([key, { needsValue }]) => needsValue && !keys.has(key));
  if (candidates.length === 0) return [];
  const instance = (results.get(section)?.instance ?? new section.shape.type()) as Record<string, unknown>;
  return candidates.filter(([key]) => instance[key] === undefined);
}
