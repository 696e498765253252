import { loadedOf } from '../build/loaded';
import type { ConfigClass } from '../declare/options';
import { ConfigDefinitionError } from '../issues/definition-error';
import type { AsyncLoadOptions } from '../load-options';

/** The class of a loaded config, and the options to load others like it. `taker` is the function that the user gave it to. */
export function loadOf(config: unknown, taker: string): { type: ConfigClass; options: AsyncLoadOptions } {
  const loaded = loadedOf(config);
  if (loaded?.state.section.path !== '') {
    throw new ConfigDefinitionError(
      taker,
      'was given neither a config class nor a whole loaded config',
      'pass the class, or what loadConfig returned. Await loadConfigAsync, and check for an import cycle.',
    );
  }
  // It has done its export, and no other load may show its secrets.
  const options = { ...loaded.options, exportEnv: false, earlier: loaded.secrets };
  // A signal and what a watcher adds belong to one load, and to one class.
  delete options.signal;
  delete options.defaults;
  delete options.beforeRules;
  return { type: loaded.state.section.shape.type, options };
}
