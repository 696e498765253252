// A property such as `tokenSeconds` whose reader gives milliseconds holds 1,000 times what its user expects.

import { variableName } from '../../names/names';
import { asAdvice } from '../issues/finding';
import type { Load } from '../load/context';
import { findingFor } from '../load/field-findings';
import type { FieldResult, Remark, Values } from '../load/result';

/** By the last word of a property's name. `min` is left out, because it is more often a minimum. */
const UNITS: Record<string, string | undefined> = {
  MS: 'milliseconds',
  MILLIS: 'milliseconds',
  MILLISECONDS: 'milliseconds',
  SEC: 'seconds',
  SECS: 'seconds',
  SECONDS: 'seconds',
  MINS: 'minutes',
  MINUTES: 'minutes',
  HOURS: 'hours',
  DAYS: 'days',
};

const FIXES: Record<string, string | undefined> = {
  milliseconds: "Remove to: 's' from its reader",
  seconds: "Read it with read.duration({ to: 's' })",
};

export function findOtherUnitInName({ results }: Load): Remark[] {
  // By place, so that the items of a list share one remark.
  const remarks = new Map<string, Remark>();
  for (const section of results) {
    if (section.kind !== 'section') continue;
    for (const result of section.members) {
      if (result.kind !== 'field' || result.is !== 'value') continue;
      const { key, place, reader } = result.member;
      if (!reader.spec.timeUnit || remarks.has(place)) continue;
      // A map() or a @Transform may have converted it.
      if (reader.spec.custom || (section.instance as Values)[key] !== result.value) continue;
      const remark = remarkOn(result, reader.spec.timeUnit);
      if (remark) remarks.set(place, remark);
    }
  }
  return [...remarks.values()];
}

function remarkOn(result: FieldResult, timeUnit: string): Remark | undefined {
  const { member: about, given } = result;
  const named = UNITS[variableName(about.key).split('_').at(-1) ?? ''];
  // In `timeoutMilliSeconds`, the last word is not the unit.
  if (!named || named === timeUnit || /milli_?sec/i.test(about.key)) return undefined;
  const fix = FIXES[named] ?? 'Read it with read.int()';
  const say = (): string => `${about.place} holds ${timeUnit}, but its name says ${named}. ${fix}, or rename it`;
  return { about, finding: asAdvice(findingFor(result, 'invalid', say), { ignore: given.name }) };
}
