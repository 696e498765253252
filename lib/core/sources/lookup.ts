import type { Entry, Layer } from './layer';

/** An entry, and where it stands in the merge. */
export interface Found {
  readonly name: string;
  readonly entry: Entry;
  /** The index of its layer. A higher one wins. */
  readonly level: number;
}

/** The merge's one rule: the last layer that has a name wins, even with an empty value. */
export function lookUp(layers: readonly Layer[], name: string, below = layers.length): Found | undefined {
  for (let level = below - 1; level >= 0; level--) {
    const entry = layers[level]?.get(name);
    if (entry) return { name, entry, level };
  }
  return undefined;
}

/** The value that a name had before this entry: an earlier line, or a lower layer. */
export function lookBelow(layers: readonly Layer[], { name, entry, level }: Found): Found | undefined {
  return entry.previous ? { name, entry: entry.previous, level } : lookUp(layers, name, level);
}

/** Whether an entry says anything. An empty one only hides what lies below it. */
export function hasValue(entry: Entry): boolean {
  return entry.text !== '' || entry.typed !== undefined || entry.problem !== undefined || entry.broken === true;
}

/** Whether an entry's text can be used as it is. */
export function isLiteral(entry: Entry): boolean {
  return !entry.literalDollars && !entry.problem && !entry.broken;
}
