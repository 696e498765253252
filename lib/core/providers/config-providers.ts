import type { ConfigClass } from '../declare/options';
import { loadConfig } from '../load';
import type { LoadOptions } from '../load-options';
import { configToken } from './config-token';
import { planOfInstance } from './plan-of-instance';
import { ambiguityError, onlyPlace, sectionAt, sectionPlaces, type SectionPlace } from './section-places';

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
  const plan = planOfInstance(config, 'configProviders');
  const providers = [provider(plan.shape.type, config)];
  for (const [type, places] of sectionPlaces(plan)) {
    const only = onlyPlace(places);
    providers.push(only ? provider(type, sectionAt(config, only)) : refusal(type, places));
    for (const place of only ? [] : places.filter(({ many }) => !many)) {
      providers.push(provider(configToken(place.root, place.section.path), sectionAt(config, place)));
    }
  }
  return providers;
}

function provider(provide: ConfigProvider['provide'], useValue: unknown, useFactory = () => useValue): ConfigProvider {
  // Not enumerable, so that to a container which takes the object whole it is a value provider and nothing else.
  return Object.defineProperty({ provide, useValue, useFactory }, 'useFactory', { enumerable: false });
}

/** Leaving the class out is not enough: tsyringe would build an empty instance of it. */
function refusal(type: ConfigClass, places: readonly SectionPlace[]): ConfigProvider {
  const refuse = (): never => {
    throw ambiguityError(type, places);
  };
  const standIn = Object.create(type.prototype as object) as object;
  for (const member of (places[0] as SectionPlace).section.members) {
    Object.defineProperty(standIn, member.key, { get: refuse, enumerable: true });
  }
  return provider(type, standIn, refuse);
}
