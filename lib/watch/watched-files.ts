/** For each path, a text that changes whenever the file behind it does. */
export type Stamps = ReadonlyMap<string, string>;

const BLANK = 'blank ';
/** `command > file` empties the file long before it writes, and some editors remove it first. */
const BLANK_PATIENCE = 5;

/**
 * Tells when the files of a load have changed and then stopped changing. It polls, because `stat` follows a
 * path afresh each time: through a swapped link, into a new directory, and on mounts that send no events.
 */
export class WatchedFiles {
  readonly #interval: number;
  /** As they were when the last load began. */
  #read: Stamps = new Map();
  #seen: Stamps = new Map();
  #changedAt = 0;

  constructor(interval: number) {
    this.#interval = interval;
  }

  get size(): number {
    return this.#read.size;
  }

  poll(): 'same' | 'changing' | 'changed' {
    const now = this.#look(this.#read.keys());
    const changed = [...now].filter(([path, stamp]) => this.#read.get(path) !== stamp);
    const intervals = changed.some(([, stamp]) => stamp.startsWith(BLANK)) ? BLANK_PATIENCE : 1;
    // A timer may fire a little early by this clock.
    if (performance.now() - this.#changedAt < (intervals - 0.1) * this.#interval) return 'changing';
    return changed.length > 0 ? 'changed' : 'same';
  }

  /** Call it just before a load reads the files. */
  markRead(): Stamps {
    return (this.#read = this.#look(this.#read.keys()));
  }

  /** Whether a load read only files that were known before it and have not changed since. Others are watched from now on. */
  unchangedSince(before: Stamps, paths: readonly string[]): boolean {
    const now = this.#look([...this.#read.keys(), ...paths]);
    this.#read = new Map([...now.keys()].map((path) => [path, this.#read.get(path) ?? '']));
    return paths.every((path) => before.get(path) === now.get(path));
  }

  /** Watches these paths, and no others. */
  follow(paths: readonly string[]): void {
    this.#read = new Map([...this.#look(paths)].map(([path, stamp]) => [path, this.#read.get(path) || stamp]));
  }

  #look(paths: Iterable<string>): Stamps {
    const now = new Map<string, string>();
    for (const path of paths) {
      const stamp = stampOf(path);
      if (this.#seen.get(path) !== stamp) this.#changedAt = performance.now();
      now.set(path, stamp);
    }
    return (this.#seen = now);
  }
}

function stampOf(path: string): string {
  const { statSync } = process.getBuiltinModule('node:fs');
  try {
    const stats = statSync(path, { bigint: true, throwIfNoEntry: false });
    if (!stats) return BLANK;
    if (!stats.isFile() && !stats.isDirectory()) return 'stream';
    const blank = stats.isFile() && stats.size === 0n ? BLANK : '';
    return `${blank}${stats.dev} ${stats.ino} ${stats.size} ${stats.mtimeNs} ${stats.ctimeNs}`;
  } catch (thrown) {
    return BLANK + String((thrown as NodeJS.ErrnoException).code);
  }
}

/** A pipe gives its text once, so it cannot be read again to check on it. */
export function isRereadable(path: string): boolean {
  return stampOf(path) !== 'stream';
}
