import { isContainer, isPlainObject } from '../../formats/plain-data';
import type { Tree } from '../../formats/tree';
import { percentDecoded } from '../../masking/passwords';
import type { Given } from '../load/result';

/** A field's text, or one text in its list or map. */
export interface Piece {
  readonly text: string;
  /** The spaces at its ends were written inside quotes. */
  readonly quoted: boolean;
}

type Test = (piece: Piece) => boolean;

/** Tests the texts in a list or a map: as they were loaded, or as they are written when there is no value. */
export function somePiece({ entry, text = '' }: Given, value: unknown, test: Test): boolean {
  const tree = entry?.tree;
  if (value === undefined) return tree !== undefined && someWritten(tree, test);
  // A config file's format trims what is not in quotes, and JSON has every text in them.
  const quoted = tree?.kind === 'list' || tree?.kind === 'map' || /^\s*[[{]/.test(text);
  const outer = new Set<unknown>();

  function someLoaded(item: unknown): boolean {
    if (typeof item === 'string') return test({ text: item, quoted });
    if (!isContainer(item) || outer.has(item)) return false;
    outer.add(item);
    for (const inner of isPlainObject(item) ? Object.values(item) : (item as Set<unknown>).values()) {
      if (someLoaded(inner)) return true;
    }
    outer.delete(item);
    return false;
  }
  return someLoaded(value);
}

function someWritten(tree: Tree, test: Test): boolean {
  if (tree.kind === 'list') return tree.items.some((item) => someWritten(item, test));
  if (tree.kind === 'map') return tree.entries.some(([, inner]) => someWritten(inner, test));
  return tree.kind === 'string' && test({ text: tree.text, quoted: tree.quoted === true });
}

/** The text that a loaded value holds, if it is a string, bytes or a URL. */
export function asText(value: unknown): string | undefined {
  if (value instanceof URL) return percentDecoded(value.href);
  if (ArrayBuffer.isView(value)) return new TextDecoder().decode(value as Uint8Array);
  return typeof value === 'string' ? value : undefined;
}
