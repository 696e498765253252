import { isPlainObject } from '../../formats/plain-data';

/**
 * Whether a value came back as it was given. `isDeepStrictEqual` would tell a `Buffer` from the same
 * bytes in a `Uint8Array`, and miss a difference in `#private` fields.
 *
 * @param twoWay The reader has its own `format`, so it answers for what cannot be seen of an object.
 */
export function isSameValue(given: unknown, loaded: unknown, twoWay: boolean): boolean {
  if (typeof given !== 'object' || given === null || typeof loaded !== 'object' || loaded === null)
    return Object.is(given, loaded);
  const [kind, parts] = contentsOf(given);
  const [loadedKind, loadedParts] = contentsOf(loaded);
  if (kind !== loadedKind || (typeof kind !== 'string' && !twoWay) || parts.length !== loadedParts.length) return false;
  return parts.every((part, index) => isSameValue(part, loadedParts[index], twoWay));
}

/** The kind is a prototype for an object of a user's class. */
function contentsOf(value: object): [kind: unknown, parts: readonly unknown[]] {
  const { types } = process.getBuiltinModule('node:util');
  if (Array.isArray(value)) return ['array', [...(value as unknown[])]];
  if (types.isDate(value)) return ['date', [value.getTime()]];
  if (types.isUint8Array(value)) return ['bytes', [Buffer.from(value).toString('latin1')]];
  if (value instanceof URL) return ['url', [value.href]];
  if (types.isRegExp(value)) return ['pattern', [value.source, value.flags]];
  if (types.isSet(value)) return ['set', [...value]];
  if (types.isMap(value)) return ['map', [...value]];
  const entries = Object.entries(value).filter(([, item]) => item !== undefined);
  return [isPlainObject(value) ? 'object' : Object.getPrototypeOf(value), entries.sort(([a], [b]) => (a < b ? -1 : 1))];
}
