import { existsSync } from 'node:fs';
import { dirname } from 'node:path';
import type { Wording } from '../issues/finding';
import { MASK } from '../issues/url-passwords';
import type { Entry } from '../sources/layer';
import { readSecretFile } from '../sources/secret-file';
import type { Context } from './context';

const PATH = /^(?:\.{1,2}\/|[A-Za-z]:\\|\/[a-z\d._/-]+$|\/(?:run|var|etc|mnt|tmp)\/)|\.(?:txt|key|pem|secret|json)$/;

/** Reads the file that a `NAME_FILE` variable names. A wording says why it could not. */
export function entryFromFile(path: string, context: Context): Entry | Wording {
  context.files.push(path);
  const text = readSecretFile(path);
  if (typeof text === 'string') return { text, origin: path };
  // People put the secret itself in NAME_FILE by mistake, so only what is plainly a path is shown.
  const isPath = PATH.test(path) || (dirname(path).length > 1 && existsSync(dirname(path)));
  return (show) => `names ${isPath ? show.text(path) : MASK}, which ${text.failure}`;
}
