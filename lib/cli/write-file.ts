import { randomUUID } from 'node:crypto';
import { chmodSync, existsSync, mkdirSync, realpathSync, renameSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { messageOf } from '../messages/values';
import { CommandError } from './result';

/** A reader sees the old file or the new one, never a part. A link and the permissions stay as they are. */
export function replaceFile(path: string, content: Uint8Array): void {
  writing(path, () => {
    const exists = existsSync(path);
    const target = exists ? realpathSync(path) : path;
    const draft = join(dirname(target), `.envclass-${randomUUID()}`);
    try {
      writeFileSync(draft, content, { flag: 'wx', flush: true });
      if (exists) chmodSync(draft, statSync(target).mode);
      renameSync(draft, target);
    } finally {
      rmSync(draft, { force: true });
    }
  });
}

/** The name is claimed first, so that a file which appears meanwhile is not replaced either. */
export function createFile(path: string, content: string): void {
  if (existsSync(path)) throw new CommandError(`${path} exists already. Remove it, or choose another path.`);
  writing(path, () => {
    writeFileSync(path, '', { flag: 'wx' });
  });
  try {
    replaceFile(path, Buffer.from(content));
  } catch (thrown) {
    rmSync(path);
    throw thrown;
  }
}

function writing(path: string, write: () => void): void {
  try {
    mkdirSync(dirname(path), { recursive: true });
    write();
  } catch (thrown) {
    throw new CommandError(`cannot write ${path}: ${messageOf(thrown)}`);
  }
}
