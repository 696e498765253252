import { isPlainObject } from '../../data/plain-data';
import { treeText, type Tree, type TreeEntry } from '../../data/tree';
import { describeValue } from '../../text/describe-value';
import { ConfigDefinitionError } from '../issues/definition-error';
import type { Wording } from '../issues/finding';
import { jsonData, toRecord } from './json-data';
import { Reader } from './reader';
import { asRefusal, refuse } from './refusal';
import { nonEmpty } from './text';

const MAX_NAMED = 5;
const IPV6_FIRST = /^\[[\da-f]*:[\da-f:.]*\]/i;

/**
 * `a, b` or a JSON array. Items are trimmed, and an empty one is refused. One separator may end the list,
 * but not one like `'; '`: its space is trimmed, and its mark stays in the last item.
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

  function split(input: string | Tree): readonly (string | Tree)[] {
    if (typeof input !== 'string') {
      if (input.kind === 'list') return input.items;
      return input.kind === 'map' || input.kind === 'null' ? refuse('it is not a list') : split(input.text);
    }
    const text = input.trim();
    if (text.startsWith('[') && !IPV6_FIRST.test(text)) return split(jsonData(text));
    // Trimming has taken the space of a last ', ' or ' | '. Another mark may belong to the item, as in `&amp;`.
    const stump = separator.trimEnd();
    const isCut = /^(?:,$|\s)/.test(stump) && text.endsWith(stump);
    const whole = isCut ? text + separator.slice(stump.length) : text;
    return splitItems(whole, separator === ' ' ? /\s+/ : separator);
  }

  function readItem(part: string | Tree, index: number): unknown {
    return part === '' ? refuse(`item ${index + 1} is empty`) : readPart(item, part, () => `item ${index + 1}`);
  }

  return new Reader<unknown[]>({
    name: `list of ${item.name}`,
    expects: `a list separated by ${separator === ',' ? 'commas' : JSON.stringify(separator)}, each item ${item.expects}`,
    choices: item.choices,
    oneWay: item.spec.oneWay ?? false,
    item,
    marks: `,[{${separator === ' ' ? ' \t\n' : separator.charAt(0)}${item.spec.marks ?? ''}`,
    numeric: item.spec.numeric,
    read: (input) => mapAll(split(input), readItem),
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

  function split(input: string | Tree): readonly (string | TreeEntry)[] {
    if (typeof input !== 'string') {
      if (input.kind === 'map') return input.entries;
      return input.kind === 'string' ? split(input.text) : refuse('it is not a map');
    }
    const text = input.trim();
    return text.startsWith('{') ? split(jsonData(text)) : splitItems(text, ',');
  }

  function splitPair(pair: string, index: number): [key: string, text: string] {
    const fail = (words: string): never => refuse(`item ${index + 1} ${words}`);
    const at = pair.indexOf(separator);
    const key = (at < 0 ? pair : pair.slice(0, at)).trim();
    // docs=https://a.test would have the key docs=https.
    if (separator === ':' && key.includes('=')) fail("has = in its key (key=value needs the option separator: '=')");
    if (at < 0) fail(pair === '' ? 'is empty' : `has no ${separator === ':' ? 'colon' : `"${separator}"`}`);
    return [key || fail('has no key'), pair.slice(at + separator.length).trim()];
  }

  function readPair(pair: string | TreeEntry, index: number): [string, unknown] {
    const [key, part] = typeof pair === 'string' ? splitPair(pair, index) : pair;
    return [key, readPart(value, part, valueOf(key))];
  }

  return new Reader<Record<string, unknown>>({
    name: `map of ${value.name}`,
    expects: `key${separator}value pairs separated by commas, each value ${value.expects}`,
    oneWay: value.spec.oneWay ?? false,
    item: value,
    marks: `,[{${value.spec.marks ?? ''}`,
    numeric: value.spec.numeric,
    read: (input) => toRecord(mapAll(split(input), readPair)),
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

export function requireReader(candidate: unknown, place: string): void {
  if (candidate instanceof Reader) return;
  throw new ConfigDefinitionError(place, 'was given something that is not a reader', 'pass one, such as read.int().');
}

/** The trimmed items. A separator at the end, as a script's loop leaves it, starts no item. */
function splitItems(text: string, separator: string | RegExp): string[] {
  const parts = text.split(separator).map((part) => part.trim());
  if (parts.at(-1) === '') parts.pop();
  return parts;
}

/** Converts every part, or refuses with the reasons of the first few that fail. */
function mapAll<Part, T>(parts: readonly Part[], convert: (part: Part, index: number) => T): T[] {
  const values: T[] = [];
  const reasons: Wording[] = [];
  for (let index = 0; index < parts.length && reasons.length <= MAX_NAMED; index++) {
    try {
      values.push(convert(parts[index] as Part, index));
    } catch (thrown) {
      const { reason } = asRefusal(thrown);
      reasons.push(reasons.length < MAX_NAMED ? reason : (): string => 'and more');
    }
  }
  return reasons.length === 0 ? values : refuse((show) => reasons.map((reason) => reason(show)).join(', '));
}

function readPart<T>(reader: Reader<T>, part: string | Tree, label: Wording): T {
  try {
    return reader.spec.read(part);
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
