import type { Source } from '../declare/source';
import { hasFileSystem } from '../runtime';
import { layerSource, type Entry, type Layer } from './layer';
import type { LoadFiles } from './load-files';
import { fileFailure, NO_FILE_SYSTEM, readSecretFile, unreadLayer, type FileOptions } from './text-file';

/**
 * A directory with one file for each variable, as Docker and Kubernetes mount them. `db_password`,
 * `db-password` and `DB_PASSWORD` all set `DB_PASSWORD`. A file is opened only when it is needed,
 * except that a Kubernetes mount is read whole, so that all its values are of one version.
 *
 * @example secretsDir('/run/secrets', { optional: true })
 */
export function secretsDir(path: string, options: FileOptions = {}): Source {
  return layerSource(path, ({ files }) => {
    if (!hasFileSystem()) return [unreadLayer(path, { failure: NO_FILE_SYSTEM }, options)];
    try {
      return [directoryLayer(files, path)];
    } catch (cause) {
      const isFile = (cause as NodeJS.ErrnoException).code === 'ENOTDIR';
      return [unreadLayer(path, isFile ? { failure: 'is not a directory', cause } : fileFailure(cause), options)];
    }
  });
}

function directoryLayer(files: LoadFiles, directory: string): Layer {
  const fileNames = files.list(directory);
  const paths = process.getBuiltinModule('node:path');
  const pathsByName = new Map<string, string[]>();
  // Kubernetes keeps its own `..data` and `..2026_01_31…` beside the links to the secrets.
  for (const fileName of fileNames.filter((name) => !name.startsWith('.')).sort()) {
    const name = toVariable(fileName);
    pathsByName.set(name, [...(pathsByName.get(name) ?? []), paths.join(directory, fileName)]);
  }
  const entries = new Map<string, Entry>();
  const used = [directory];
  return {
    files: used,
    names: () => pathsByName.keys(),
    peek: (name) => ({ text: name, origin: pathsByName.get(name)?.[0] as string }),
    get(name) {
      const [path, twin] = pathsByName.get(toVariable(name)) ?? [];
      if (path === undefined) return undefined;
      let entry = entries.get(path);
      if (!entry) {
        used.push(path);
        entries.set(path, (entry = readEntry(files, path, twin)));
      }
      return entry;
    },
  };
}

function toVariable(name: string): string {
  return name.replace(/[-.]/g, '_').toUpperCase();
}

function readEntry(files: LoadFiles, origin: string, twin: string | undefined): Entry {
  const text =
    twin === undefined
      ? readSecretFile(files, origin)
      : { failure: `is also set by ${twin}. Remove one of the two files` };
  if (typeof text === 'string') return { text, origin, secret: true };
  return { text: '', origin, problem: { kind: 'source', say: () => text.failure } };
}
