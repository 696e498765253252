import { MASK } from '../../text/url-passwords';
import type { Wording } from '../issues/finding';
import type { Entry } from '../sources/layer';
import { ifPermitted } from '../sources/process-env';
import { readSecretFile } from '../sources/secret-file';
import { hasFileSystem } from '../sources/text-file';

const PATH = /^(?:\.{1,2}\/|[A-Za-z]:\\|\/[a-z\d._/-]+$|\/(?:run|var|etc|mnt|tmp)\/)|\.(?:txt|key|pem|secret|json)$/;

/** Reads the file that a `NAME_FILE` variable names, and adds it to `files`. A wording says why it could not. */
export function entryFromFile(path: string, files: string[]): Entry | Wording {
  files.push(path);
  const text = readSecretFile(path);
  if (typeof text === 'string') return { text, origin: path };
  // People put the secret itself in NAME_FILE by mistake, so only what is plainly a path is shown.
  const isPath = PATH.test(path) || isInFolder(path);
  return (show) => `names ${isPath ? show.text(path) : MASK}, which ${text.failure}`;
}

function isInFolder(path: string): boolean {
  if (!hasFileSystem()) return false;
  const folder = process.getBuiltinModule('node:path').dirname(path);
  return folder.length > 1 && ifPermitted(() => process.getBuiltinModule('node:fs').existsSync(folder)) === true;
}
