// Nest builds a class that is listed in `providers` with `new`. For a config class, that is an instance with no values.

import type { DiscoveryService } from '@nestjs/core';
import {
  asAdvice,
  ConfigDefinitionError,
  injectionPart,
  surveyClass,
  type ConfigClass,
  type Finding,
} from '../core/index';

/**
 * Stops the start if a module lists one of the application's config classes, or one of their sections, in `providers`.
 * For any other config class it gives advice, since the program may fill that instance itself.
 *
 * @param classes The root and the features.
 * @param envModule Its own providers are classes only where a test overrides them.
 */
export function checkProviders(
  discovery: DiscoveryService,
  classes: readonly ConfigClass[],
  envModule: unknown,
): Finding[] {
  const sections = classes.flatMap((type) =>
    injectionPart()
      .bindings(type)
      .map(({ token }) => token),
  );
  const ofSectionOf = classes.flatMap((type) => surveyClass(type)?.sectionClass ?? []);
  const provided = new Set<unknown>([...classes, ...sections, ...ofSectionOf]);
  /** Under the token of a loaded config, or as its subclass under any other token, a class has values of its own. */
  const isStandIn = (token: unknown, type: object): boolean =>
    token !== type && (provided.has(token) || provided.has(Object.getPrototypeOf(type)));
  const advice: Finding[] = [];
  const mistakes: string[] = [];
  for (const { token, metatype, host, inject } of discovery.getProviders()) {
    // A factory has `inject`, and a module is a provider of itself.
    if (!metatype || inject || !host || host.metatype === envModule || host.metatype === metatype) continue;
    const listing = `${host.metatype.name} lists ${metatype.name} in its providers`;
    if (provided.has(metatype)) mistakes.push(listing);
    else if (surveyClass(metatype) && !isStandIn(token, metatype)) {
      const say = (): string =>
        `${listing}, so Nest injects an instance that was never loaded. Import EnvModule.forFeature(${metatype.name}) in its place`;
      advice.push(asAdvice({ kind: 'source', say }, { ignore: metatype.name }));
    }
  }
  if (mistakes.length === 0) return advice;
  throw new ConfigDefinitionError(
    `${mistakes.join(', and ')},`,
    'so Nest would inject an instance that was never loaded',
    'remove it from providers. EnvModule.forRoot() provides its class and the sections to every module, and ' +
      'EnvModule.forFeature() to the module that imports it. In a test, use overrideProvider().',
  );
}
