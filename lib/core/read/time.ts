import { ConfigDefinitionError } from '../issues/errors';
import { toDate, type DateParts } from './date';
import { textReader, type Reader } from './reader';
import { refuse } from './refusal';

interface Directive {
  readonly pattern: string;
  read(parts: DateParts, text: string): void;
  write(date: Date): string;
}

const EXAMPLE = Date.UTC(2026, 0, 31, 9, 30);
const SHORTHANDS: Record<string, string> = { '%F': '%Y-%m-%d', '%T': '%H:%M:%S', '%R': '%H:%M' };

/**
 * A date or time in a strftime format, in UTC unless it has `%z`. Parts that the format lacks come
 * from 1970-01-01 00:00. It knows `%Y %y %m %b %B %d %e %H %I %p %M %S %L %z %F %T %R %%`.
 *
 * @example read.time('%Y-%m-%d')
 */
export function time(format: string): Reader<Date> {
  const known = directives();
  const tokens: string[] = format.replace(/%./g, (token) => SHORTHANDS[token] ?? token).match(/%.?|[^%]+/gs) ?? [];
  const place = `read.time('${format}')`;
  if (tokens.includes('%I') !== tokens.includes('%p')) {
    throw new ConfigDefinitionError(place, 'has only one of %I and %p', 'use both, or %H.');
  }
  const steps = tokens.map((token) => {
    if (token === '%%' || !token.startsWith('%')) return literal(token.replace('%%', '%'));
    const directive = known[token];
    if (directive) return directive;
    throw new ConfigDefinitionError(
      place,
      `has the unknown directive ${token}`,
      `use ${Object.keys(known).join(' ')}.`,
    );
  });
  const pattern = new RegExp(`^${steps.map((step) => `(${step.pattern})`).join('')}$`, 'i');
  const write = (date: Date): string => steps.map((step) => step.write(date)).join('');
  return textReader({
    name: 'time',
    expects: `a time in the form ${format}, such as ${write(new Date(EXAMPLE))}`,
    parse(text) {
      const match = pattern.exec(text) ?? refuse();
      const parts = { year: 1970, month: 1, day: 1, hour: 0, minute: 0, second: 0, millisecond: 0, zone: 'Z' };
      steps.forEach((step, index) => {
        step.read(parts, match[index + 1] as string);
      });
      return toDate(parts);
    },
    format: write,
  });
}

function literal(text: string): Directive {
  return { pattern: text.replace(/[\\^$.*+?()[\]{}|]/g, '\\$&'), read: () => undefined, write: () => text };
}

function digits(part: Exclude<keyof DateParts, 'zone'>, width: number, get: (date: Date) => number): Directive {
  return {
    pattern: `\\d{${width}}`,
    read: (parts, text) => (parts[part] = Number(text)),
    write: (date) => String(get(date)).padStart(width, '0'),
  };
}

function monthName(names: string[]): Directive {
  return {
    pattern: names.join('|'),
    read: (parts, text) => (parts.month = names.findIndex((name) => name.toLowerCase() === text.toLowerCase()) + 1),
    write: (date) => names[date.getUTCMonth()] as string,
  };
}

function directives(): Record<string, Directive | undefined> {
  const months = 'January February March April May June July August September October November December'.split(' ');
  return {
    '%Y': digits('year', 4, (date) => date.getUTCFullYear()),
    '%y': {
      ...digits('year', 2, (date) => date.getUTCFullYear() % 100),
      // POSIX puts 69 to 99 in the 1900s.
      read: (parts, text) => (parts.year = Number(text) + (Number(text) < 69 ? 2000 : 1900)),
    },
    '%m': digits('month', 2, (date) => date.getUTCMonth() + 1),
    '%b': monthName(months.map((name) => name.slice(0, 3))),
    '%B': monthName(months),
    '%d': digits('day', 2, (date) => date.getUTCDate()),
    '%e': { ...digits('day', 1, (date) => date.getUTCDate()), pattern: '[ \\d]?\\d' },
    '%H': { ...digits('hour', 2, (date) => date.getUTCHours()), pattern: '\\d?\\d' },
    '%I': {
      ...digits('hour', 2, (date) => date.getUTCHours() % 12 || 12),
      pattern: '1[0-2]|0?[1-9]',
      read: (parts, text) => (parts.hour += Number(text) % 12),
    },
    '%p': {
      pattern: 'AM|PM',
      read: (parts, text) => (parts.hour += text.toUpperCase() === 'PM' ? 12 : 0),
      write: (date) => (date.getUTCHours() < 12 ? 'AM' : 'PM'),
    },
    '%M': digits('minute', 2, (date) => date.getUTCMinutes()),
    '%S': digits('second', 2, (date) => date.getUTCSeconds()),
    '%L': digits('millisecond', 3, (date) => date.getUTCMilliseconds()),
    '%z': { pattern: 'Z|[+-]\\d\\d:?\\d\\d', read: (parts, text) => (parts.zone = text), write: () => '+0000' },
  };
}
