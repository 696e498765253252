import type { Reader } from '../read/reader';
import type { StandardSchema } from '../read/schema';

/** `unknown` when a `Given` may be stored in the property. Otherwise, a type that reads as the error. */
type Fit<Given, Property> = unknown extends Given
  ? unknown
  : [Given] extends [Property]
    ? unknown
    : [Writable<Given>] extends [Property]
      ? unknown
      : { 'the decorator gives': Given; 'but the property is': Property };

/** A literal such as `['a']` is inferred as read-only, and should still fit `string[]`. */
type Writable<T> = T extends readonly unknown[] | Readonly<Record<string, unknown>>
  ? { -readonly [Key in keyof T]: Writable<T[Key]> }
  : T;

/** The type of the decorated property. A legacy decorator's `Context` is the property's name. */
type PropertyType<Target, Context> = Context extends { readonly access: { get(object: never): infer Value } }
  ? Value
  : // A private property is not a `keyof`, so it goes unchecked.
    Context extends keyof Target
    ? Target[Context]
    : unknown;

/** A property decorator under both protocols. It compiles only on a property that can hold a `Given`. */
export interface FieldDecorator<Given = unknown> {
  // How compiled code calls a legacy decorator. With two signatures the compiler also compares a user's own function
  // with this type loosely, which released programs rely on.
  <Target, Key>(target: Target, key: Key, descriptor: undefined): void;
  // Both protocols share one signature. With one for each, a mistake would be buried under "No overload matches this call".
  <Target, Context extends string | symbol | { readonly kind: 'field' }>(
    target: Target,
    context: Fit<Given, PropertyType<Target, Context>> & Context,
  ): void;
}

/** The value that a `type` option gives. */
export type ValueOf<Type> =
  Type extends Reader<infer T>
    ? T
    : Type extends StandardSchema<infer T>
      ? T
      : Type extends StringConstructor
        ? string
        : Type extends NumberConstructor
          ? number
          : Type extends BooleanConstructor
            ? boolean
            : Type extends BigIntConstructor
              ? bigint
              : Type extends DateConstructor
                ? Date
                : URL;
