// Copies one version of a Kubernetes mount into memory.
//
// kubelet writes each version into a new folder, and renames the link `..data` to point at it. Then it links the new keys,
// as in `port -> ..data/port`, removes the links of the old keys, and deletes the old folder. So a load cannot come back to
// a version for a file that it needs later, and the visible links may be those of another version.

import { MAX_ENV_SIZE, MIB } from '../../formats/limits';
import { readBytes } from './read-bytes';

export const DATA_LINK = '..data';

const MAX_TRIES = 10;
/** A Secret or a ConfigMap holds at most 1 MiB. */
const MAX_SIZE = 16 * MIB;

/** What is not copied, such as a file that may not be read, is left to be opened by its path. */
export type Copy =
  | { readonly is: 'file'; readonly bytes: Buffer }
  | { readonly is: 'folder'; readonly children: ReadonlyMap<string, Copy> }
  | { readonly is: 'absent' | 'not copied' | 'unstable' };

const NOT_COPIED: Copy = { is: 'not copied' };
export const UNSTABLE = `its mount was updated during each of ${MAX_TRIES} tries to read it`;

/** The files behind a mount's `..data` link, all of one version. */
export function copyMount(root: string): Copy {
  const { readlinkSync } = process.getBuiltinModule('node:fs');
  const link = `${root}/${DATA_LINK}`;
  for (let tries = 0; tries < MAX_TRIES; tries++) {
    const version = readlinkSync(link);
    const copy = copyFolder(link, { left: MAX_SIZE });
    // No name is used twice, and a folder is deleted only after the link has left it.
    if (readlinkSync(link) === version) return copy;
  }
  return { is: 'unstable' };
}

/** What a copy has under a name. */
export function childOf(copy: Copy, name: string): Copy {
  if (copy.is === 'folder') return copy.children.get(name) ?? { is: 'absent' };
  return copy.is === 'file' ? NOT_COPIED : copy;
}

function copyFolder(path: string, room: { left: number }): Copy {
  const { readdirSync } = process.getBuiltinModule('node:fs');
  const children = new Map<string, Copy>();
  try {
    for (const entry of readdirSync(path, { withFileTypes: true })) {
      const child = `${path}/${entry.name}`;
      if (entry.isDirectory()) children.set(entry.name, copyFolder(child, room));
      else children.set(entry.name, entry.isFile() ? copyFile(child, room) : NOT_COPIED);
    }
  } catch {
    return NOT_COPIED;
  }
  return { is: 'folder', children };
}

function copyFile(path: string, room: { left: number }): Copy {
  if (room.left <= 0) return NOT_COPIED;
  try {
    // A larger file is refused by most readers, and is left to any other.
    const bytes = readBytes(path, MAX_ENV_SIZE);
    room.left -= bytes.length;
    return bytes.length > MAX_ENV_SIZE ? NOT_COPIED : { is: 'file', bytes };
  } catch {
    return NOT_COPIED;
  }
}
