import { mayReadQuietly } from '../runtime';
import { childOf, copyMount, DATA_LINK, UNSTABLE, type Copy } from './mount-copy';
import { readBytes } from './read-bytes';

/** As on Linux. It ends a loop of links. */
const MAX_LINKS = 40;

/**
 * The file system as one load sees it. A Kubernetes mount is copied when the load first reads from it, so all its files
 * are of one version, however long the load takes. Any other file is read when it is asked for.
 */
export class LoadFiles {
  /** By the device and inode of the mount's folder, since several paths may lead to it. */
  #mounts: Map<string, Copy> | undefined;
  #byPath: Map<string, Copy | undefined> | undefined;

  /** A file's bytes. Of a file past the limit, it may give only a part that is past it too. It throws as `node:fs` does. */
  read(path: string, limit: number): Buffer {
    const copy = this.#existing(path, 'open');
    // The caller may change the bytes, and the file may be read again.
    return copy?.is === 'file' ? Buffer.from(copy.bytes) : readBytes(path, limit);
  }

  /** The names in a directory. It throws as `node:fs` does. */
  list(path: string): string[] {
    const copy = this.#existing(path, 'scandir');
    if (copy?.is === 'folder') return [...copy.children.keys()];
    const visible = process.getBuiltinModule('node:fs').readdirSync(path);
    const mount = this.#existing(`${path}/${DATA_LINK}`, 'scandir');
    if (mount?.is !== 'folder') return visible;
    // The links may be another version's. What is no key at all, such as a file of another volume, stays.
    const isOther = (name: string): boolean =>
      !mount.children.has(name) && this.#find(`${path}/${name}`, 0)?.is !== 'absent';
    return [...mount.children.keys(), ...visible.filter(isOther)];
  }

  #existing(path: string, syscall: string): Copy | undefined {
    const copy = this.#find(path, 0);
    if (copy?.is === 'unstable') throw new Error(UNSTABLE);
    if (copy?.is !== 'absent') return copy;
    const message = `ENOENT: no such file or directory, ${syscall} '${path}'`;
    throw Object.assign(new Error(message), { code: 'ENOENT', syscall, path });
  }

  /** What a path leads to in a mount. It is `undefined` if the path leads into none. */
  #find(path: string, links: number): Copy | undefined {
    const known = (this.#byPath ??= new Map<string, Copy | undefined>());
    if (!known.has(path)) known.set(path, links > MAX_LINKS ? undefined : this.#follow(path, links));
    return known.get(path);
  }

  /** `realpath` cannot do this: it fails for a key that the swap has added or removed, and in a deleted folder. */
  #follow(path: string, links: number): Copy | undefined {
    const paths = process.getBuiltinModule('node:path');
    const parent = paths.dirname(path);
    const name = paths.basename(path);
    if (parent === path || name === '..') return undefined;
    const above = this.#find(parent, links);
    if (name === '.') return above;
    if (above) return childOf(above, name);
    try {
      if (!mayReadQuietly(path)) return undefined;
      // With a slash at its end, `lstat` would follow the link.
      const target = linkAt(path.replace(/\/+$/, ''));
      if (target === 'no link') return undefined;
      if (name === DATA_LINK) return target === 'absent' ? undefined : this.#mountAt(parent);
      if (target !== 'absent')
        return this.#find(paths.isAbsolute(target.to) ? target.to : `${parent}/${target.to}`, links + 1);
      // A key may be in our version though it has no link yet, or none any more.
      const mount = this.#find(`${parent}/${DATA_LINK}`, links);
      return mount && childOf(mount, name);
    } catch {
      // To open the path will tell what is wrong with it, if anything is.
      return undefined;
    }
  }

  #mountAt(root: string): Copy {
    const { dev, ino } = process.getBuiltinModule('node:fs').statSync(root, { bigint: true });
    const id = `${dev} ${ino}`;
    const copy = this.#mounts?.get(id) ?? copyMount(root);
    (this.#mounts ??= new Map()).set(id, copy);
    return copy;
  }
}

function linkAt(path: string): { readonly to: string } | 'no link' | 'absent' {
  const { lstatSync, readlinkSync } = process.getBuiltinModule('node:fs');
  const stats = lstatSync(path, { throwIfNoEntry: false });
  if (!stats) return 'absent';
  try {
    return stats.isSymbolicLink() ? { to: readlinkSync(path) } : 'no link';
  } catch (thrown) {
    // kubelet has removed the link since we looked.
    if ((thrown as NodeJS.ErrnoException).code === 'ENOENT') return 'absent';
    throw thrown;
  }
}
