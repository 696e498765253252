// A rule that compares a value with choices of another type, as @IsIn(['768']) on a number does, can never match.

import type { RuleCheck } from '../declare/rules';
import { asAdvice } from '../issues/finding';
import type { Load } from '../load/context';
import { findingFor } from '../load/field-findings';
import type { FieldResult, Remark, Values } from '../load/result';

/** With choices of the wrong type, these rules refuse every value. */
const WANT_A_MATCH = ['isIn', 'equals', 'isEnum', 'arrayContains'];
/** With choices of the wrong type, these rules pass every value. */
const WANT_NO_MATCH = ['isNotIn', 'notEquals', 'arrayNotContains'];

const WORDS: Record<string, readonly [one: string, many: string] | undefined> = {
  string: ['text', 'text'],
  number: ['a number', 'numbers'],
  boolean: ['a boolean', 'booleans'],
  bigint: ['a bigint', 'bigints'],
};

export function findChoicesOfOtherType({ results }: Load): Remark[] {
  const remarks: Remark[] = [];
  for (const section of results) {
    if (section.kind !== 'section' || !section.member.shape.hasRules) continue;
    for (const result of section.members) {
      if (result.kind !== 'field' || result.is !== 'value' || !result.member.rules) continue;
      for (const check of result.member.rules.checks) {
        const remark = remarkOn(result, check, section.instance as Values);
        if (remark) remarks.push(remark);
      }
    }
  }
  return remarks;
}

function remarkOn(
  result: FieldResult,
  { rule, constraint: { name } }: RuleCheck,
  instance: Values,
): Remark | undefined {
  if (!WANT_A_MATCH.includes(name) && !WANT_NO_MATCH.includes(name)) return undefined;
  const { member: about, given } = result;
  const held = instance[about.key];
  const isList = Array.isArray(held) && (rule.each || name.startsWith('array'));
  const value: unknown = isList ? held[0] : held;
  // @IsEnum has the enum first, and then its values.
  const choices: unknown[] = [rule.constraints[name === 'isEnum' ? 1 : 0]].flat();
  const [ofValue] = WORDS[typeof value] ?? [];
  const [, ofChoices] = WORDS[typeof choices[0]] ?? [];
  if (!ofValue || !ofChoices || choices.some((choice) => typeof choice === typeof value)) return undefined;

  const fix = typeof value === 'string' ? 'Give the field the type of the choices' : 'Write the choices without quotes';
  const cause = `${isList ? 'Each item' : 'The field'} is ${ofValue}, and the rule's choices are ${ofChoices}. ${fix}`;
  if (WANT_A_MATCH.includes(name)) return { about, on: 'refusal', hint: () => cause };
  const say = (): string => `${about.place} has the rule ${name}, which can never refuse a value. ${cause}`;
  return { about, finding: asAdvice(findingFor(result, 'invalid', say), { ignore: given.name }) };
}
