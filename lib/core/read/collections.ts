import { isPlainObject } from '../../formats/plain-data';
import { treeText, type Tree, type TreeEntry } from '../../formats/tree';
import { describeValue } from '../../messages/values';
import { ConfigDefinitionError } from '../issues/errors';
import type { Wording } from '../issues/finding';
import { jsonData, toRecord } from './json';
import { BYTES, countMarks } from './memory-estimate';
import { Reader, refuseUnlessStored, requireReader, type ReadOptions } from './reader';
import { asRefusal, refuse } from './refusal';
import { nonEmpty } from './text';

const MAX_NAMED = 5;
const EQUALS_IN_KEY = "has = in its key (key=value needs the option separator: '=')";
const IPV6_FIRST = /^\[[\da-f]*:[\da-f:.]*\]/i;

/**
 * `a, b` or a JSON array. Items are trimmed, and an empty one is refused. One separator may end the list.
 *
 * @example read.list(read.port(), { separator: ' ' })
 */
export function list<T = string>(item?: Reader<T>, options?: { readonly separator?: string }): Reader<T[]>;
export function list(
  item: Reader<unknown> = nonEmpty(),
  options: { readonly separator?: string } = {},
): Reader<unknown[]> {
  const { separator = ',' } = options;
  requireReader(item, 'read.list()');
  if (separator === '')
    throw new ConfigDefinitionError('read.list()', 'has an empty separator', "give one, such as ','.");

  function split(input: string | Tree, readOptions: ReadOptions): readonly (string | Tree)[] {
    if (typeof input !== 'string') {
      if (input.kind === 'list') return input.items;
      return input.kind === 'map' || input.kind === 'null'
        ? refuse('it is not a list')
        : split(input.text, readOptions);
    }
    const text = input.trim();
    if (text.startsWith('[') && !IPV6_FIRST.test(text)) return split(jsonData(text), readOptions);
    // trim() or a .env file took the space of a last ', ' or '; ', so put it back. Without its space, a mark such as
    // the . of '. ' or the ; of `&amp;` may be the end of the item.
    const stump = separator.trimEnd();
    const isSurelyOne = input.endsWith(separator) || /^(?:[,;|]$|\s)/.test(stump);
    const isCut =
      stump !== separator && stump !== '' && isSurelyOne && text.endsWith(stump) && !/&#?\w+;$/.test(input.slice(-12));
    if (isCut && !readOptions.stored) return splitItems(text + separator.slice(stump.length), separator, {});
    return splitItems(text, separator === ' ' ? /\s+/ : separator, readOptions);
  }

  function readItem(part: string | Tree, index: number, readOptions: ReadOptions): unknown {
    return part === ''
      ? refuse(`item ${index + 1} is empty`)
      : readPart(item, part, () => `item ${index + 1}`, readOptions);
  }

  return new Reader<unknown[]>({
    name: `list of ${item.name}`,
    kind: 'list',
    expects: `a list separated by ${separator === ',' ? 'commas' : JSON.stringify(separator)}, each item ${item.expects}`,
    choices: item.choices,
    oneWay: item.spec.oneWay ?? false,
    item,
    memoryFor: (text) => memoryOfParts(text, separator === ' ' ? ' \t\n' : separator.charAt(0), BYTES.listItem, item),
    numeric: item.spec.numeric,
    custom: item.spec.custom,
    read: (input, readOptions = {}) =>
      mapAll(split(input, readOptions), (part, index) => readItem(part, index, readOptions)),
    check: (values) =>
      Array.isArray(values)
        ? mapAll(values, (value, index) => checkPart(item, value, () => `item ${index + 1}`))
        : refuse('it is not a list'),
    format(values) {
      const texts = values.map((value) => item.format(value));
      const joined = texts.join(separator);
      const plain = joined !== '' && !joined.startsWith('[') && texts.every((text) => isPlain(item, text, separator));
      return plain ? joined : `[${texts.map((text) => asJson(item, text)).join(',')}]`;
    },
  });
}

/**
 * `foo:bar,baz:bat` or a JSON object. Each pair is split at its first `separator`, a colon by default.
 *
 * @example read.keyValues(read.int(), { separator: '=' })
 */
