/** An object literal, from this realm or another, such as a test runner's sandbox. */
export function isPlainObject(value: unknown): value is Record<string, unknown> {
  if (typeof value !== 'object' || value === null) return false;
  const prototype: unknown = Object.getPrototypeOf(value);
  return prototype === null || Object.getPrototypeOf(prototype) === null;
}

/** An array, a set, a map or a plain object: something that only holds other values. */
export function isContainer(value: unknown): boolean {
  return Array.isArray(value) || isPlainObject(value) || value instanceof Set || value instanceof Map;
}

/** Copies arrays and plain objects at every depth. Everything else goes through `leaf`. */
export function mapPlainData(
  value: unknown,
  leaf: (value: unknown) => unknown = (same): unknown => same,
  copies?: Map<unknown, object>,
): unknown {
  if (!Array.isArray(value) && !isPlainObject(value)) return leaf(value);
  const seen = copies ?? new Map<unknown, object>();
  const known = seen.get(value);
  if (known) return known;
  const copy = Array.isArray(value) ? [] : {};
  seen.set(value, copy);
  for (const [key, item] of Object.entries(value)) setOwn(copy, key, mapPlainData(item, leaf, seen));
  return copy;
}

export function freezePlainData(value: unknown): void {
  if (Object.isFrozen(value) || !(Array.isArray(value) || isPlainObject(value))) return;
  Object.values(Object.freeze(value)).forEach(freezePlainData);
}

/** Assigns without running a setter, `__proto__` included. */
export function setOwn(target: object, key: string, value: unknown): void {
  Object.defineProperty(target, key, { value, enumerable: true, writable: true, configurable: true });
}
