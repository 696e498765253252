type Fields = Record<string, unknown>;

const MASK = '********';
const CREDENTIALS = /^(?:(?:proxy-)?authorization|(?:set-)?cookie)$/i;

/**
 * Replaces each loaded config in plain data and errors by its masked copy, and masks credentials
 * under any `headers` key. It copies only what it changes.
 *
 * A config masks itself in `JSON.stringify`, but pino takes objects apart before that: the fields
 * of a call, bindings, errors, and all that a serializer or a `redact` path touches.
 */
export function mask(value: unknown): unknown {
  try {
    return isObject(value) ? maskObject(value, undefined) : value;
  } catch {
    // A getter threw, or the data is too deep. pino has its own words for both.
    return isConfig(value) ? '[unable to serialize]' : value;
  }
}

/** For what pino takes apart key by key, which must stay an object whatever a class's own `toJSON` gives. */
export function maskFields(fields: object): Fields {
  const masked = mask(fields);
  return isObject(masked) ? masked : { value: masked };
}

/** Masks the credentials in a serialized request or response. */
export function maskHttp(value: unknown): unknown {
  if (!isObject(value) || !isObject(value['headers'])) return value;
  return { ...value, headers: maskHeaders(value['headers']) };
}

/** A load gives a config, and each of its sections, a `toJSON` of its own that is not enumerable. */
export function isConfig(value: unknown): value is { toJSON(): unknown } {
  return (
    isObject(value) &&
    typeof value['toJSON'] === 'function' &&
    Object.getOwnPropertyDescriptor(value, 'toJSON')?.enumerable === false
  );
}

export function isObject(value: unknown): value is Fields {
  return typeof value === 'object' && value !== null;
}

/** By its tag too, because an error from another realm, as under jest, is no instance of our `Error`. */
export function isError(value: unknown): value is Error {
  return value instanceof Error || Object.prototype.toString.call(value) === '[object Error]';
}

/** @param seen Made only when there is nesting, so that a flat object costs no allocation. */
function maskObject(object: Fields, seen: Map<object, unknown> | undefined): unknown {
  if (isConfig(object)) return object.toJSON();
  if (!isData(object)) return object;
  // pino marks an error while it serializes it, which throws on a frozen one.
  let copy = object instanceof Error && !Object.isExtensible(object) ? copyOf(object) : undefined;
  for (const key in object) {
    const item = object[key];
    if (!isObject(item)) continue;
    seen ??= new Map([[object, object]]);
    if (!seen.has(item)) seen.set(item, item).set(item, maskObject(item, seen));
    const masked = key === 'headers' ? maskHeaders(seen.get(item)) : seen.get(item);
    if (masked === item) continue;
    copy ??= copyOf(object);
    Object.defineProperty(copy, key, { value: masked, enumerable: true, writable: true, configurable: true });
  }
  return copy ?? object;
}

/** Instances of other classes are left whole: a serializer may need them, and a socket leads everywhere. */
function isData(object: object): boolean {
  const prototype = Object.getPrototypeOf(object) as object | null;
  if (prototype === Object.prototype || prototype === null) return true;
  return Array.isArray(object) || isError(object) || Object.getPrototypeOf(prototype) === null;
}

function copyOf(object: Fields): Fields {
  if (Array.isArray(object)) return [...(object as unknown[])] as unknown as Fields;
  if (!isError(object)) return { ...object };
  const copy = Object.setPrototypeOf(new Error(), Object.getPrototypeOf(object) as object) as Fields;
  for (const key of new Set(['name', 'message', 'stack', ...Object.getOwnPropertyNames(object)])) {
    const enumerable = Object.prototype.propertyIsEnumerable.call(object, key);
    Object.defineProperty(copy, key, { value: object[key], enumerable, writable: true, configurable: true });
  }
  return copy;
}

function maskHeaders(headers: unknown): unknown {
  const names = Object.keys(Object(headers) as object).filter((name) => CREDENTIALS.test(name));
  if (names.length === 0) return headers;
  return { ...(headers as Fields), ...Object.fromEntries(names.map((name) => [name, MASK])) };
}
