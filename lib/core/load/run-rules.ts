import type { ValidationArguments } from 'class-validator';
import { ruleName } from '../../messages/rule-message';
import { describeValue } from '../../messages/values';
import { abandon, isPromise } from '../../waits/promises';
import type { RuleCheck } from '../declare/rules';
import { ConfigDefinitionError } from '../issues/errors';

/** One property of one object, and what to do when a rule on it is broken or throws. */
export interface Subject {
  readonly object: object;
  readonly key: string;
  readonly value: unknown;
  /** Whether a reader may have turned its text into another type. */
  wasRead(): boolean;
  broken(check: RuleCheck): void;
  threw(check: RuleCheck, thrown: unknown): void;
}

/**
 * Runs class-validator's constraints one at a time. Its own `validateSync` would stop at the first
 * that throws, keep one message for each name, and pass a rule that returns a promise.
 *
 * @param pending Collects the async rules. Without it, they are refused.
 */
export function runChecks(checks: readonly RuleCheck[], subject: Subject, pending: Promise<void>[] | undefined): void {
  const { object, value } = subject;
  for (const check of checks) {
    const { rule } = check;
    let verdict: unknown;
    try {
      if (rule.validateIf && !rule.validateIf(object, value)) continue;
      const each = rule.each && (Array.isArray(value) || value instanceof Set || value instanceof Map);
      const args = argumentsFor(check, subject);
      verdict = each ? verdictOnEach(check, subject, args) : verdictOn(value, check, subject, args);
    } catch (thrown) {
      subject.threw(check, thrown);
      continue;
    }
    if (!isPromise(verdict)) {
      if (!verdict) subject.broken(check);
      continue;
    }
    const outcome = Promise.resolve(verdict).then(
      (passed) => {
        if (!passed) subject.broken(check);
      },
      (thrown: unknown) => {
        subject.threw(check, thrown);
      },
    );
    if (pending) pending.push(outcome);
    else {
      abandon(outcome);
      throw asyncRuleError(check, object, subject.key);
    }
  }
}

/** It is truthy if the value passes, or a promise of that. */
function verdictOn(value: unknown, check: RuleCheck, subject: Subject, args: ValidationArguments): unknown {
  const { name, instance } = check.constraint;
  const input = needsText(name, value) && subject.wasRead() ? describeValue(value) : value;
  return instance.validate(input, args);
}

function verdictOnEach(check: RuleCheck, subject: Subject, args: ValidationArguments): unknown {
  const verdicts = [...(subject.value as Set<unknown>).values()].map((item) => verdictOn(item, check, subject, args));
  return verdicts.some(isPromise) ? Promise.all(verdicts).then((all) => all.every(Boolean)) : verdicts.every(Boolean);
}

/** These rules pass only text, and name a type that a reader has already turned that text into. */
function needsText(rule: string, value: unknown): boolean {
  if (value instanceof URL) return rule === 'isUrl';
  if (value instanceof Date) return rule === 'isDateString' || rule === 'isIso8601';
  if (typeof value !== 'number' && typeof value !== 'bigint' && typeof value !== 'boolean') return false;
  return rule === 'isPort' || rule === 'isNumberString' || rule === 'isBooleanString';
}

export function argumentsFor(
  { rule }: Pick<RuleCheck, 'rule'>,
  { object, key, value }: Pick<Subject, 'object' | 'key' | 'value'>,
): ValidationArguments {
  return { targetName: object.constructor.name, property: key, object, value, constraints: rule.constraints };
}

export function asyncRuleError({ rule, constraint }: RuleCheck, object: object, key: string): ConfigDefinitionError {
  return new ConfigDefinitionError(
    `${object.constructor.name}.${key}`,
    `has the async rule ${ruleName(rule, constraint)}`,
    'load with await loadConfigAsync().',
  );
}
