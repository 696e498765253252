import type { ValidationArguments } from 'class-validator';
import type { Constraint, Rule } from '../declare/rules';

/**
 * A broken rule's message, with class-validator's tokens filled in except `$property`.
 * The arguments must be masked already, because a message can say anything about them.
 */
export function ruleMessage(rule: Rule, constraint: Constraint, masked: ValidationArguments): string {
  let template: unknown;
  try {
    const { message } = rule;
    template =
      typeof message === 'function' ? message(masked) : message || constraint.instance.defaultMessage?.(masked);
  } catch {
    // A message that cannot be written for a masked value gives way to the general one.
  }
  if (typeof template !== 'string' || template === '') return `$property breaks the rule ${ruleName(rule, constraint)}`;
  // One pass, so that a token inside a value stays text.
  return template.replace(/\$(?:value|target|constraint(\d+))/g, (token, position?: string) => {
    if (token === '$target') return masked.targetName;
    const value: unknown = position
      ? (rule.constraints as unknown[] | undefined)?.[Number(position) - 1]
      : masked.value;
    return Array.isArray(value) ? value.join(', ') : String(value);
  });
}

export function ruleName(rule: Rule, constraint: Constraint): string {
  return constraint.name || rule.name || constraint.target.name;
}
