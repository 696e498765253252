import type { ConfigClass } from '../declare/options';
import { loadConfig } from '../load';
import type { LoadOptions } from '../load-options';
import { loadOf } from './load-of';
import { sectionBindings } from './section-bindings';

/** One thing to register in a container. */
export interface ConfigProvider {
  /** A class, or a `configToken`. */
  readonly provide: (new () => unknown) | symbol;
  /** The instance. For a class that is used twice, a stand-in that throws when a field is read. */
  readonly useValue: unknown;
  /** Returns `useValue`. For a class that is used twice it throws, so that the mistake shows on injection. */
  readonly useFactory: () => unknown;
}

/**
 * Loads a class like `loadConfig`, and lists it and each of its sections for a container. A section
 * class that is used more than once is listed under a `configToken` for each path.
 *
 * @throws ConfigError with every problem of the settings.
 * @example for (const { provide, useFactory } of configProviders(AppConfig)) container.register(provide, { useFactory });
 */
export function configProviders(type: ConfigClass, options?: LoadOptions): ConfigProvider[];
/** Lists a config that is loaded already, as by `loadConfigAsync`, and each of its sections. */
export function configProviders(config: object): ConfigProvider[];
export function configProviders(given: object, options?: LoadOptions): ConfigProvider[] {
  const config = typeof given === 'function' ? loadConfig(given as ConfigClass, options) : given;
  const { type } = loadOf(config, 'configProviders');
  // A repeated class is listed too, because tsyringe would build an empty instance of it.
  const bindings = sectionBindings(type).filter(({ token, repeated }) => repeated || typeof token === 'function');
  const sections = bindings.map((binding) => {
    const { value, refusal } = binding.take(config);
    return provider(binding.token, value, refusal);
  });
  return [provider(type, config), ...sections];
}

function provider(provide: ConfigProvider['provide'], useValue: unknown, refusal?: Error): ConfigProvider {
  const useFactory = (): unknown => {
    if (refusal) throw refusal;
    return useValue;
  };
  // Not enumerable, so that to a container which takes the object whole it is a value provider and nothing else.
  return Object.defineProperty({ provide, useValue, useFactory }, 'useFactory', { enumerable: false });
}
