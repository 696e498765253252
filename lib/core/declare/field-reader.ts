import { ConfigDefinitionError } from '../issues/errors';
import { boolean } from '../read/boolean';
import { enumReader } from '../read/choice';
import { list } from '../read/collections';
import { date } from '../read/date';
import { url } from '../read/network';
import { bigint, number } from '../read/number';
import { isSameType, Reader } from '../read/reader';
import { isSchema, schemaReader } from '../read/schema';
import { string } from '../read/text';
import { isConfigClass, type Declaration, type DefaultDeclaration } from './metadata';

const BY_CONSTRUCTOR = new Map<string, () => Reader<unknown>>([
  ['String', string],
  ['Number', number],
  ['Boolean', boolean],
  ['BigInt', bigint],
  ['Date', date],
  ['URL', url],
]);
const shared = new Map<string, Reader<unknown> | undefined>();

/** The first type that is known: `type`, `@Enum`, the emitted type, the type of a default. */
export function fieldReader(
  place: string,
  declaration: Declaration,
  emitted: unknown,
  defaults: readonly DefaultDeclaration[],
): Reader<unknown> {
  const { envVar = {}, enum: choice } = declaration;
  if (envVar.type !== undefined) return explicitReader(place, envVar.type);
  if (choice) return enumReader(choice.values, place);
  let reader = constructorReader(emitted);
  for (const { value } of defaults) reader ??= valueReader(sample(value));
  if (reader) return reader;
  for (const type of [emitted, ...defaults.map(({ value }) => (value as object | null | undefined)?.constructor)])
    refuseSectionClass(place, type);
  throw new ConfigDefinitionError(
    place,
    'has no type that can be told at run time',
    'name it, as in @EnvVar({ type: String }) or @EnvVar({ type: read.list() }), or add @Enum or a default. ' +
      'A string, number or boolean needs none of these if tsconfig.json has emitDecoratorMetadata, which tsx ignores. ' +
      'If the property holds another config class, write @Nested(() => ThatClass) in place of @EnvVar.',
  );
}

function refuseSectionClass(place: string, type: unknown): void {
  if (!isConfigClass(type)) return;
  throw new ConfigDefinitionError(
    place,
    `holds the config class ${type.name}, but has no @Nested`,
    `write @Nested(() => ${type.name}) in place of @EnvVar.`,
  );
}

function explicitReader(place: string, type: unknown): Reader<unknown> {
  if (type instanceof Reader) return type as Reader<unknown>;
  const reader = constructorReader(type) ?? (isSchema(type) ? schemaReader(type) : undefined);
  if (reader) return reader;
  refuseSectionClass(place, type);
  throw new ConfigDefinitionError(
    place,
    'has a type that cannot read text',
    'give a reader such as read.int() (with its brackets), a Standard Schema, or String, Number, Boolean, BigInt, Date or URL.',
  );
}

function constructorReader(type: unknown): Reader<unknown> | undefined {
  // By name, because a test runner's sandbox has its own `Date` and `String`.
  const name = typeof type === 'function' ? type.name : '';
  if (!shared.has(name)) shared.set(name, BY_CONSTRUCTOR.get(name)?.());
  return shared.get(name);
}

function valueReader(value: unknown): Reader<unknown> | undefined {
  if (!Array.isArray(value)) return constructorReader((value as object | null | undefined)?.constructor);
  const readers = value.map(valueReader);
  const [item] = readers;
  return item && readers.every((other) => other && isSameType(other, item)) ? list(item) : undefined;
}

function sample(value: unknown): unknown {
  try {
    return typeof value === 'function' ? (value as () => unknown)() : value;
  } catch {
    return undefined;
  }
}
