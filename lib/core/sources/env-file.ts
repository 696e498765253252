import { MAX_ENV_SIZE } from '../../formats/limits';
import type { Source } from '../declare/source';
import { asAdvice, type Finding } from '../issues/finding';
import { hasFileSystem, ifPermitted } from '../runtime';
import { parseEnv } from './env-parser';
import { layerSource, mapLayer, type Layer, type LayerContext } from './layer';
import { fileLayer, NO_FILE_SYSTEM, unreadLayer, type FileOptions } from './text-file';

interface EnvFilesOptions {
  /** The default is the working directory. */
  readonly dir?: string;
  /** The default is the stage in the environment: `NODE_ENV`, or the `stageVariable`. */
  readonly mode?: string;
}

/** How `envFiles()` chose its files. */
interface FileChoice {
  readonly variable: string;
  readonly mode: string | undefined;
  readonly pathOf: (name: string) => string;
}

/**
 * One .env file, read at each load. It never changes `process.env`. A missing file is an issue
 * unless it is `optional`.
 *
 * @example loadConfig(AppConfig, { sources: [envFile('.env', { optional: true })] })
 */
export function envFile(path: string, options: FileOptions = {}): Source {
  return layerSource(path, (context) => [envLayer(path, options, context)], 'env file');
}

/**
 * Those of `.env`, `.env.local`, `.env.<mode>` and `.env.<mode>.local` that exist, a later one
 * winning. `.env.local` is skipped in the mode `test`, so that tests run alike on every machine.
 */
export function envFiles(options: EnvFilesOptions = {}): Source {
  return layerSource(
    '.env files',
    (context) => {
      const { env, plan } = context;
      if (!hasFileSystem()) return [unreadLayer('envFiles()', { failure: NO_FILE_SYSTEM }, {})];
      const paths = process.getBuiltinModule('node:path');
      const pathOf = (name: string): string => paths.join(options.dir ?? '', name);
      const variable = plan.stageVariable;
      const inEnvironment = (name: string): string | undefined => ifPermitted(() => env[name])?.trim();
      const mode = options.mode ?? inEnvironment(variable);
      const names = new Set(mode === 'test' ? ['.env'] : ['.env', '.env.local']);
      if (mode) names.add(`.env.${mode}`).add(`.env.${mode}.local`);
      const layers = [...names].map(pathOf).map((path) => {
        const layer = envLayer(path, { optional: true }, context);
        const caveat = (): string => 'it is a directory';
        return isDirectory(layer) ? mapLayer(new Map(), { name: path, absent: true, files: [path], caveat }) : layer;
      });
      if (options.mode !== undefined) return layers;
      const choice = { variable, mode, pathOf };
      const checkStage: Layer['checkStage'] = (stage, all) => {
        const ofStage = unreadStageFiles({ name: 'the stage', text: stage }, choice, all);
        // A test runner sets only NODE_ENV, so under another stage variable a test would read development's files.
        const nodeEnv = variable === 'NODE_ENV' || ofStage.length > 0 ? undefined : inEnvironment('NODE_ENV');
        const namesStage = nodeEnv === 'test' || (nodeEnv !== undefined && stage === '');
        return namesStage ? unreadStageFiles({ name: 'NODE_ENV', text: nodeEnv }, choice, all) : ofStage;
      };
      return layers.map((layer, index) => (index === 0 ? { ...layer, checkStage } : layer));
    },
    'env file',
  );
}

/** Python's virtual environments are often named .env. */
function isDirectory({ failed, findings }: Layer): boolean {
  return failed === true && (findings?.[0]?.cause as NodeJS.ErrnoException | undefined)?.code === 'EISDIR';
}

function envLayer(path: string, options: FileOptions, { files, plan, siblings }: LayerContext): Layer {
  return fileLayer(files, path, options, MAX_ENV_SIZE, (file) => parseEnv(file, path, [plan, ...siblings]));
}

/**
 * `envFiles()` chooses its files by the stage in the environment, before any is read. If the load ends up in another
 * stage, this gives advice about that stage's files, which exist but were not read.
 */
function unreadStageFiles(
  loaded: { readonly name: string; readonly text: string },
  { variable, mode, pathOf }: FileChoice,
  layers: readonly Layer[],
): Finding[] {
  const stages = [...new Set([loaded.text, loaded.text.toLowerCase()])].filter((stage) => stage && stage !== mode);
  for (const stage of stages) {
    const paths = process.getBuiltinModule('node:path');
    // Where file names ignore letter case, .env.Production was .env.production.
    const idOf = (path: string): string => paths.resolve(path).toLowerCase();
    const read = layers.flatMap(({ files = [], absent }) => (absent ? [] : files.map(idOf)));
    const { existsSync } = process.getBuiltinModule('node:fs');
    const files = [`.env.${stage}`, `.env.${stage}.local`].map(pathOf);
    const unread = files.filter((path) => !read.includes(idOf(path)) && ifPermitted(() => existsSync(path)));
    if (unread.length === 0) continue;
    const say: Finding['say'] = (show) =>
      `${show.text(unread.join(' and '))} ${unread.length > 1 ? 'were' : 'was'} not read, though ${loaded.name} is ${show.text(stage)}. ` +
      `envFiles() goes by ${variable} in the environment, which is ${mode ? show.value(mode) : 'not set'}. ` +
      `Set ${variable}=${show.text(stage)} there`;
    return [asAdvice({ kind: 'source', variable, origin: unread[0], say }, { ignore: variable })];
  }
  return [];
}
