import { MAX_ENV_SIZE } from '../../data/limits';
import type { Plan } from '../declare/plan';
import type { Source } from '../declare/source';
import { parseEnv } from './env-parser';
import { layerSource, mapLayer, type Layer } from './layer';
import { ifPermitted } from './process-env';
import { unreadStageFiles } from './stage-files';
import { fileLayer, hasFileSystem, NO_FILE_SYSTEM, unreadLayer, type FileOptions } from './text-file';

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
  return layerSource('.env files', ({ env, plan, siblings }) => {
    if (!hasFileSystem()) return [unreadLayer('envFiles()', { failure: NO_FILE_SYSTEM }, {})];
    const paths = process.getBuiltinModule('node:path');
    const pathOf = (name: string): string => paths.join(options.dir ?? '', name);
    const mode = options.mode ?? ifPermitted(() => env['NODE_ENV'])?.trim();
    const names = new Set(mode === 'test' ? ['.env'] : ['.env', '.env.local']);
    if (mode) names.add(`.env.${mode}`).add(`.env.${mode}.local`);
    const layers = [...names].map(pathOf).map((path) => {
      const layer = envLayer(path, { optional: true }, [plan, ...siblings]);
      return isDirectory(layer) ? mapLayer(new Map(), { name: path, absent: true, files: [path] }) : layer;
    });
    if (options.mode !== undefined) return layers;
    const review: Layer['review'] = (stage, all) => unreadStageFiles(stage, mode, all, pathOf);
    return layers.map((layer, index) => (index === 0 ? { ...layer, review } : layer));
  });
}

/** Python's virtual environments are often named .env. */
function isDirectory({ failed, findings }: Layer): boolean {
  return failed === true && (findings?.[0]?.cause as NodeJS.ErrnoException | undefined)?.code === 'EISDIR';
}

function envLayer(path: string, options: FileOptions, plans: readonly Plan[]): Layer {
  return fileLayer(path, options, MAX_ENV_SIZE, (file) => parseEnv(file, path, plans));
}
