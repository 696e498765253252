import type { EnumMember, EnumValues } from '../read/choice';
import type { FieldDecorator, ValueOf } from './fit';
import { declare, declareOptions, type Declaration } from './metadata';
import type {
  ConfigClass,
  ConfigOptions,
  DefaultOptions,
  EnvVarOptions,
  FieldType,
  NestedOptions,
  SecretOptions,
} from './options';

/**
 * Reads a property from a variable. The name defaults to the property's, so `poolSize` reads
 * `POOL_SIZE`. The field is required unless it has a default or is `optional`.
 *
 * @example `@EnvVar({ type: read.port(), help: 'Port to listen on' }) port!: number;`
 */
export function EnvVar<Type extends FieldType = never>(
  name?: string,
  options?: EnvVarOptions<Type>,
): FieldDecorator<ValueOf<Type>>;
export function EnvVar<Type extends FieldType = never>(options: EnvVarOptions<Type>): FieldDecorator<ValueOf<Type>>;
export function EnvVar(first?: string | EnvVarOptions, options?: EnvVarOptions): FieldDecorator {
  return decorator('EnvVar', {
    envVar: typeof first === 'string' ? { ...options, name: first } : { ...options, ...first },
  });
}

/**
 * The value when the variable is unset or empty. A function is called at each load that needs it.
 * A default is checked like any value. One with `in` wins over one without.
 *
 * @example `@Default('localhost', { in: ['development', 'test'] }) host!: string;`
 */
export function Default<const T>(value: T | (() => T), options?: DefaultOptions): FieldDecorator<Exclude<T, undefined>>;
export function Default(value: unknown, options?: DefaultOptions): FieldDecorator {
  return decorator('Default', { defaults: [{ ...options, value }] });
}

/**
 * Allows only the members of an enum, an `as const` object or an array. It takes a value or a
 * member's name, in any letter case when that is unambiguous.
 *
 * @example `@Enum(['debug', 'info']) level!: 'debug' | 'info';`
 */
export function Enum<const Values extends EnumValues>(values: Values): FieldDecorator<EnumMember<Values>>;
export function Enum(values: EnumValues): FieldDecorator {
  return decorator('Enum', { enum: { values } });
}

/**
 * Masks the value in issues, help, `explainConfig`, `console.log` and `JSON.stringify`. The
 * property itself holds the plain value. `NAME_FILE` may name a file that holds it.
 */
export function Secret(options: SecretOptions = {}): FieldDecorator {
  return decorator('Secret', { secret: options });
}

/**
 * A section: another config class, whose variables take a prefix.
 *
 * @example `@Nested(() => DatabaseConfig, { prefix: 'DB_' }) db!: DatabaseConfig;`
 */
export function Nested<T extends object>(
  type: () => ConfigClass<T>,
  options: NestedOptions & { readonly each: 'list' },
): FieldDecorator<T[]>;
export function Nested<T extends object>(
  type: () => ConfigClass<T>,
  options: NestedOptions & { readonly each: 'map' },
): FieldDecorator<Record<string, T>>;
export function Nested<T extends object>(
  type: () => ConfigClass<T>,
  options?: NestedOptions & { readonly each?: never },
): FieldDecorator<T>;
export function Nested(type: () => ConfigClass, options?: NestedOptions): unknown {
  return decorator('Nested', { nested: { ...options, type } });
}

/**
 * Load options and help text that belong to the class. Options given to a load win over these.
 *
 * @example `@Config({ prefix: 'SHOP_', sources: [envFiles()] }) class ShopConfig {}`
 */
export function Config(
  options: ConfigOptions,
): (target: abstract new () => object, context?: ClassDecoratorContext) => void {
  return (target) => {
    declareOptions(target, options);
  };
}

function decorator(name: string, part: Declaration): FieldDecorator {
  return (target: unknown, context: unknown): void => {
    declare(target, context, name, part);
  };
}
