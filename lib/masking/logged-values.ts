import { MASK } from './mask';

type Fields = Record<string, unknown>;
/** Each object's masked form. It is `undefined` while the object is being walked, until a copy is needed. */
type Seen = Map<Fields, Fields | undefined>;

const CREDENTIALS = /^(?:(?:proxy-)?authorization|(?:set-)?cookie)$/i;

/**
 * Replaces each loaded config in plain data and errors by its masked copy, and masks credentials
 * in requests, in responses and under any `headers` key. It copies only what it changes.
 *
 * A config masks itself in `JSON.stringify`, but pino takes objects apart before that: the fields
 * of a call, bindings, errors, and all that a serializer or a `redact` path touches.
 */
export function mask(value: unknown): unknown {
  return isObject(value) ? maskRoot(value, false) : value;
}

/** For what pino takes apart key by key, which must stay an object whatever a class's own `toJSON` gives. */
export function maskFields(fields: object): Fields {
  const masked = isObject(fields) ? maskRoot(fields, true) : fields;
  return isObject(masked) ? masked : { value: masked };
}

/** Masks the credentials in what a serializer made of a request or a response. */
export function maskHttp(value: unknown): unknown {
  if (!isObject(value)) return value;
  if (messageOf(value) === value) return mask(value);
  return isObject(value['headers']) ? { ...value, headers: maskHeaders(value['headers']) } : value;
}

/** For a `req` or `res` that pino's own serializers do not know, such as Fastify's reply. */
export function maskOtherHttp(value: unknown): unknown {
  return isObject(value) && messageOf(value) ? mask(value) : maskHttp(value);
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

function maskRoot(object: Fields, areFields: boolean): unknown {
  try {
    if (!areFields || isConfig(object)) return maskObject(object, undefined);
    // pino itself puts a request or a response that is given as the fields under `req` or `res`.
    return isData(object) ? maskData(object, undefined, !(object instanceof Error)) : object;
  } catch {
    // A getter threw, or the data is too deep. pino has its own words for both.
    return isConfig(object) ? '[unable to serialize]' : object;
  }
}

function maskObject(object: Fields, seen: Seen | undefined): unknown {
  if (isConfig(object)) return object.toJSON();
  if (!isData(object)) return object instanceof URL ? maskUrl(object) : maskMessage(object);
  if (!seen?.has(object)) return maskData(object, seen, false);
  // A cycle must lead to the copy, or it would lead back to all that was masked.
  return twinOf(object, seen);
}

/**
 * @param seen Made only when there is nesting, so that a flat object costs no allocation.
 * @param hasSerializers Its `req` and `res` go to serializers, which mask them.
 */
function maskData(object: Fields, seen: Seen | undefined, hasSerializers: boolean): Fields {
  // pino marks an error while it serializes it, which throws on a frozen one.
  const first = object instanceof Error && !Object.isExtensible(object) ? copyOf(object) : undefined;
  // pino also shows the errors of an AggregateError, which are not enumerable.
  const members = Array.isArray(object['errors']) && isError(object) ? { ...object, errors: object['errors'] } : object;
  for (const key in members) {
    const item = object[key];
    if (!isObject(item) || (hasSerializers && (key === 'req' || key === 'res') && messageOf(item))) continue;
    seen ??= new Map();
    if (!seen.has(object)) seen.set(object, first);
    const inner = maskObject(item, seen);
    const masked = key === 'headers' ? maskHeaders(inner) : inner;
    if (masked === item) continue;
    const enumerable = key !== 'errors' || Object.prototype.propertyIsEnumerable.call(object, key);
    Object.defineProperty(twinOf(object, seen), key, { value: masked, enumerable, writable: true, configurable: true });
  }
  const result = seen?.get(object) ?? first ?? object;
  seen?.set(object, result);
  return result;
}

/**
 * A search of the line knows a credential only inside its whole URL. A serializer may show the password on its own, so
 * that is masked here. `util.inspect` would show every part on its own, so it is given the URL as text.
 */
function maskUrl(url: URL): URL {
  // A subclass may have a toJSON that hides more than we would.
  if (!url.password && Object.getPrototypeOf(url) !== URL.prototype) return url;
  const copy = new URL(url.href);
  if (copy.password) copy.password = MASK;
  return Object.defineProperty(copy, Symbol.for('nodejs.util.inspect.custom'), { value: () => copy.href });
}

function twinOf(object: Fields, seen: Seen): Fields {
  const twin = seen.get(object) ?? copyOf(object);
  seen.set(object, twin);
  return twin;
}

/** Node's request or response, or the one that a framework's holds as `raw`. */
function messageOf(object: Fields): Fields | undefined {
  const message = isObject(object['raw']) ? object['raw'] : object;
  const isOutgoing = typeof message['setHeader'] === 'function' && typeof message['getHeaders'] === 'function';
  return isOutgoing || Array.isArray(message['rawHeaders']) ? message : undefined;
}

/**
 * As JSON, a request or a response shows its raw headers and its socket. What stands in for it shows
 * a summary, and inherits all else, since the key that it is under may have a serializer.
 */
function maskMessage(object: Fields): unknown {
  const { inspect } = process.getBuiltinModule('node:util');
  const message = messageOf(object);
  if (!message) return object;
  const { method, url, path, statusCode, headers, getHeaders } = message;
  const summary = (): object => ({
    method: method ?? undefined,
    url: url || path,
    statusCode: statusCode ?? undefined,
    headers: maskHeaders(typeof getHeaders === 'function' ? getHeaders.call(message) : headers),
  });
  return Object.create(object, { toJSON: { value: summary }, [inspect.custom]: { value: summary } });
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
