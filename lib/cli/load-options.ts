import { envFile, planOf, processEnv, sourcesOf, type ConfigClass, type Source } from '../core/index';
import type { SourceFlags } from './command';

/** An application may wait for ever for its first load's sources. A command must end. */
const TIMEOUT = 30_000;

/** The class's own sources, which a load with `env` alone would drop. Added files go just below the environment. */
export function loadOptions(
  type: ConfigClass,
  flags: SourceFlags,
  env: NodeJS.ProcessEnv,
): { sources: Source[]; env: NodeJS.ProcessEnv; timeout: number } {
  const files = flags.envFiles.map((path) => envFile(path));
  const sources = sourcesOf(planOf(type), {}).flatMap((source) =>
    source === processEnv() ? [...files, source] : [source],
  );
  return { sources, env: flags.noEnv ? {} : env, timeout: TIMEOUT };
}
