import type { Reader } from '../read/reader';
import type { StandardSchema } from '../read/schema';
import type { Source } from './source';

/** A class that can be built with no arguments. */
export type ConfigClass<T extends object = object> = new () => T;

export type FieldType =
  | Reader<unknown>
  | StandardSchema
  | StringConstructor
  | NumberConstructor
  | BooleanConstructor
  | BigIntConstructor
  | DateConstructor
  | typeof URL;

export interface EnvVarOptions<Type extends FieldType = FieldType> {
  /** A reader, a Standard Schema, or `String`, `Number`, `Boolean`, `BigInt`, `Date` or `URL`. */
  readonly type?: Type;
  /** One or two sentences for the operator, shown in help and beside an issue. */
  readonly help?: string;
  /** A sample value, as text, for help and generated files. */
  readonly example?: string;
  /** Leave the property `undefined` when the variable is unset or empty. */
  readonly optional?: boolean;
  /** Pass an empty value to the reader instead of taking it as unset. */
  readonly allowEmpty?: boolean;
  /** Take no prefix. */
  readonly absolute?: boolean;
  /** Other names, tried in order. They take the prefix too. */
  readonly aliases?: readonly string[];
  /** Like `aliases`, with a warning when one is set. */
  readonly deprecatedNames?: readonly string[];
}

export interface DefaultOptions {
  /** Apply the default only when `NODE_ENV` is one of these, so never when it is unset. */
  readonly in?: readonly string[];
  /** The default's text in help and generated files. */
  readonly show?: string;
}

export interface SecretOptions {
  /** Remove the variable from `process.env` after a wholly successful load. */
  readonly unset?: boolean;
}

export interface NestedOptions {
  /** The default is the class's `@Config` prefix, or else the property's name and `_`. */
  readonly prefix?: string;
  /** Leave the property `undefined` when none of the section's variables is set. */
  readonly optional?: boolean;
  /** `'list'` reads `SERVERS_0_HOST` into an array, and `'map'` reads `SERVERS_EU_HOST` into `{ eu }`. */
  readonly each?: 'list' | 'map';
}

export interface NamingOptions {
  /** Goes before every variable that is not `absolute`, as written: include the `_`. */
  readonly prefix?: string;
  /** Turns a property's name into a variable's. The default turns `mainHost` into `MAIN_HOST`. */
  readonly naming?: (property: string) => string;
}

export interface ConfigOptions extends NamingOptions {
  /** Used when the class is loaded as the root, and the load gives neither `sources` nor `env`. */
  readonly sources?: readonly Source[];
  /** The first line of the help text. */
  readonly header?: string;
  /** The paragraph before the variables in the help text. */
  readonly description?: string;
  /** The paragraph after the variables in the help text. */
  readonly footer?: string;
}
