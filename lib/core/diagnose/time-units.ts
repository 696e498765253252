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
      const words = mistakeIn(result, reader.spec.timeUnit);
      if (!words) continue;
      const finding = findingFor(result, 'invalid', () => `${place} ${words}`);
      remarks.set(place, { about: result.member, finding: asAdvice(finding, { ignore: result.given.name }) });
    }
  }
  return [...remarks.values()];
}

/** What seems wrong with the field, in words that follow its place. */
function mistakeIn(result: FieldResult & { is: 'value' }, timeUnit: string): string | undefined {
  const { member: field, given, value } = result;
  const named = unitInName(field.key);
  if (named && named !== timeUnit)
    return `holds ${timeUnit}, but its name says ${named}. ${FIXES[named] ?? 'Read it with read.int()'}, or rename it`;
  if (given.origin !== 'default') return bareNumberInOtherUnit(result);
  if (given.secret || field.options.defaultFrom || typeof value !== 'number') return undefined;
  if (timeUnit === 'seconds') return defaultInMilliseconds(value);
  return !named && isUsuallyLong(field) ? defaultInSeconds(value) : undefined;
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

/**
 * Looks for a default like `15 * 60 * 1000` in a field that counts seconds. A whole number of days is taken as intended,
 * unless it is thousands of them, as `24 * 60 * 60 * 1000` is.
 */
function defaultInMilliseconds(seconds: number): string | undefined {
  const days = seconds / SECONDS_IN_A_DAY;
  if (seconds % 60_000 !== 0 || seconds === 0 || (Number.isInteger(days) && days % 1000 !== 0)) return undefined;
  const length = `${seconds} seconds, which is ${Number(days.toFixed(1))} days`;
  return `has a default of ${length}. With to: 's' the default is in seconds too, so you may have meant ${seconds / 1000}`;
}
