import type { ValidationArguments } from 'class-validator';
import { ruleName } from '../../messages/rule-message';
import { describeValue } from '../../messages/values';
import { abandon, isPromise } from '../../waits/promises';
import type { Rules } from '../declare/rules';
import { ConfigDefinitionError } from '../issues/errors';

export type Check = Rules['checks'][number];

/** One property of one object, and what to do when a rule on it is broken or throws. */
export interface Subject {
  readonly object: object;
  readonly key: string;
  readonly value: unknown;
  /** It is a section's own property, so a reader may have turned its text into another type, or it is stored. */
  readonly wasRead: boolean;
  broken(check: Check): void;
  threw(check: Check, thrown: unknown): void;
}

/**
 * Runs class-validator's constraints one at a time. Its own `validateSync` would stop at the first
 * that throws, keep one message for each name, and pass a rule that returns a promise.
 *
 * @param pending Collects the async rules. Without it, they are refused.
 */
export function runChecks(checks: readonly Check[], subject: Subject, pending: Promise<void>[] | undefined): void {
  const { object, value } = subject;
  for (const check of checks) {
    const { rule, constraint } = check;
    let results: unknown[];
    try {
      if (rule.validateIf && !rule.validateIf(object, value)) continue;
      const args = argumentsFor(check, subject);
      const { instance } = constraint;
      const each = rule.each && (Array.isArray(value) || value instanceof Set || value instanceof Map);
      const items = each ? [...(value as Set<unknown>).values()] : [value];
      results = items.map((item) =>
        instance.validate(subject.wasRead && needsText(constraint.name, item) ? describeValue(item) : item, args),
      );
    } catch (thrown) {
      subject.threw(check, thrown);
      continue;
    }
    if (!results.some(isPromise)) {
      if (!results.every(Boolean)) subject.broken(check);
      continue;
    }
    const outcome = Promise.all(results).then(
      (verdicts) => {
        if (!verdicts.every(Boolean)) subject.broken(check);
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

/** These rules pass only text, and name a type that a reader has already turned that text into. */
function needsText(rule: string, value: unknown): boolean {
  if (value instanceof URL) return rule === 'isUrl';
  if (value instanceof Date) return rule === 'isDateString' || rule === 'isIso8601';
  if (typeof value !== 'number' && typeof value !== 'bigint' && typeof value !== 'boolean') return false;
  return rule === 'isPort' || rule === 'isNumberString' || rule === 'isBooleanString';
}

export function argumentsFor(
  { rule }: Pick<Check, 'rule'>,
  { object, key, value }: Pick<Subject, 'object' | 'key' | 'value'>,
): ValidationArguments {
  return { targetName: object.constructor.name, property: key, object, value, constraints: rule.constraints };
}

export function asyncRuleError({ rule, constraint }: Check, object: object, key: string): ConfigDefinitionError {
  return new ConfigDefinitionError(
    `${object.constructor.name}.${key}`,
    `has the async rule ${ruleName(rule, constraint)}`,
    'load with await loadConfigAsync().',
  );
}
