import { MASK } from '../../text/url-passwords';
import type { Wording } from '../issues/finding';
import type { Entry } from '../sources/layer';
import { readSecretFile } from '../sources/secret-file';

const PATH = /^(?:\.{1,2}\/|[A-Za-z]:\\|\/[a-z\d._/-]+$|\/(?:run|var|etc|mnt|tmp)\/)|\.(?:txt|key|pem|secret|json)$/;

/** Reads the file that a `NAME_FILE` variable names, and adds it to `files`. A wording says why it could not. */
export function entryFromFile(path: string, files: string[]): Entry | Wording {
  const paths = process.getBuiltinModule('node:path');
  const { existsSync } = process.getBuiltinModule('node:fs');
  files.push(path);
  const text = readSecretFile(path);
  if (typeof text === 'string') return { text, origin: path };
  // People put the secret itself in NAME_FILE by mistake, so only what is plainly a path is shown.
  const isPath = PATH.test(path) || (paths.dirname(path).length > 1 && existsSync(paths.dirname(path)));
  return (show) => `names ${isPath ? show.text(path) : MASK}, which ${text.failure}`;
}
