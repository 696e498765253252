import { isPlainObject } from '../../data/plain-data';
import { treeToJson, type Tree } from '../../data/tree';
import { describeValue } from '../../text/describe-value';
import { ConfigDefinitionError } from '../issues/definition-error';
import type { Wording } from '../issues/finding';
import { jsonData, toRecord } from './json-data';
import { Reader } from './reader';
import { asRefusal, refuse } from './refusal';
import { nonEmpty } from './text';

const IPV6_FIRST = /^\[[\da-f]*:[\da-f:.]*\]/i;

/**
 * `a, b` or a JSON array. Items are trimmed, and an empty one is refused.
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
    const parts = text === '' ? [] : text.split(separator === ' ' ? /\s+/ : separator);
    return parts.map((part, index) => part.trim() || refuse(`item ${index + 1} is empty`));
  }

  return new Reader<unknown[]>({
    name: `list of ${item.name}`,
    expects: `a list separated by ${separator === ',' ? 'commas' : JSON.stringify(separator)}, each item ${item.expects}`,
    choices: item.choices,
    oneWay: item.spec.oneWay ?? false,
    read: (input) => split(input).map((part, index) => readPart(item, part, () => `item ${index + 1}`)),
    check: (values) =>
      Array.isArray(values)
        ? values.map((value, index) => checkPart(item, value, () => `item ${index + 1}`))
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
 * `foo:bar,baz:bat` or a JSON object. Each pair is split at its first colon.
 *
 * @example read.keyValues(read.int())
 */
export function keyValues<T = string>(value?: Reader<T>): Reader<Record<string, T>>;
export function keyValues(value: Reader<unknown> = nonEmpty()): Reader<Record<string, unknown>> {
  requireReader(value, 'read.keyValues()');
  const valueOf =
    (key: string): Wording =>
    (show) =>
      `the value of ${show.value(key)}`;

  function split(input: string | Tree): readonly (readonly [string, string | Tree, number?])[] {
    if (typeof input !== 'string') {
      if (input.kind === 'map') return input.entries;
      return input.kind === 'string' ? split(input.text) : refuse('it is not a map');
    }
    const text = input.trim();
    if (text.startsWith('{')) return split(jsonData(text));
    return (text === '' ? [] : text.split(',')).map((pair, index) => {
      const colon = pair.indexOf(':');
      if (colon < 0) refuse(`item ${index + 1} ${pair.trim() ? 'has no colon' : 'is empty'}`);
      return [pair.slice(0, colon).trim() || refuse(`item ${index + 1} has no key`), pair.slice(colon + 1).trim()];
    });
  }

  return new Reader<Record<string, unknown>>({
    name: `map of ${value.name}`,
    expects: `key:value pairs separated by commas, each value ${value.expects}`,
    oneWay: value.spec.oneWay ?? false,
    read: (input) => toRecord(split(input).map(([key, part]) => [key, readPart(value, part, valueOf(key))])),
    check: (record) =>
      isPlainObject(record)
        ? toRecord(Object.entries(record).map(([key, item]) => [key, checkPart(value, item, valueOf(key))]))
        : refuse('it is not a plain object'),
    format(record) {
      const pairs = Object.entries(record).map(([key, item]) => [key, value.format(item)] as const);
      const plain =
        pairs.length > 0 && pairs.every(([key, text]) => /^[\w.-]+$/.test(key) && isPlain(value, text, ','));
      if (plain) return pairs.map((pair) => pair.join(':')).join(',');
      return `{${pairs.map(([key, text]) => `${JSON.stringify(key)}:${asJson(value, text)}`).join(',')}}`;
    },
  });
}

export function requireReader(candidate: unknown, place: string): void {
  if (candidate instanceof Reader) return;
  throw new ConfigDefinitionError(place, 'was given something that is not a reader', 'pass one, such as read.int().');
}

function readPart<T>(reader: Reader<T>, part: string | Tree, label: Wording): T {
  try {
    return reader.spec.read(part);
  } catch (thrown) {
    return refusePart(thrown, label, typeof part === 'string' ? part : 'text' in part ? part.text : treeToJson(part));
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
