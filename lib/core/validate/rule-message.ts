import type { ValidationArguments } from 'class-validator';
import type { Constraint, Rule } from '../declare/rules';

/** Longer than any bound that a rule sets on a secret. */
const LONG = 2 ** 16;

/**
 * A broken rule's message, with class-validator's tokens filled in except `$property`.
 * The arguments must be masked already, because a message can say anything about them.
 *
 * @param real The value before it was masked. It only chooses among words that masked values give.
 */
export function ruleMessage(
  rule: Rule,
  constraint: Constraint | undefined,
  masked: ValidationArguments,
  real: unknown,
): string {
  function templateFor(value: unknown): string | undefined {
    const args = Object.defineProperties({}, Object.getOwnPropertyDescriptors(masked)) as ValidationArguments;
    args.value = value;
    try {
      const { message } = rule;
      const text: unknown =
        typeof message === 'function' ? message(args) : message || constraint?.instance.defaultMessage?.(args);
      return typeof text === 'string' ? text : undefined;
    } catch {
      // A message that cannot be written for a masked value gives way to the general one.
      return undefined;
    }
  }

  const template = trueTemplate(templateFor, masked.value, real);
  if (!template) return `$property breaks the rule ${ruleName(rule, constraint)}`;
  // One pass, so that a token inside a value stays text.
  return template.replace(/\$(?:value|target|constraint(\d+))/g, (token, position?: string) => {
    if (token === '$target') return masked.targetName;
    const value: unknown = position
      ? (rule.constraints as unknown[] | undefined)?.[Number(position) - 1]
      : masked.value;
    return Array.isArray(value) ? value.join(', ') : String(value);
  });
}

/** What a message says of the mask, as that it is too short, may be false of the secret. */
function trueTemplate(
  templateFor: (value: unknown) => string | undefined,
  shown: unknown,
  real: unknown,
): string | undefined {
  const ofShown = templateFor(shown);
  if (typeof shown !== 'string' || shown === real) return ofShown;
  const ofReal = templateFor(real);
  if (ofReal === ofShown) return ofShown;
  if (ofShown?.includes(shown) && ofReal !== undefined) {
    // It only quotes the value.
    const words = ofShown.split(shown);
    if (ofReal.startsWith(words[0] as string) && ofReal.endsWith(words.at(-1) as string)) return ofShown;
  }
  return ofReal === templateFor('') || ofReal === templateFor('*'.repeat(LONG)) ? ofReal : undefined;
}

export function ruleName(rule: Rule, constraint: Constraint | undefined): string {
  return constraint?.name || rule.name || (constraint?.target.name ?? rule.type);
}
