import { MIB } from '../../data/limits';
import { NOT_UTF8, readTextFile, type FileFailure } from './text-file';

/** The one value that a file holds, without the line break that an editor or `echo` puts after it. */
export function readSecretFile(path: string): string | FileFailure {
  const file = readTextFile(path, MIB);
  if ('failure' in file) return file;
  return file.damaged ? { failure: NOT_UTF8 } : file.text.replace(/\r?\n$/, '');
}
