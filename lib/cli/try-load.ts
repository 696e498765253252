import { envFile, processEnv, type ConfigClass } from '../index';
import { planOf, runAsync, sourcesOf, type Outcome } from '../internal';
import type { SourceFlags } from './command';

/** Loads a class as its application would, with no side effect. Added files go just below the environment. */
export function tryLoad(type: ConfigClass, flags: SourceFlags, env: NodeJS.ProcessEnv): Promise<Outcome<object>> {
  const files = flags.envFiles.map((path) => envFile(path));
  const sources = sourcesOf(planOf(type), {}).flatMap((source) =>
    source === processEnv() ? [...files, source] : [source],
  );
  return runAsync(type, { sources, env: flags.noEnv ? {} : env });
}
