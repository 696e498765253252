import { MAX_ENV_SIZE } from '../../data/limits';
import type { Plan } from '../declare/plan';
import type { Source } from '../declare/source';
import { parseEnv } from './env-parser';
import { layerSource, type Layer } from './layer';
import { fileLayer, type FileOptions } from './text-file';

interface EnvFilesOptions {
  /** The default is the working directory. */
  readonly dir?: string;
  /** The default is `NODE_ENV` from the environment. */
  readonly mode?: string;
}

/**
 * One .env file, read at each load. It never changes `process.env`. A missing file is an issue
 * unless it is `optional`.
 *
 * @example loadConfig(AppConfig, { sources: [envFile('.env', { optional: true })] })
 */
export function envFile(path: string, options: FileOptions = {}): Source {
  return layerSource(path, ({ plan, siblings }) => [envLayer(path, options, [plan, ...siblings])]);
}

/**
 * Those of `.env`, `.env.local`, `.env.<mode>` and `.env.<mode>.local` that exist, a later one
 * winning. `.env.local` is skipped in the mode `test`, so that tests run alike on every machine.
 */
export function envFiles(options: EnvFilesOptions = {}): Source {
  const paths = process.getBuiltinModule('node:path');
  return layerSource('.env files', ({ env, plan, siblings }) => {
    const mode = options.mode ?? env['NODE_ENV']?.trim();
    const names = new Set(mode === 'test' ? ['.env'] : ['.env', '.env.local']);
    if (mode) names.add(`.env.${mode}`).add(`.env.${mode}.local`);
    return [...names].map((name) =>
      envLayer(paths.join(options.dir ?? '', name), { optional: true }, [plan, ...siblings]),
    );
  });
}

function envLayer(path: string, options: FileOptions, plans: readonly Plan[]): Layer {
  return fileLayer(path, options, MAX_ENV_SIZE, (file) => parseEnv(file, path, plans));
}
