import type { MetadataStorage } from 'class-validator';
import type { Constraint, Rule } from '../../messages/rule-message';
import { lineage } from './metadata';
import type { ConfigClass } from './options';

export interface RuleCheck {
  readonly rule: Rule;
  readonly constraint: Constraint;
}

/** The class-validator decorators on one property. */
export interface Rules {
  /** `@IsOptional()` is present. */
  readonly optional: boolean;
  /** From `@ValidateIf`. */
  readonly conditions: readonly ((object: object, value: unknown) => unknown)[];
  readonly checks: readonly RuleCheck[];
  /** `@ValidateNested()`, if it is present. */
  readonly nested: Rule | undefined;
}

/** `object[propertyName]` is compared with `null`, as it is written or as a minifier leaves it. */
const COMPARES_WITH_NULL = /\[[\w$]+\] ?!==? ?null|null!==?[\w$]+\[[\w$]+\]/;

const cache = new WeakMap<ConfigClass, ReadonlyMap<string, Rules>>();

/**
 * The rules of a class, by property. A subclass keeps its parent's rules unless it states the same
 * one again, and loses the parent's `@IsOptional()` on a property that it `redeclares`.
 */
export function rulesOf(
  type: ConfigClass,
  storage: MetadataStorage,
  redeclares: (owner: ConfigClass, key: string) => boolean = (): boolean => false,
): ReadonlyMap<string, Rules> {
  const known = cache.get(type);
  if (known) return known;

  const byKey = new Map<string, Rule[]>();
  for (const owner of lineage(type)) {
    const own = new Map<string, Rule[]>();
    for (const rule of storage.getTargetValidationMetadatas(owner, owner.name, false, false)) {
      // Decorators run from the last to the first.
      if (rule.target === owner) own.set(rule.propertyName, [rule, ...(own.get(rule.propertyName) ?? [])]);
    }
    for (const key of new Set([...byKey.keys(), ...own.keys()])) {
      const stated = own.get(key) ?? [];
      const restated = stated.length > 0 || redeclares(owner, key);
      const kept = (byKey.get(key) ?? []).filter(
        (rule) => !(restated && isOptional(rule)) && !stated.some((other) => identity(other) === identity(rule)),
      );
      byKey.set(key, [...kept, ...stated]);
    }
  }
  const rules = new Map([...byKey].map(([key, list]) => [key, sort(list, storage)]));
  cache.set(type, rules);
  return rules;
}

function sort(rules: readonly Rule[], storage: MetadataStorage): Rules {
  return {
    optional: rules.some(isOptional),
    conditions: rules
      .filter((rule) => rule.type === 'conditionalValidation' && !isOptional(rule))
      .map((rule) => rule.constraints[0] as Rules['conditions'][number]),
    checks: rules.flatMap((rule) =>
      storage.getTargetValidatorConstraints(rule.constraintCls).map((constraint) => ({ rule, constraint })),
    ),
    nested: rules.find((rule) => rule.type === 'nestedValidation'),
  };
}

function isOptional(rule: Rule): boolean {
  if (rule.type !== 'conditionalValidation') return false;
  return rule.name === undefined ? actsAsIsOptional(rule) : rule.name === 'isOptional';
}

/**
 * Before class-validator 0.14.2, `@IsOptional()` has no name, and looks like a `@ValidateIf`. So a condition that is
 * written like it is asked whether it is false for just `null` and `undefined` in its own property.
 */
function actsAsIsOptional({ constraints, propertyName }: Rule): boolean {
  const condition = constraints[0] as Rules['conditions'][number];
  if (!COMPARES_WITH_NULL.test(String(condition))) return false;
  try {
    return [null, undefined, '', 0].every(
      (value) => condition({ [propertyName]: value }, value) === (value !== null && value !== undefined),
    );
  } catch {
    return false;
  }
}

function identity(rule: Rule): unknown {
  if (isOptional(rule)) return 'isOptional';
  return rule.name ?? (rule.type === 'customValidation' ? rule.constraintCls : rule.type);
}

/** class-validator puts its storage here when its first decorator runs, so we never have to load it. */
export function ruleStorage(): MetadataStorage | undefined {
  return (globalThis as { classValidatorMetadataStorage?: MetadataStorage }).classValidatorMetadataStorage;
}
