// A field whose name or default counts seconds, while its reader gives milliseconds, is wrong by a factor of 1,000.

import { variableName } from '../../names/names';
import type { Field } from '../declare/plan';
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

const BARE_UNITS = { w: 'weeks', d: 'days', h: 'hours', m: 'minutes', s: 'seconds', ms: 'milliseconds' };

const SECONDS_IN_A_DAY = 86_400;

const FIXES: Record<string, string | undefined> = {
  milliseconds: "Remove to: 's' from its reader",
  seconds: "Read it with read.duration({ to: 's' })",
};

export function findOtherTimeUnit({ results }: Load): Remark[] {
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

function remarkOn(result: FieldResult & { is: 'value' }, timeUnit: string): Remark | undefined {
  const { member: about, given, value } = result;
  const named = unitInName(about.key);
  let words: string | undefined;
  if (named && named !== timeUnit) {
    const fix = FIXES[named] ?? 'Read it with read.int()';
    words = `holds ${timeUnit}, but its name says ${named}. ${fix}, or rename it`;
  } else if (given.origin === 'default' && !given.secret && !about.options.defaultFrom && typeof value === 'number') {
    if (timeUnit === 'seconds') words = defaultInMilliseconds(value);
    else if (!named && isUsuallyLong(about)) words = defaultInSeconds(value);
  } else words = bareNumberInOtherUnit(result);
  if (!words) return undefined;
  const finding = findingFor(result, 'invalid', () => `${about.place} ${words}`);
  return { about, finding: asAdvice(finding, { ignore: given.name }) };
}

/** With `read.timeout()`, `TIMEOUT_MS=5000` is 5,000 seconds. */
function bareNumberInOtherUnit({ member, given: { name, text = '' } }: FieldResult): string | undefined {
  const { bareUnit } = member.reader.spec;
  if (!bareUnit || !(Number(text) > 0)) return undefined;
  const named = unitInName(name);
  if (!named || named === BARE_UNITS[bareUnit]) return undefined;
  return `takes a bare number as ${BARE_UNITS[bareUnit]}, but the name ${name} says ${named}. Write the unit in the value, or give read.duration() the option unit`;
}

function unitInName(key: string): string | undefined {
  // In `timeoutMilliSeconds`, the last word is not the unit.
  return /milli_?sec/i.test(key) ? 'milliseconds' : UNITS[variableName(key).split('_').at(-1) ?? ''];
}

/** Whether the field is unlikely to be shorter than a tenth of a second, as a debounce may well be. */
function isUsuallyLong({ key, reader }: Field): boolean {
  const { bareUnit } = reader.spec;
  return bareUnit ? bareUnit !== 'ms' : /TIMEOUT|TTL|EXPIR|LIFE|MAX_AGE|SESSION/.test(variableName(key));
}

function defaultInSeconds(milliseconds: number): string | undefined {
  if (milliseconds <= 0 || milliseconds >= 100) return undefined;
  return `has a default of ${milliseconds} milliseconds. For ${milliseconds} seconds, write ${milliseconds * 1000}`;
}

/** `15 * 60 * 1000` is whole minutes as milliseconds, and no whole number of days as seconds. One day becomes 1,000. */
function defaultInMilliseconds(seconds: number): string | undefined {
  const days = seconds / SECONDS_IN_A_DAY;
  if (seconds % 60_000 !== 0 || seconds === 0 || (Number.isInteger(days) && days % 1000 !== 0)) return undefined;
  const length = `${seconds} seconds, which is ${Number(days.toFixed(1))} days`;
  return `has a default of ${length}. With to: 's' the default is in seconds too, so you may have meant ${seconds / 1000}`;
}
