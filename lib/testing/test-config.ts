import { loadConfig, planOf, type ConfigClass } from '../core/index';
import { typedValues } from './typed-values';

type Whole = Date | URL | RegExp | Uint8Array | ReadonlyMap<unknown, unknown> | ReadonlySet<unknown>;

/** Any part of a config, to any depth. */
export type Overrides<T> = T extends Whole | ((...args: never[]) => unknown)
  ? T
  : T extends readonly (infer Item)[]
    ? readonly Overrides<Item>[]
    : T extends object
      ? { readonly [Key in keyof T]?: Overrides<T[Key]> | undefined }
      : T;

/**
 * Builds a config from typed values and the class's defaults, in the stage `test`. It is
 * checked, masked and frozen like any other. It reads no environment and no file.
 *
 * @throws ConfigError when a value is refused, or a required field is left out.
 * @example const config = testConfig(AppConfig, { db: { password: 'test' } });
 */
export function testConfig<T extends object>(type: ConfigClass<T>, overrides?: NoInfer<Overrides<T>>): T {
  const plan = planOf(type);
  const stage = { name: 'testConfig', read: () => ({ NODE_ENV: 'test', [plan.stageVariable]: 'test' }) };
  return loadConfig(type, { env: {}, sources: [stage, typedValues(plan, overrides, 'override')] });
}