export function keyValues<T = string>(
  value?: Reader<T>,
  options?: { readonly separator?: string },
): Reader<Record<string, T>>;
export function keyValues(
  value: Reader<unknown> = nonEmpty(),
  options: { readonly separator?: string } = {},
): Reader<Record<string, unknown>> {
  const { separator = ':' } = options;
  requireReader(value, 'read.keyValues()');
  if (separator === '' || separator.includes(',')) {
    throw new ConfigDefinitionError(
      'read.keyValues()',
      `has the separator "${separator}"`,
      "give what stands between a key and its value, such as '='. Commas stand between the pairs.",
    );
  }
  const valueOf =
    (key: string): Wording =>
    (show) =>
      `the value of ${show.value(key)}`;

  function split(input: string | Tree, readOptions: ReadOptions): readonly (string | TreeEntry)[] {
    if (typeof input !== 'string') {
      if (input.kind === 'map') return input.entries;
      return input.kind === 'string' ? split(input.text, readOptions) : refuse('it is not a map');
    }
    const text = input.trim();
    return text.startsWith('{') ? split(jsonData(text), readOptions) : splitItems(text, ',', readOptions);
  }

  function splitPair(pair: string, index: number, readOptions: ReadOptions): [key: string, text: string] {
    const fail = (words: string): never => refuse(`item ${index + 1} ${words}`);
    const at = pair.indexOf(separator);
    const key = (at < 0 ? pair : pair.slice(0, at)).trim();
    const text = pair.slice(at + separator.length).trim();
    // docs=https://a.test would have the key docs=https. An = at the end of a key is base64's padding.
    if (separator === ':' && /=[^=]/.test(key)) {
      if (at < 0) fail(EQUALS_IN_KEY);
      else if (text.startsWith('//')) refuseUnlessStored(`item ${index + 1} ${EQUALS_IN_KEY}`, readOptions);
      else readOptions.onParseWarning?.(`Item ${index + 1} ${EQUALS_IN_KEY}`);
    }
    if (at < 0) fail(pair === '' ? 'is empty' : `has no ${separator === ':' ? 'colon' : `"${separator}"`}`);
    return [key || fail('has no key'), text];
  }

  function readPair(pair: string | TreeEntry, index: number, readOptions: ReadOptions): [string, unknown] {
    const [key, part] = typeof pair === 'string' ? splitPair(pair, index, readOptions) : pair;
    return [key, readPart(value, part, valueOf(key), readOptions)];
  }

  return new Reader<Record<string, unknown>>({
    name: `map of ${value.name}`,
    kind: 'map',
    expects: `key${separator}value pairs separated by commas, each value ${value.expects}`,
    oneWay: value.spec.oneWay ?? false,
    item: value,
    memoryFor: (text) => memoryOfParts(text, ',', BYTES.pair, value),
    numeric: value.spec.numeric,
    custom: value.spec.custom,
    read: (input, readOptions = {}) =>
      toRecord(mapAll(split(input, readOptions), (pair, index) => readPair(pair, index, readOptions))),
    check: (record) =>
      isPlainObject(record)
        ? toRecord(mapAll(Object.entries(record), ([key, item]) => [key, checkPart(value, item, valueOf(key))]))
        : refuse('it is not a plain object'),
    format(record) {
      const pairs = Object.entries(record).map(([key, item]) => [key, value.format(item)] as const);
      const plain = pairs.every(
        ([key, text]) => /^[\w.-]+$/.test(key) && isPlain(value, key, separator) && isPlain(value, text, ','),
      );
      if (plain && pairs.length > 0) return pairs.map((pair) => pair.join(separator)).join(',');
      return `{${pairs.map(([key, text]) => `${JSON.stringify(key)}:${asJson(value, text)}`).join(',')}}`;
    },
  });
}

/** Each part takes `bytes`, and what its own reader takes for any text. That reader may find more parts inside. */
function memoryOfParts(text: string, separators: string, bytes: number, { spec }: Reader<unknown>): number {
  return countMarks(text, separators) * (bytes + (spec.memoryFor?.('') ?? 0)) + (spec.memoryFor?.(text) ?? 0);
}

/** The trimmed items. A separator at the end, as a script's loop leaves it, starts no item. */
function splitItems(text: string, separator: string | RegExp, { usualSpellingOnly }: ReadOptions): string[] {
  const parts = text.split(separator);
  // In place, since a copy of the longest list would not fit in memory.
  parts.forEach((part, index) => (parts[index] = part.trim()));
  if (parts.at(-1) === '' && (parts.length === 1 || !usualSpellingOnly)) parts.pop();
  return parts;
}

/** Converts every part, or refuses with the reasons of the first few that fail. */
function mapAll<Part, T>(parts: readonly Part[], convert: (part: Part, index: number) => T): T[] {
  const reasons: Wording[] = [];
  const values = parts.map((part, index) => {
    try {
      return reasons.length > MAX_NAMED ? undefined : convert(part, index);
    } catch (thrown) {
      const { reason } = asRefusal(thrown);
      reasons.push(reasons.length < MAX_NAMED ? reason : (): string => 'and more');
      return undefined;
    }
  });
  return reasons.length === 0 ? (values as T[]) : refuse((show) => reasons.map((reason) => reason(show)).join(', '));
}

function readPart<T>(reader: Reader<T>, part: string | Tree, label: Wording, options: ReadOptions): T {
  try {
    return reader.spec.read(part, options);
  } catch (thrown) {
    return refusePart(thrown, label, typeof part === 'string' ? part : treeText(part));
  }
}

function checkPart<T>(reader: Reader<T>, value: T, label: Wording): T {
  try {
    return reader.spec.check(value);
  } catch (thrown) {
    return refusePart(thrown, label, describeValue(value));
  }
}

function refusePart(thrown: unknown, label: Wording, text: string): never {
  const { reason } = asRefusal(thrown);
  return refuse((show) => {
    const why = reason(show);
    return `${label(show)} is ${text === '' ? 'empty' : show.value(text)}${why && ` (${why})`}`;
  });
}

/** Whether an item's text survives being joined, split and trimmed. */
function isPlain(reader: Reader<unknown>, text: string, separator: string): boolean {
  const splits = separator === ' ' ? /\s/.test(text) : separator.split('').some((char) => text.includes(char));
  return !reader.spec.json && text !== '' && text === text.trim() && !splits;
}

function asJson(reader: Reader<unknown>, text: string): string {
  return reader.spec.json ? text : JSON.stringify(text);
}
