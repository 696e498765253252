import type { Tree } from '../../formats/tree';
import { describeValue } from '../../messages/values';
import { ConfigDefinitionError } from '../issues/errors';
import { Reader, requireReader, textReader, type ReadOptions } from './reader';
import { asRefusal, refuse } from './refusal';

/** A TypeScript enum, an `as const` object or an array. */
export type EnumValues = readonly (string | number)[] | Readonly<Record<string, string | number>>;

export type EnumMember<Values> = Values extends readonly (infer Member)[] ? Member : Values[keyof Values];

type Member = string | number;

/** A member's value or name, in any letter case when that is unambiguous. It gives the real member. */
export function enumOf<const Values extends EnumValues>(values: Values): Reader<EnumMember<Values>>;
export function enumOf(values: EnumValues): Reader<unknown> {
  return enumReader(values, 'read.enum()');
}

export function enumReader(values: EnumValues, place: string): Reader<unknown> {
  const members = membersOf(values, place);
  const spellings = [...members, ...members.map(([, value]) => [String(value), value] as const)];
  // Values come last, so one wins over another member's name.
  const exact = new Map(spellings);
  const caseless = new Map<string, Set<Member>>();
  for (const [text, value] of spellings) {
    caseless.set(text.toLowerCase(), (caseless.get(text.toLowerCase()) ?? new Set<Member>()).add(value));
  }
  // People know a numeric member by its name.
  const texts = new Map<unknown, string>();
  for (const [name, value] of members) {
    if (!texts.has(value))
      texts.set(value, typeof value === 'number' && exact.get(name) === value ? name : String(value));
  }
  const choices = Object.freeze([...texts.values()]);
  return textReader<unknown>({
    name: 'enum',
    expects: `one of ${choices.join(', ')}`,
    choices,
    allTexts: choices,
    spellings: [...exact.keys()],
    parse(text) {
      const [first, second] = exact.has(text) ? [exact.get(text)] : (caseless.get(text.toLowerCase()) ?? refuse());
      return second === undefined ? first : refuse('in this letter case it fits more than one');
    },
    format: (value) => texts.get(value) ?? describeValue(value),
  });
}

function membersOf(values: unknown, place: string): (readonly [string, Member])[] {
  const record = (typeof values === 'object' ? { ...values } : {}) as Record<string, unknown>;
  const members = Array.isArray(values)
    ? values.map((value: unknown) => [String(value), value] as const)
    : // A numeric enum also maps each number back to its name.
      Object.entries(record).filter(([name, value]) => typeof value !== 'string' || record[value] !== Number(name));
  if (members.length > 0 && members.every(([, value]) => typeof value === 'string' || typeof value === 'number')) {
    return members as [string, Member][];
  }
  throw new ConfigDefinitionError(
    place,
    'has an enum with no members, or one that is neither a string nor a number',
    "pass an enum or an array such as ['a', 'b']. An import cycle can leave an enum undefined.",
  );
}

/**
 * The first reader that succeeds. An unusual spelling, such as `12e3` for an integer or a list with a last comma,
 * counts only when no reader takes the text otherwise. So does a reading that would get advice.
 *
 * @example read.oneOf(read.int(), read.enum(['auto']))
 */
export function oneOf<Readers extends readonly [Reader<unknown>, ...Reader<unknown>[]]>(
  ...readers: Readers
): Reader<ReturnType<Readers[number]['parse']>>;
export function oneOf(...readers: Reader<unknown>[]): Reader<unknown> {
  for (const reader of readers.length > 0 ? readers : [undefined]) requireReader(reader, 'read.oneOf()');

  function first<T>(attempt: (reader: Reader<unknown>) => T, otherwise: () => T): T {
    for (const reader of readers) {
      try {
        return attempt(reader);
      } catch (thrown) {
        asRefusal(thrown);
      }
    }
    return otherwise();
  }

  /** The warnings of a reader that goes on to refuse the text are dropped. */
  function readWith(reader: Reader<unknown>, input: string | Tree, options: ReadOptions): unknown {
    const warnings: string[] = [];
    const value = reader.spec.read(input, { ...options, onParseWarning: (words) => warnings.push(words) });
    for (const words of warnings) options.onParseWarning?.(words);
    return value;
  }

  function read(input: string | Tree, options: ReadOptions = {}): unknown {
    const asAsked = (): unknown => first((reader) => readWith(reader, input, options), refuse);
    if (options.usualSpellingOnly) return asAsked();
    const withNoWarning: ReadOptions = { ...options, usualSpellingOnly: true, onParseWarning: () => refuse() };
    return first((reader) => reader.spec.read(input, withNoWarning), asAsked);
  }

  /**
   * Checks a value with one alternative. `check` parses a string, so a change of type is refused: `'5'` does not belong
   * to `read.int()`.
   */
  function own(reader: Reader<unknown>, value: unknown): unknown {
    const checked = reader.spec.check(value);
    return typeof checked === typeof value ? checked : refuse();
  }

  return new Reader<unknown>({
    name: readers.map((reader) => reader.name).join(' or '),
    alternatives: readers,
    expects: readers.map((reader) => reader.expects).join(', or '),
    verbatim: readers.some((reader) => reader.spec.verbatim),
    numeric: readers.some((reader) => reader.spec.numeric),
    memoryFor: (text) => Math.max(...readers.map((reader) => reader.spec.memoryFor?.(text) ?? 0)),
    oneWay: readers.some((reader) => reader.spec.oneWay),
    custom: readers.some((reader) => reader.spec.custom),
    read,
    check: (value) => first((reader) => own(reader, value), refuse),
    format: (value) =>
      first(
        (reader) => reader.format(own(reader, value)),
        () => describeValue(value),
      ),
  });
}
