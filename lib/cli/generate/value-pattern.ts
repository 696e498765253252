import type { Reader } from '../../core/index';

const DECIMAL = '[+-]?(?:[0-9]+(?:\\.[0-9]*)?|\\.[0-9]+)';
const WITH_EXPONENT = `${DECIMAL}[eE][+-]?[0-9]+`;
const INTEGER = `[+-]?[0-9]+|${WITH_EXPONENT}`;
const AMOUNT = '[0-9]+(?:\\.[0-9]+)?(?:[eE]\\+?[0-9]{1,2})?';
const UP_TO_65535 = '[0-9]{1,4}|[1-5][0-9]{4}|6[0-4][0-9]{3}|65[0-4][0-9]{2}|655[0-2][0-9]|6553[0-5]';

/** By kind of reader. Each takes all that its reader does, and may take more: 30 February fits `date`. */
const PATTERNS: Partial<Record<string, string>> = {
  boolean: anyCase(['true', 'false', '1', '0', 'yes', 'no', 'on', 'off', 't', 'f', 'y', 'n']),
  integer: INTEGER,
  bigint: INTEGER,
  number: `${DECIMAL}(?:[eE][+-]?[0-9]+)?`,
  port: `\\+?0*(?:${UP_TO_65535})|-0+|${WITH_EXPONENT}`,
  url: '[A-Za-z][A-Za-z0-9+.-]*:\\S*',
  origin: '[A-Za-z][A-Za-z0-9+.-]*://[^\\s/?#@*]+/?',
  host: '[A-Za-z0-9_.:%-]+',
  email: '[^\\s@]+@[^\\s@]+',
  date: '[+-]?[0-9]{4,6}-[0-9]{2}-[0-9]{2}(?:[Tt ][0-9:.,Zz+-]+)?',
  timeout: `${AMOUNT}(?:m?s)?`,
  duration: `${AMOUNT}|(?:${AMOUNT} ?(?:ms|[wdhms]) ?)+`,
  bytes: `${AMOUNT} ?(?:(?:[KkMmGgTtPp][Ii]?)?[Bb])?`,
};

/** A regular expression for the trimmed texts that a reader may accept, where one is known. */
export function valuePattern({ spec: { kind, spellings } }: Reader<unknown>): string | undefined {
  // Letter case outside ASCII does not map one character to one.
  if (spellings) return spellings.every((text) => /^[ -~]+$/.test(text)) ? anyCase(spellings) : undefined;
  return kind && PATTERNS[kind];
}

export function escapePattern(text: string): string {
  return text.replace(/[\\^$.*+?()[\]{}|]/g, '\\$&');
}

/**
 * JSON Schema has no flag for letter case. The Kelvin sign is the one other letter whose lower case is in ASCII.
 * It is written as itself, since no escape for it suits both JavaScript and RE2.
 */
function anyCase(words: readonly string[]): string {
  return [...new Set(words.map((word) => escapePattern(word.toLowerCase())))]
    .join('|')
    .replace(/[a-z]/g, (letter) => `[${letter.toUpperCase()}${letter}${letter === 'k' ? '\u212a' : ''}]`);
}
