import { isPlainObject, mapPlainData, setOwn } from '../../formats/plain-data';
import { ConfigDefinitionError } from '../issues/errors';
import { loadedOf } from './loaded';

/**
 * A deep plain copy of a config, a section, or a list or a map of sections, with the real values of
 * its secrets. Use it where JSON must carry them. The copy has no methods or getters, and is not frozen.
 *
 * @throws ConfigDefinitionError when it is given something that no load returned.
 * @example child.send(reveal(config.db));
 */
export function reveal<T extends object>(
  config: T,
): T extends readonly unknown[] ? T : { -readonly [K in keyof T as T[K] extends CallableFunction ? never : K]: T[K] };
export function reveal(config: object): unknown {
  const sections = Array.isArray(config) || isPlainObject(config) ? Object.values<unknown>(config) : [config];
  if (sections.every(loadedOf)) return plainCopy(config, new Map());
  throw new ConfigDefinitionError(
    'reveal()',
    'was given something that no load returned',
    'pass a config or one of its sections, not a class, a copy or the value of a field.',
  );
}

function plainCopy(value: unknown, copies: Map<unknown, object>): unknown {
  const inner = (item: unknown): unknown => plainCopy(item, copies);
  function leaf(item: unknown): unknown {
    if (copies.has(item)) return copies.get(item);
    if (item instanceof URL) return new URL(item.href);
    if (item instanceof Date) return new Date(item);
    if (item instanceof Set) return new Set([...item].map(inner));
    if (item instanceof Map) return new Map([...item].map(([key, entry]) => [key, inner(entry)]));
    // An object of another class may have private state, and so cannot be copied.
    if (!loadedOf(item)) return item;
    const copy = {};
    copies.set(item, copy);
    for (const [key, entry] of Object.entries(item as object)) setOwn(copy, key, inner(entry));
    return copy;
  }
  return mapPlainData(value, leaf, copies);
}
