import { read, type Reader } from '../../core/index';
import { isSwitchName, SWITCH_VALUE, wordsOf } from './words';

/** A field's type, as source code. */
export interface TypeSource {
  readonly reader: string;
  readonly property: string;
}

interface Guess extends TypeSource {
  readonly make: () => Reader<unknown>;
  /** A reader takes more than is safe to assume: `1` is a boolean, `007` a number and `512m` a duration. */
  readonly fits: (text: string, name: string) => boolean;
}

const STRING: TypeSource = { reader: 'String', property: 'string' };
const URL_TYPE: Guess = { reader: 'read.url()', property: 'URL', make: read.url, fits: (text) => !text.includes(',') };
const LABEL = /_(?:ID|VERSION|TAG|CODE|ZIP|PHONE|NUMBER|NAME|USER|USERNAME|ACCOUNT|SHA|PREFIX|MODE)$/;
const JSON_TEXTS = /^\[\s*(?:"[^"]*"\s*(?:,\s*)?)*\]$/;
const WORDS = /^(?![[{]|-?\d+,\d+$)[^\s,]+(?:\s*,\s*[^\s,]+)+$/;
const TIME = /TIME|TTL|EXPIR|INTERVAL|DELAY|DURATION|PERIOD|WINDOW|_AGE|_AFTER|_EVERY/;

/** The first that fits and reads the value wins. Each name comes as `_WORD_WORD`. */
const GUESSES: readonly Guess[] = [
  {
    reader: 'Boolean',
    property: 'boolean',
    make: read.boolean,
    fits: (text, name) => /^(?:true|false)$/i.test(text) || (isSwitchName(name) && SWITCH_VALUE.test(text)),
  },
  { reader: 'read.port()', property: 'number', make: read.port, fits: (_text, name) => /(?:_|_PG)PORT$/.test(name) },
  {
    reader: 'read.int()',
    property: 'number',
    make: read.int,
    fits: (text, name) => /^(?:0|-?[1-9]\d*)$/.test(text) && !LABEL.test(name),
  },
  {
    reader: 'Number',
    property: 'number',
    make: read.number,
    // 1.000 is a thousand in much of the world.
    fits: (text, name) =>
      /^-?(?:0|[1-9]\d*)\.\d+$/.test(text) && !/^-?[1-9]\d{0,2}\.\d{3}$/.test(text) && !LABEL.test(name),
  },
  { reader: 'read.duration()', property: 'number', make: read.duration, fits: (_text, name) => TIME.test(name) },
  { reader: 'read.bytes()', property: 'number', make: read.bytes, fits: (text) => /[kmgt]i?b$/i.test(text) },
  { reader: 'read.date()', property: 'Date', make: read.date, fits: (_text, name) => !LABEL.test(name) },
  {
    reader: 'read.list(read.url())',
    property: 'URL[]',
    make: () => read.list(read.url()),
    fits: (text, name) => text.includes('://') && (text.includes(',') || isPlural(name)),
  },
  URL_TYPE,
  { reader: 'read.email()', property: 'string', make: read.email, fits: (_text, name) => !isPlural(name) },
  { reader: 'read.host()', property: 'string', make: read.host, fits: (_text, name) => /HOST(?:NAME)?$/.test(name) },
  {
    reader: 'read.list()',
    property: 'string[]',
    make: read.list,
    fits: (text, name) => JSON_TEXTS.test(text) || (isPlural(name) && WORDS.test(text)),
  },
  { reader: 'read.json()', property: 'unknown', make: read.json, fits: (text) => /^[[{]/.test(text) },
];

/** A secret stays text unless it is a URL: a password of digits is not a number. */
export function guessType(name: string, text: string, secret: boolean): TypeSource {
  const words = `_${wordsOf(name).join('_')}`;
  const value = text.trim();
  const guesses = value === '' ? [] : secret ? [URL_TYPE] : GUESSES;
  return guesses.find(({ fits, make }) => fits(value, words) && reads(make(), value)) ?? STRING;
}

function isPlural(name: string): boolean {
  return /(?:[^SU]S|LIST)$/.test(name);
}

function reads(reader: Reader<unknown>, text: string): boolean {
  try {
    reader.parse(text);
    return true;
  } catch {
    return false;
  }
}
