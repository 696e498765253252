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

/** A property decorator under both protocols. It compiles only on a property that can hold a `Given`. */
export interface FieldDecorator<Given = unknown> {
  <This, Value>(value: undefined, context: ClassFieldDecoratorContext<This, Value> & Fit<Given, Value>): void;
  <Target extends object, Key extends string>(
    // A private property is not a `keyof`, so it goes unchecked.
    target: Target & Fit<Given, Key extends keyof Target ? Target[Key] : unknown>,
    key: Key,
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
