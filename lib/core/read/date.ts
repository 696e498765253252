import { textReader, type Reader } from './reader';
import { refuse } from './refusal';

const ISO =
  /^(\d{4}|[+-]\d{6})-(\d\d)-(\d\d)(?:[T ](\d\d):(\d\d)(?::(\d\d)(?:[.,](\d+))?)?(Z|[+-]\d\d(?::?\d\d)?)?)?$/i;

export interface DateParts {
  year: number;
  month: number;
  day: number;
  hour: number;
  minute: number;
  second: number;
  millisecond: number;
  zone: string;
}

/** An ISO 8601 date, with or without a time. With no zone it is UTC. */
export function date(): Reader<Date> {
  return textReader({
    name: 'date',
    kind: 'date',
    expects: 'an ISO 8601 date such as 2026-01-31 or 2026-01-31T09:30:00Z',
    parse(text) {
      const [, year, month, day, hour = 0, minute = 0, second = 0, fraction = '', zone = 'Z'] =
        ISO.exec(text) ?? refuse();
      return toDate({
        year: Number(year),
        month: Number(month),
        day: Number(day),
        hour: Number(hour),
        minute: Number(minute),
        second: Number(second),
        millisecond: Number(fraction.slice(0, 3).padEnd(3, '0')),
        zone,
      });
    },
    format: (value) => value.toISOString(),
  });
}

/** Unlike `Date`, it never rolls 30 February over into March. */
export function toDate({ year, month, day, hour, minute, second, millisecond, zone }: DateParts): Date {
  const midnight = new Date(0);
  midnight.setUTCFullYear(year, month - 1, day);
  if (midnight.getUTCMonth() !== month - 1 || midnight.getUTCDate() !== day) refuse('there is no such day');
  if (hour > 23 || minute > 59 || second > 59) refuse('there is no such time');
  const minutes = hour * 60 + minute - offsetMinutes(zone);
  const result = new Date(midnight.getTime() + (minutes * 60 + second) * 1000 + millisecond);
  return Number.isNaN(result.getTime()) ? refuse('there is no such time') : result;
}

function offsetMinutes(zone: string): number {
  const hours = Number(zone.slice(1, 3));
  const minutes = Number(zone.slice(3).replace(':', ''));
  if (hours > 23 || minutes > 59) refuse('there is no such time zone');
  return (zone.startsWith('-') ? -1 : 1) * (hours * 60 + minutes);
}
