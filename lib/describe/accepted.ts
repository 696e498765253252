import type { Field } from '../core/declare/plan';
import type { RuleCheck } from '../core/declare/rules';
import type { Reader } from '../core/read/reader';
import { onlyWarns, ruleMessage } from '../messages/rule-message';
import { describeValue } from '../messages/values';
import { constraintsOfRule, constraintsOfSchema, constraintWords, tighten, type Constraints } from './constraints';

/** What a field takes, as far as its reader, its schema and its rules tell. */
export interface Accepted {
  /** The reader's name, or a closer one: `enum` for a string with `@IsEnum`. */
  readonly type: string;
  readonly choices: readonly string[] | undefined;
  /** Such as `from 1 to 100`. */
  readonly bounds: readonly string[];
  /** All else, a sentence each. */
  readonly demands: readonly string[];
  /** The field's `help`, or else its schema's description. */
  readonly help: string | undefined;
}

/** A secret's rule may spell the secret out, as `@IsIn` would, so of a secret only the type and the bounds are told. */
export function acceptedBy(field: Field): Accepted {
  const { reader, secret, options } = field;
  const { item, schema, bounds } = reader.spec;
  let whole: Constraints = schema ? constraintsOfSchema(schema) : { ...bounds };
  let each: Constraints = { ...item?.spec.bounds };
  const sentences: string[] = [];
  for (const check of field.rules?.checks ?? []) {
    const { rule, constraint } = check;
    if (rule.validateIf) continue;
    const warns = onlyWarns(rule);
    const constraints =
      warns || (rule.each && !item)
        ? undefined
        : constraintsOfRule(constraint.name, (rule.constraints as unknown[] | undefined) ?? []);
    if (!constraints) sentences.push(...sentenceOf(check, field, warns));
    else if (rule.each) each = tighten(each, constraints);
    else whole = tighten(whole, constraints);
  }

  const [own, single] = item ? [each, item] : [whole, reader];
  const listed = secret ? undefined : own.choices?.map((choice) => textOf(single, choice));
  const closer = listed ? 'enum' : own.type;
  const patterns = [single.spec.bounds?.pattern, ...(secret ? [] : (own.patterns ?? []))].flatMap((pattern) =>
    pattern ? `${item ? 'Each must' : 'Must'} match ${String(pattern)}` : [],
  );
  return {
    type: closer ? reader.name.replace(/\b(?:schema|string|number)$/, closer) : reader.name,
    choices: listed?.filter((text) => reader.choices?.includes(text) ?? true) ?? reader.choices,
    bounds: [
      ...constraintWords(whole, boundText(reader)),
      ...constraintWords(each, boundText(single)).map((words) => `each ${words}`),
    ],
    demands: secret ? patterns : [...patterns, ...sentences],
    help: options.help ?? whole.description,
  };
}

/** A rule's own message, when that is about the property and needs no value: `Must be a UUID`. */
function sentenceOf({ rule, constraint }: RuleCheck, { key, variable }: Field, warns: boolean): string[] {
  const unknowable = (): never => {
    throw new Error('There is no value');
  };
  try {
    const message = ruleMessage(rule, constraint, {
      targetName: '',
      property: key,
      constraints: rule.constraints,
      get value() {
        return unknowable();
      },
      get object() {
        return unknowable();
      },
    });
    const [, each, verb, rest = ''] = /^(each value in )?\$property (must|should) (.*)/s.exec(message) ?? [];
    if (!verb) return [];
    const start = `${each ? 'each ' : ''}${warns ? 'should' : 'must'}`;
    return [`${start.charAt(0).toUpperCase()}${start.slice(1)} ${rest.replaceAll('$property', () => variable)}`];
  } catch {
    return [];
  }
}

/** A reader's own bounds are on the number as it is written, before any `map()`. */
function boundText(reader: Reader<unknown>): (value: number) => string {
  return (value) => (reader.spec.bounds ? String(value) : textOf(reader, value));
}

/** As it would be set: `30s` for a duration of 30000. */
function textOf(reader: Reader<unknown>, value: unknown): string {
  try {
    return reader.format(value);
  } catch {
    return describeValue(value);
  }
}
