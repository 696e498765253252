// Compares what a class's decorators do with what its TypeScript types promise.

import { relative } from 'node:path';
import {
  asAdvice,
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

/** These rules pass texts or numbers without end. Any other may be what limits a field. */
const OPEN_RULES =
  /^(?:isDefined|isNotEmpty|isString|isNumber|isInt|isPositive|isArray|isLength|m(?:in|ax)Length|array(?:NotEmpty|Unique|M(?:in|ax)Size))$/;

export interface Comparison {
  readonly findings: readonly Finding[];
  /** The properties whose types the compiler could not tell, such as `AppConfig.level`. */
  readonly unresolved: readonly string[];
  /** Those that may be unset, in a project whose types cannot say so. */
  readonly withoutNullChecks: readonly string[];
}

export interface Setting {
  /** Files are shown relative to it. */
  readonly folder: string;
  readonly strictNullChecks: boolean;
}

export function compare(plan: Plan, root: Properties, outcome: Outcome<object>, setting: Setting): Comparison {
  const unresolved: string[] = [];
  const withoutNullChecks: string[] = [];
  const advice: Finding[] = [];
  const placeOf = (owner: Section, key: string, { file, line }: Property): string =>
    `${owner.shape.type.name}.${key} (${relative(setting.folder, file)}:${line})`;
  const classes = classesOf(plan, root);
  const problems = valuesOutsideTypes(outcome, classes, placeOf);

  for (const { section, properties } of classes.values()) {
    for (const member of section.members) {
      const property = properties.get(member.key);
      const name = `${section.shape.type.name}.${member.key}`;
      // A package may leave a property out of its declarations, as its private business.
      if (!property && [...properties.values()].some(({ file }) => isDeclaration(file))) continue;
      if (!property || property.unresolved || (member.kind !== 'field' && !classes.has(innerSection(member).shape))) {
        unresolved.push(name);
        continue;
      }
      const place = placeOf(section, member.key, property);
      if (
        member.kind === 'field' &&
        property.literals &&
        !problems.has(property) &&
        !isLimited(member, property.literals)
      )
        advice.push(adviceOn(member, `${place} ${unlimited(member, property.literals)}`));
      const cause = property.allowsUndefined ? undefined : whyUndefined(member);
      if (cause && !setting.strictNullChecks) withoutNullChecks.push(name);
      else if (cause) {
        const fix = `Write ${member.key}? in its declaration`;
        advice.push(
          adviceOn(member, `${place} has ${cause}, so it can be undefined, but its type does not say so. ${fix}`),
        );
      }
    }
    for (const [key, property] of undecorated(section, properties, outcome)) {
      const path = joinPath(section.path, key);
      const say = (): string =>
        `${placeOf(section, key, property)} is always undefined, because nothing loads it. ` +
        'Add @EnvVar(), or @Nested(() => Class) for a section';
      advice.push(asAdvice({ kind: 'invalid', path, say }, { ignore: path }));
    }
  }
  return { findings: [...[...problems.values()].flat(), ...advice], unresolved, withoutNullChecks };
}

interface KnownClass {
  readonly section: Section;
  readonly properties: Properties;
}

type Classes = ReadonlyMap<Section['shape'], KnownClass>;

/** Each class of the plan that the compiler knows, with the first section that has it. */
function classesOf(plan: Plan, root: Properties): Classes {
  const classes = new Map<Section['shape'], KnownClass>([[plan.shape, { section: plan, properties: root }]]);
  // A Map's iteration also visits what is added on the way.
  for (const { section, properties } of classes.values()) {
    for (const member of section.members) {
      if (member.kind === 'field' || classes.has(innerSection(member).shape)) continue;
      const inner = properties.get(member.key)?.inner(member.kind);
      if (inner) classes.set(innerSection(member).shape, { section: innerSection(member), properties: inner });
    }
  }
  return classes;
}

function innerSection(member: Exclude<Member, Field>): Section {
  return member.kind === 'section' ? member : member.template;
}

/** A problem for each loaded value that its property's type does not have. */
function valuesOutsideTypes(
  outcome: Outcome<object>,
  classes: Classes,
  placeOf: (owner: Section, key: string, property: Property) => string,
): Map<Property, Finding[]> {
  const problems = new Map<Property, Finding[]>();
  const results = new Map(outcome.results().map((result) => [result.member, result]));
  const reported = new Set(outcome.error?.issues.map(({ path }) => path));
  for (const owner of results.keys()) {
    if (owner.kind !== 'section') continue;
    for (const field of owner.members) {
      const property = classes.get(owner.shape)?.properties.get(field.key);
      const { is, value, text, given } = results.get(field) ?? {};
      if (field.kind !== 'field' || !property?.literals || is !== 'value' || !given || reported.has(field.path))
        continue;
      const { literals } = property;
      if (!(literals.inList && Array.isArray(value) ? value : [value]).some((one) => isOutside(one, literals)))
        continue;
      const { name: variable, origin, secret } = given;
      const say: Finding['say'] = (show) =>
        `${variable} is ${show.value(text ?? describeValue(value))} (${origin}), but the type of ` +
        `${placeOf(owner, field.key, property)} allows only ${listOf(literals.values.map(String), MAX_VALUES)}` +
        (literals.mixed ? `, or a value that is not ${typeof value === 'number' ? 'a number' : 'text'}` : '');
      const hints = [(): string => `The application would take this value. ${fixFor(literals)}`];
      const finding: Finding = {
        kind: 'invalid',
        variable,
        path: field.path,
        origin,
        secret,
        help: field.options.help,
        say,
        hints,
      };
      if (!problems.get(property)?.push(finding)) problems.set(property, [finding]);
    }
  }
  return problems;
}

function isOutside(value: unknown, { values, otherTexts, otherNumbers }: Literals): boolean {
  if (typeof value === 'string') return !otherTexts && !values.includes(value);
  return typeof value === 'number' && !otherNumbers && !values.includes(value);
}

function isLimited({ reader, rules }: Field, literals: Literals): boolean {
  return (
    readerLimits(reader, literals) || Boolean(rules?.checks.some(({ constraint }) => !OPEN_RULES.test(constraint.name)))
  );
}

/** Whether a reader gives only a few values, or only values of a kind that the type takes whole. */
function readerLimits({ spec }: Reader<unknown>, literals: Literals): boolean {
  const { bounds } = spec;
  if (spec.choices ?? spec.custom ?? spec.whenUnset ?? spec.kind === 'boolean') return true;
  if (spec.alternatives) return spec.alternatives.every((one) => readerLimits(one, literals));
  if (spec.item) return readerLimits(spec.item, literals);
  if (bounds?.pattern ?? (bounds?.min !== undefined && bounds.max !== undefined)) return true;
  return spec.numeric ? literals.otherNumbers : literals.otherTexts;
}

function unlimited({ variable }: Field, literals: Literals): string {
  const type = literals.enumName ?? listOf(literals.values.map(inQuotes), MAX_VALUES).replaceAll(', ', ' | ');
  return `${literals.inList ? 'has items of' : 'has'} the type ${type}${literals.mixed ? ' | …' : ''}, but any value of ${variable} is loaded, because types are gone at run time. ${fixFor(literals)}`;
}

function fixFor({ values, enumName, mixed, inList }: Literals): string {
  const choices = enumName ?? (values.length > MAX_VALUES ? '[…]' : `[${values.map(inQuotes).join(', ')}]`);
  if (!mixed && !inList) return `Add @Enum(${choices})`;
  const reader = mixed ? `read.oneOf(read.enum(${choices}), …)` : `read.enum(${choices})`;
  return `Give its @EnvVar the option type: ${inList ? `read.list(${reader})` : reader}`;
}

function inQuotes(value: string | number): string {
  return typeof value === 'string' ? `'${value.replace(/['\\]/g, '\\$&')}'` : String(value);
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
function undecorated(section: Section, properties: Properties, outcome: Outcome<object>): [string, Property][] {
  const keys = new Set(section.members.map(({ key }) => key));
  const candidates = [...properties].filter(([key, { needsValue }]) => needsValue && !keys.has(key));
  if (candidates.length === 0) return [];
  const loaded = outcome.results().find(({ member, instance }) => member === section && instance)?.instance;
  const instance = (loaded ?? new section.shape.type()) as Record<string, unknown>;
  return candidates.filter(([key]) => instance[key] === undefined);
}

function adviceOn(member: Member, words: string): Finding {
  const variable = member.kind === 'field' ? member.variable : undefined;
  return asAdvice(
    { kind: 'invalid', variable, path: member.path, say: () => words },
    { ignore: variable ?? member.path },
  );
}
