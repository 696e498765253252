import type { MetadataStorage, ValidationArguments } from 'class-validator';

export type Rule = ReturnType<MetadataStorage['getTargetValidationMetadatas']>[number];
export type Constraint = ReturnType<MetadataStorage['getTargetValidatorConstraints']>[number];

/** Longer than any bound that a rule sets on a secret. */
const LONG = 2 ** 16;

/**
 * A broken rule's message, with class-validator's tokens filled in except `$property`.
 * The arguments must be masked already, because a message can say anything about them.
 *
 * @param hidden The real value, if `masked.value` hides it. It is used only to choose the message, and is never shown.
 */
export function ruleMessage(
  rule: Rule,
  constraint: Constraint | undefined,
  masked: ValidationArguments,
  hidden?: unknown,
): string {
  function write(args: ValidationArguments): string | undefined {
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

  const writeFor = (value: unknown): string | undefined =>
    write(Object.create(masked, { value: { value } }) as ValidationArguments);
  let template = write(masked);
  if (hidden !== undefined) template = messageForRealValue(hidden, template, String(masked.value), writeFor);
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

export function ruleName(rule: Rule, constraint: Constraint | undefined): string {
  return constraint?.name || rule.name || (constraint?.target.name ?? rule.type);
}

/** Whether breaking a rule only warns, so that a value which breaks it still loads. */
export function onlyWarns(rule: Rule): boolean {
  return (rule.context as { warning?: unknown } | null | undefined)?.warning === true;
}

/**
 * Picks a message that is true of the real value, and shows none of it. The mask's own may be wrong, such as "too
 * short".
 */
function messageForRealValue(
  hidden: unknown,
  ofMask: string | undefined,
  mask: string,
  writeFor: (value: unknown) => string | undefined,
): string | undefined {
  const real = writeFor(hidden);
  if (real === ofMask) return ofMask;
  const [before = '', ...after] = ofMask?.split(mask) ?? [];
  const onlyQuotes = after.length > 0 && real?.startsWith(before) && real.endsWith(after.at(-1) as string);
  if (onlyQuotes) return ofMask;
  return real === writeFor('') || real === writeFor('*'.repeat(LONG)) ? real : undefined;
}
