import type { ClassTransformOptions } from 'class-transformer';
import { isPlainObject, mapPlainData, setOwn } from '../../formats/plain-data';
import type { Shape } from '../declare/shape';
import { plainToInstance, Type } from './class-transformer';
import type { Values } from './result';

type Constructor = new () => object;

/** class-transformer compares every key with every other, so it is given a few at a time. */
const BATCH = 64;
/** It turns off `@Expose` and `@Exclude`, which could rename or drop a field. `@Transform` and `@Type` still run. */
const OPTIONS: ClassTransformOptions = { ignoreDecorators: true };
/** For the classes that `@Type` names. A key that is exposed and not given keeps its initialiser. */
const EXPOSING: ClassTransformOptions = { exposeDefaultValues: true };

/** The class that class-transformer is asked to build, in place of the user's. */
interface Subclass {
  /** A subclass of the user's class. Its constructor returns `instance` instead of making another. */
  readonly type: Constructor;
  instance?: object | undefined;
  /** Whether the user put `@Type` on a key. */
  readonly typed: Map<string, boolean>;
}

const subclasses = new WeakMap<Shape, Subclass>();

/**
 * Has class-transformer put `keys` of `values` on `instance`, with the user's `@Transform` applied.
 * It returns what each transform that threw has thrown, by key.
 */
export function transformInto(
  shape: Shape,
  instance: Values,
  values: Values,
  keys: readonly string[],
): ReadonlyMap<string, unknown> | undefined {
  const subclass = subclassFor(shape);
  let thrownBy: Map<string, unknown> | undefined;

  function run(batch: readonly string[]): void {
    try {
      const [first = ''] = batch;
      if (isObject(values[first]) && hasOwnType(subclass, first)) {
        instance[first] = typedValue(shape, values, first);
        return;
      }
      // A transform's `obj` has every sibling, and class-transformer sees only the batch.
      const whole = batch.length === shape.members.length && batch === keys;
      const plain = whole ? values : (Object.create(values) as Values);
      if (!whole)
        for (const key of batch) setOwn(plain, key, isObject(values[key]) ? protect(plain, key) : values[key]);
      convert(subclass, instance, plain, OPTIONS);
    } catch (thrown) {
      if (batch.length === 1) (thrownBy ??= new Map()).set(batch[0], thrown);
      else for (const key of batch) run([key]);
    }
  }

  const objects = keys.filter((key) => isObject(values[key]));
  const simple = objects.length === 0 ? keys : keys.filter((key) => !isObject(values[key]));
  for (let at = 0; at < simple.length; at += BATCH) run(simple.length <= BATCH ? simple : simple.slice(at, at + BATCH));
  for (const key of objects) run([key]);
  return thrownBy;
}

/** What one member's transform makes of `input`. It sees `siblings` as its `obj`. If it throws, `onThrow` decides. */
export function transformOne(
  shape: Shape,
  siblings: Values,
  key: string,
  input: unknown,
  onThrow: (thrown: unknown) => unknown,
): unknown {
  const values = Object.create(siblings) as Values;
  const made: Values = {};
  setOwn(values, key, input);
  const thrownBy = transformInto(shape, made, values, [key]);
  return thrownBy ? onThrow(thrownBy.get(key)) : made[key];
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
 * class is excluded. So we obey them first. If that fails or leaves a key unread, and ignoring them reads every key, we
 * ignore them.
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
    convert(subclassFor(shape), target, plain, options);
    return { complete: finish() === 0 && results.length > 0, value: results[0] };
  } catch (thrown) {
    return { complete: false, thrown };
  }
}

/** class-transformer looks in `targetMaps` only for a key with no `@Type`, and skips one that holds a function. */
function hasOwnType(subclass: Subclass, key: string): boolean {
  if (!subclass.typed.has(key)) {
    subclass.typed.set(key, true);
    const properties = Object.defineProperty({}, key, { get: () => void subclass.typed.set(key, false) });
    convert(
      subclass,
      { [key]: isObject },
      { [key]: {} },
      { ...OPTIONS, targetMaps: [{ target: subclass.type, properties }] },
    );
  }
  return subclass.typed.get(key) as boolean;
}

function convert(subclass: Subclass, instance: object, plain: Values, options: ClassTransformOptions): void {
  subclass.instance = instance;
  try {
    plainToInstance(subclass.type, plain, options);
  } finally {
    subclass.instance = undefined;
  }
}

function subclassFor(shape: Shape): Subclass {
  const known = subclasses.get(shape);
  if (known) return known;
  function type(): object | undefined {
    return subclass.instance;
  }
  const subclass: Subclass = { type: Object.setPrototypeOf(type, shape.type) as Constructor, typed: new Map() };
  for (const { kind, key } of shape.members) {
    if (kind === 'field') continue;
    // A section is built already, so this hides any @Type that the user put on it.
    Type(() => undefined as unknown as Constructor)(type.prototype as object, key);
    subclass.typed.set(key, false);
  }
  subclasses.set(shape, subclass);
  return subclass;
}

/**
 * A copy of plain data that notes which of its keys are read. `finish` makes it plain data again, and
 * gives the number of keys that were neither read nor deleted.
 */
function countReads(value: unknown): { data: unknown; finish: () => number } {
  const copies = new Map<unknown, object>();
  const data = mapPlainData(value, undefined, copies);
  const checks: (() => boolean)[] = [];
  for (const copy of [...copies.values()].filter(isPlainObject)) {
    for (const [key, item] of Object.entries(copy)) {
      let unread = true;
      const set = (next: unknown): void => {
        unread = false;
        if (!Object.isFrozen(copy)) setOwn(copy, key, next);
      };
      Object.defineProperty(copy, key, { get: () => (set(item), item), set });
      checks.push(() => {
        const missed = unread && Object.hasOwn(copy, key);
        if (missed) set(item);
        return missed;
      });
    }
  }
  return { data, finish: () => checks.filter((check) => check()).length };
}
