import { MIB } from '../../formats/limits';
import { messageOf } from '../../messages/values';
import { hasFileSystem } from '../runtime';
import { failedLayer, mapLayer, type Layer } from './layer';
import type { LoadFiles } from './load-files';

export const NOT_UTF8 = 'holds bytes that are not UTF-8. The file may be in Latin-1 or Windows-1252: save it as UTF-8';

const CAUSES: Record<string, string> = {
  ENOENT: 'does not exist',
  ENOTDIR: 'does not exist: a part of its path is not a directory',
  EISDIR: 'is a directory, not a file',
  EACCES: 'cannot be read: permission denied',
  EPERM: 'cannot be read: permission denied',
  ELOOP: 'is a loop of symbolic links',
};

export const NO_FILE_SYSTEM = 'needs a file system, and this runtime has none';

export interface FileOptions {
  /** A file that does not exist gives no values and no issue. Any other failure is still an issue. */
  readonly optional?: boolean;
}

export interface FileText {
  readonly text: string;
  /** Some bytes were not UTF-8, and stand in the text as U+FFFD. */
  readonly damaged: boolean;
}

export interface FileFailure {
  /** Follows the file's name: ".env does not exist". */
  readonly failure: string;
  readonly absent?: boolean;
  readonly cause?: unknown;
}

/** The layer that `parse` makes of a file's text, or the one that says why the file could not be read. */
export function fileLayer(
  files: LoadFiles,
  path: string,
  options: FileOptions,
  limit: number,
  parse: (file: FileText) => Layer,
): Layer {
  const file = readTextFile(files, path, limit);
  return 'failure' in file ? unreadLayer(path, file, options) : { ...parse(file), name: path };
}

/** The one value that a file holds, without the line break that an editor or `echo` puts after it. */
export function readSecretFile(files: LoadFiles, path: string): string | FileFailure {
  const file = readTextFile(files, path, MIB);
  if ('failure' in file) return file;
  return file.damaged ? { failure: NOT_UTF8 } : file.text.replace(/\r?\n$/, '');
}

/** Reads a file as people save it: UTF-8 or UTF-16, with or without a byte-order mark. */
function readTextFile(files: LoadFiles, path: string, limit: number): FileText | FileFailure {
  if (!hasFileSystem()) return { failure: NO_FILE_SYSTEM };
  let bytes: Buffer;
  try {
    bytes = files.read(path, limit);
  } catch (cause) {
    return fileFailure(cause);
  }
  return bytes.length > limit ? { failure: `is larger than the limit of ${limit / MIB} MiB` } : decodeText(bytes);
}

export function fileFailure(cause: unknown): FileFailure {
  const { code, name } = cause as NodeJS.ErrnoException;
  if (name === 'NotCapable') return { failure: "cannot be read: Deno's --allow-read does not permit it" };
  // Node's own message repeats the path, which may be a secret set in the wrong variable.
  return {
    failure: CAUSES[code ?? ''] ?? `cannot be read (${code ?? messageOf(cause)})`,
    absent: code === 'ENOENT',
    cause,
  };
}

/** The layer of a file or directory that could not be read. */
export function unreadLayer(path: string, { failure, absent, cause }: FileFailure, options: FileOptions): Layer {
  if (absent && options.optional) return mapLayer(new Map(), { name: path, absent, files: [path] });
  const full = absent ? process.getBuiltinModule('node:path').resolve(path) : path;
  const hints = full === path ? [] : [(): string => `It was looked for at ${full}`];
  return failedLayer({ origin: path, say: () => `${path} ${failure}`, hints, cause }, [path]);
}

export function decodeText(bytes: Buffer): FileText | FileFailure {
  const { isUtf8 } = process.getBuiltinModule('node:buffer');
  const start = bytes.toString('hex', 0, 4);
  if (/^(?:fffe0000|0000|..000000)/.test(start)) return { failure: 'is binary or UTF-32: save it as UTF-8' };
  // Without a mark, UTF-16 shows by the zero half of its first characters.
  const order = /^(?:fffe|..00(?:..00|$))/.test(start) ? 'le' : /^(?:feff|00..(?:00|$))/.test(start) ? 'be' : undefined;
  if (order && bytes.length % 2 === 1) return { failure: 'starts as UTF-16 but does not end as it: save it as UTF-8' };
  const text = order ? (order === 'be' ? bytes.swap16() : bytes).toString('utf16le') : bytes.toString();
  if (text.includes('\0')) return { failure: 'is binary, or mixes UTF-8 and UTF-16: save it as UTF-8' };
  return { text: text.replace(/^\ufeff/, ''), damaged: !order && !isUtf8(bytes) };
}
