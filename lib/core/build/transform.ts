import type { ClassTransformOptions } from 'class-transformer';
import { setOwn } from '../../data/plain-data';
import type { Shape } from '../declare/shape';
import { plainToInstance, Type } from './class-transformer';
import { countReads } from './count-reads';

type Values = Record<string, unknown>;
type Constructor = new () => object;

/** class-transformer compares every key with every other, so it is given a few at a time. */
const BATCH = 64;
/** It turns off `@Expose` and `@Exclude`, which could rename or drop a field. `@Transform` and `@Type` still run. */
const OPTIONS: ClassTransformOptions = { ignoreDecorators: true };
/** For the classes that `@Type` names. A key that is exposed and not given keeps its initialiser. */
const EXPOSING: ClassTransformOptions = { exposeDefaultValues: true };

interface Stand {
  /** A subclass of the user's class. Its constructor returns `instance` instead of making another. */
  readonly type: Constructor;
  instance?: object | undefined;
  /** Whether the user put `@Type` on a key. */
  readonly typed: Map<string, boolean>;
}

const stands = new WeakMap<Shape, Stand>();

/**
 * Has class-transformer put `keys` of `values` on `instance`, with the user's `@Transform` applied.
 * `failed` is called for each key whose transform throws.
 */
export function transformInto(
  shape: Shape,
  instance: Values,
  values: Values,
  keys: readonly string[],
  failed: (key: string, thrown: unknown) => void,
): void {
  const stand = standFor(shape);

  function run(batch: readonly string[]): void {
    try {
      const [first = ''] = batch;
      if (isObject(values[first]) && hasOwnType(stand, first)) {
        instance[first] = typedValue(shape, values, first);
        return;
      }
      // A transform's `obj` has every sibling, and class-transformer sees only the batch.
      const whole = batch.length === shape.members.length && batch === keys;
      const plain = whole ? values : (Object.create(values) as Values);
      if (!whole)
        for (const key of batch) setOwn(plain, key, isObject(values[key]) ? protect(plain, key) : values[key]);
      convert(stand, instance, plain, OPTIONS);
    } catch (thrown) {
      if (batch.length === 1) failed(batch[0] as string, thrown);
      else for (const key of batch) run([key]);
    }
  }

  const objects = keys.filter((key) => isObject(values[key]));
  const simple = objects.length === 0 ? keys : keys.filter((key) => !isObject(values[key]));
  for (let at = 0; at < simple.length; at += BATCH) run(simple.length <= BATCH ? simple : simple.slice(at, at + BATCH));
  for (const key of objects) run([key]);
}

function isObject(value: unknown): value is object {
  return typeof value === 'object' && value !== null;
}

/**
 * class-transformer rebuilds every object as `new value.constructor()`, which throws on a URL and
 * empties a Map. So it gets a stand-in with no keys, whose constructor returns the real value.
 */
function protect(plain: Values, key: string): unknown {
  const value = plain[key];
  function constructor(): unknown {
    return (plain[key] = value);
  }
  return Object.create({ constructor });
}

/**
 * The value of a field with `@Type`. class-transformer either obeys `@Expose` and `@Exclude`, and drops a
 * property that is excluded only to keep it from output, or ignores them, and leaves an object empty when its
 * class is excluded. So it obeys them, unless ignoring them is the way to use all that was given.
 */
function typedValue(shape: Shape, values: Values, key: string): unknown {
  const obeying = attemptTyped(shape, values, key, EXPOSING);
  const ignoring = obeying.complete ? undefined : attemptTyped(shape, values, key, OPTIONS);
  const outcome = ignoring?.complete ? ignoring : obeying;
  if ('thrown' in outcome) throw outcome.thrown;
  return outcome.value;
}

function attemptTyped(
  shape: Shape,
  values: Values,
  key: string,
  options: ClassTransformOptions,
): { complete: boolean; value?: unknown; thrown?: unknown } {
  // class-transformer skips a key that holds a function, so no @Expose on the section reaches another member.
  const target: Values = Object.fromEntries(shape.members.map((member) => [member.key, isObject]));
  const results: unknown[] = [];
  Object.defineProperty(target, key, {
    get: () => (results.length > 0 ? isObject : undefined),
    set: (result) => results.push(result),
  });
  const plain = Object.create(values) as Values;
  const { data, finish } = countReads(values[key]);
  setOwn(plain, key, data);
  try {
    convert(standFor(shape), target, plain, options);
    return { complete: finish() === 0 && results.length > 0, value: results[0] };
  } catch (thrown) {
    return { complete: false, thrown };
  }
}

/** class-transformer looks in `targetMaps` only for a key with no `@Type`, and skips one that holds a function. */
function hasOwnType(stand: Stand, key: string): boolean {
  if (!stand.typed.has(key)) {
    stand.typed.set(key, true);
    const properties = Object.defineProperty({}, key, { get: () => void stand.typed.set(key, false) });
    convert(
      stand,
      { [key]: isObject },
      { [key]: {} },
      { ...OPTIONS, targetMaps: [{ target: stand.type, properties }] },
    );
  }
  return stand.typed.get(key) as boolean;
}

function convert(stand: Stand, instance: object, plain: Values, options: ClassTransformOptions): void {
  stand.instance = instance;
  try {
    plainToInstance(stand.type, plain, options);
  } finally {
    stand.instance = undefined;
  }
}

function standFor(shape: Shape): Stand {
  const known = stands.get(shape);
  if (known) return known;
  function type(): object | undefined {
    return stand.instance;
  }
  const stand: Stand = { type: Object.setPrototypeOf(type, shape.type) as Constructor, typed: new Map() };
  for (const { kind, key } of shape.members) {
    if (kind === 'field') continue;
    // A section is built already, so this hides any @Type that the user put on it.
    Type(() => undefined as unknown as Constructor)(type.prototype as object, key);
    stand.typed.set(key, false);
  }
  stands.set(shape, stand);
  return stand;
}
