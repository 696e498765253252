import type { FactoryProvider, Scope } from '@nestjs/common';
import {
  ambiguityError,
  configToken,
  onlyPlace,
  planOf,
  sectionAt,
  sectionPlaces,
  type ConfigClass,
  type SectionPlace,
} from '../core/index';
import type { Boot } from './boot';
import { scannedClasses } from './scan';

/** The token of an application's `Boot`. */
export const BOOT = Symbol('EnvModule.forRoot');

/** `Scope.TRANSIENT`. Nest calls such a factory only for something that injects it. */
const ON_INJECTION = 1 as Scope;

/** A provider for each path and each class below a root. They take from its provider, so they follow an override of it. */
export function sectionProviders(root: ConfigClass, isFeature: boolean): FactoryProvider[] {
  return [...sectionPlaces(planOf(root))].flatMap(([type, own]) => {
    const placesAmong = (others: readonly ConfigClass[]): SectionPlace[] =>
      [...new Set([root, ...others])].flatMap((other) => sectionPlaces(planOf(other)).get(type) ?? []);

    const byClass: FactoryProvider = {
      provide: type,
      inject: [root, BOOT],
      useFactory(config: unknown, boot: Boot) {
        const places = placesAmong([boot.root.type, ...boot.classes]);
        const only = onlyPlace(places);
        if (!only) throw ambiguityError(type, places);
        return sectionAt(config, only);
      },
    };
    // Nest reads the scope when it has found every module.
    Object.defineProperty(byClass, 'scope', {
      get: () => (onlyPlace(placesAmong(scannedClasses(isFeature))) ? undefined : ON_INJECTION),
    });
    const byPath = own
      .filter(({ many }) => !many)
      .map((place) => ({
        provide: configToken(root, place.section.path),
        inject: [root],
        useFactory: (config: unknown) => sectionAt(config, place),
      }));
    return [byClass, ...byPath];
  });
}
