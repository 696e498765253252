import { loadedOf } from '../build/loaded';
import type { Plan } from '../declare/plan';
import { ConfigDefinitionError } from '../issues/definition-error';

/** The plan that a config was loaded by. `taker` is the function that the user gave it to. */
export function planOfInstance(config: unknown, taker: string): Plan {
  const section = loadedOf(config)?.state.section;
  if (section?.path === '') return section as Plan;
  throw new ConfigDefinitionError(
    taker,
    'was given neither a config class nor a whole loaded config',
    'pass the class, or what loadConfig returned. Await loadConfigAsync, and check for an import cycle.',
  );
}
