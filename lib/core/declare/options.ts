import type { Reader } from '../read/reader';
import type { StandardSchema } from '../read/schema';
import type { Resolver, Source } from './source';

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
  /** Take the text as it is, with no search for signs of damage such as kept quotes, and no advice about the value. */
  readonly verbatim?: boolean;
  /**
   * Other programs define the variable. So it makes no optional section present, and another field may read it as any type.
   *
   * @internal
   */
  readonly ambient?: boolean;
  /** A bad value is a warning, and the default applies. With no default, and not optional, it stays a problem. */
  readonly lenient?: boolean;
  /** `NAME_FILE` may name a file that holds the value, as it may for a `@Secret`. */
  readonly fromFile?: boolean;
  /**
   * The field is optional unless this holds. It is given the loaded section.
   *
   * @example requiredWhen: (mail: MailConfig) => mail.user !== undefined
   */
  readonly requiredWhen?: (section: never) => boolean;
  /**
   * Makes the default from the loaded section's other fields. One made from a secret is a secret.
   *
   * @example defaultFrom: (app: AppConfig) => `http://${app.host}`
   */
  readonly defaultFrom?: (section: never) => unknown;
}

export interface DefaultOptions {
  /** Apply the default only when the stage is one of these, so never when it is unset. The stage is `NODE_ENV`, or the `stageVariable`. */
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
  /**
   * For items that several config files give: the last file's win whole, or are merged item by item.
   * Unset, they are merged, with advice when that makes a difference to a list.
   */
  readonly merge?: 'replace' | 'items';
  /**
   * When this is false of the loaded parent, the property is `undefined` and its variables are not read.
   *
   * @example when: (storage: StorageConfig) => storage.driver === 's3'
   */
  readonly when?: (parent: never) => boolean;
}

export interface NamingOptions {
  /** Goes before every variable that is not `absolute`, as written: include the `_`. */
  readonly prefix?: string;
  /** Turns a property's name into a variable's. The default turns `mainHost` into `MAIN_HOST`. */
  readonly naming?: (property: string) => string;
  /** Joins a section's name, an index or key, and a field. `'__'` gives `MAIL__HOST`. The default is `'_'`. */
  readonly separator?: string;
  /**
   * The variable that chooses the .env files and the defaults with `in`, in place of `NODE_ENV`. It takes no prefix.
   *
   * @example stageVariable: 'APP_ENV'
   */
  readonly stageVariable?: string;
}

export interface ConfigOptions extends NamingOptions {
  /** Used when the class is loaded as the root, and the load gives neither `sources` nor `env`. */
  readonly sources?: readonly Source[];
  /** Fetch the secrets that references stand for, in an async load of this class as the root. */
  readonly resolvers?: readonly Resolver[];
  /** These names are never `unknown`, and get no advice. */
  readonly ignore?: readonly (string | RegExp)[];
  /** The default of `lenient` for every field, in the sections too. */
  readonly lenient?: boolean;
  /** The default of `fromFile` for every field, in the sections too. */
  readonly fromFile?: boolean;
  /** The first line of the help text. */
  readonly header?: string;
  /** The paragraph before the variables in the help text. */
  readonly description?: string;
  /** The paragraph after the variables in the help text. */
  readonly footer?: string;
}
