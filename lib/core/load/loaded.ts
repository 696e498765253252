import type { KnownSecrets } from '../../masking/known-secrets';
import { maskedSectionOf, type MaskedSection } from '../../masking/masked-config';
import type { ConfigClass } from '../declare/options';
import { ConfigDefinitionError } from '../issues/errors';
import type { AsyncLoadOptions } from '../load-options';
import type { SectionResult } from './result';

/** What a load records on each instance that it makes. */
export interface Loaded extends MaskedSection {
  readonly section: SectionResult;
  readonly options: AsyncLoadOptions;
}

export function loadedOf(instance: unknown): Loaded | undefined {
  // Only the construct step attaches a mask, and it gives a whole record.
  return maskedSectionOf(instance) as Loaded | undefined;
}

/** The secrets of the whole load that made a config or a section. A copy of one has none. */
export function secretsOf(instance: unknown): KnownSecrets | undefined {
  return loadedOf(instance)?.secrets;
}

/** How a whole config was loaded. `taker` is the function that the user gave it to. */
export function loadOf(
  config: unknown,
  taker: string,
): { type: ConfigClass; options: AsyncLoadOptions; secrets: KnownSecrets } {
  const loaded = loadedOf(config);
  if (loaded?.section.member.path !== '') {
    throw new ConfigDefinitionError(
      taker,
      'was given neither a config class nor a whole loaded config',
      'pass the class, or what loadConfig returned. Await loadConfigAsync, and check for an import cycle.',
    );
  }
  return { type: loaded.section.member.shape.type, options: loaded.options, secrets: loaded.secrets };
}
