import { ConfigDefinitionError } from '../issues/errors';
import { textReader, type Reader, type TextBounds } from './reader';
import { refuse } from './refusal';

/**
 * Any text, spaces included, or any within the bounds.
 *
 * @example read.string({ minLength: 32, pattern: /^sk_/ })
 */
export function string(bounds?: TextBounds): Reader<string> {
  return bounds
    ? boundedString(bounds)
    : textReader({ name: 'string', expects: 'text', verbatim: true, parse: (text) => text });
}

function boundedString(bounds: TextBounds): Reader<string> {
  const { minLength: min = 0, maxLength: max = Infinity, pattern } = bounds;
  if (!(Number.isInteger(min) && min >= 0 && min <= max && (Number.isInteger(max) || max === Infinity))) {
    throw new ConfigDefinitionError(
      'read.string()',
      `has minLength ${min} and maxLength ${max}`,
      'give whole numbers from 0, with a minLength that is at most maxLength.',
    );
  }
  if (pattern !== undefined && Object.prototype.toString.call(pattern) !== '[object RegExp]') {
    throw new ConfigDefinitionError('read.string()', 'has a pattern that is not a RegExp', 'write it as /^[a-z]+$/.');
  }
  return textReader({
    name: 'string',
    expects: `text${lengthWords(min, max)}${pattern ? ` that matches ${String(pattern)}` : ''}`,
    verbatim: true,
    bounds,
    parse(text) {
      const { length } = Array.from(text);
      if (length < min || length > max) refuse(`it is too ${length < min ? 'short' : 'long'}`);
      // Unlike test(), search() keeps no state in a pattern with the flag g.
      return pattern && text.search(pattern) < 0 ? refuse('it does not match') : text;
    },
  });
}

function lengthWords(min: number, max: number): string {
  const characters = (count: number): string => `${count} character${count === 1 ? '' : 's'}`;
  if (max === Infinity) return min > 0 ? ` of at least ${characters(min)}` : '';
  return ` of ${min === max ? 'exactly' : min > 0 ? `${min} to` : 'at most'} ${characters(max)}`;
}

/** Any text but the empty one. */
export function nonEmpty(): Reader<string> {
  return textReader({
    name: 'string',
    expects: 'non-empty text',
    verbatim: true,
    parse: (text) => text || refuse(),
  });
}

/** Exactly one character as a person sees it, so an emoji or an accented letter counts as one. */
export function char(): Reader<string> {
  return textReader({
    name: 'char',
    expects: 'exactly one character',
    verbatim: true,
    parse: (text) =>
      text.length === 1 || new Intl.Segmenter().segment(text).containing(0)?.segment === text ? text : refuse(),
  });
}

/** Base64 or base64url, padded or not, on one line or several. */
export function base64(): Reader<Buffer> {
  return textReader({
    name: 'base64',
    expects: 'base64 data',
    parse(text) {
      if (typeof Buffer === 'undefined') {
        throw new ConfigDefinitionError(
          'read.base64()',
          'gives a Buffer, and this runtime has none',
          'turn on its Node compatibility, or read the text and decode it yourself.',
        );
      }
      const joined = text
        .replace(/[\r\n]/g, '')
        .replaceAll('-', '+')
        .replaceAll('_', '/');
      // Node skips what it cannot decode, so the only full check is to encode the result again.
      const bytes = Buffer.from(joined, 'base64');
      const again = bytes.toString('base64');
      return joined === again || joined === again.replaceAll('=', '') ? bytes : refuse();
    },
    format: (bytes) => Buffer.from(bytes).toString('base64'),
  });
}
