import { textReader, type Reader } from './reader';
import { refuse } from './refusal';

/** Any text, spaces included. */
export function string(): Reader<string> {
  return textReader({ name: 'string', expects: 'text', verbatim: true, parse: (text) => text });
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
