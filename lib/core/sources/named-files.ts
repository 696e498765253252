import { MASK } from '../../masking/mask';
import { hasFileSystem, ifPermitted } from '../runtime';
import type { EntryResult } from './layer';
import type { LoadFiles } from './load-files';
import { readSecretFile } from './text-file';

const PATH = /^(?:\.{1,2}\/|[A-Za-z]:\\|\/[a-z\d._/-]+$|\/(?:run|var|etc|mnt|tmp)\/)|\.(?:txt|key|pem|secret|json)$/;

/** Reads the files that `NAME_FILE` variables name, and keeps their paths for a watcher. */
export class NamedFiles {
  readonly paths: string[] = [];

  /** @param areElsewhere The paths are those of another machine, so no file is opened. */
  constructor(
    private readonly files: LoadFiles,
    private readonly areElsewhere: boolean,
  ) {}

  read(path: string): EntryResult {
    if (this.areElsewhere)
      return { ok: true, entry: { text: '', origin: '', notKnown: 'it is in a file of the container' } };
    this.paths.push(path);
    const text = readSecretFile(this.files, path);
    if (typeof text === 'string') return { ok: true, entry: { text, origin: path } };
    // People put the secret itself in NAME_FILE by mistake, so only what is plainly a path is shown.
    const isPath = PATH.test(path) || isInFolder(path);
    return { ok: false, reason: (show) => `names ${isPath ? show.text(path) : MASK}, which ${text.failure}` };
  }
}

function isInFolder(path: string): boolean {
  if (!hasFileSystem()) return false;
  const folder = process.getBuiltinModule('node:path').dirname(path);
  return folder.length > 1 && ifPermitted(() => process.getBuiltinModule('node:fs').existsSync(folder)) === true;
}
