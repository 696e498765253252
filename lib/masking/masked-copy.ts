import { isContainer, setOwn } from '../formats/plain-data';
import { MASK } from './mask';
import { percentDecoded } from './passwords';

export type MaskText = (text: string) => string;

/** A copy is remembered only when making it again would visit this many values, as a table of all would outweigh them. */
const WORTH_REMEMBERING = 100;

/**
 * Copies a value, with each text and key in it masked.
 *
 * @param maskSection Masks an object that a load made, and gives `undefined` for any other.
 */
export function maskedCopy(
  value: unknown,
  maskText: MaskText,
  maskSection: (item: object) => { readonly masked: unknown } | undefined,
  forJson: boolean,
): unknown {
  const copies = new Map<object, object>();
  let visits = 0;
  let masks = 0;
  let repeats = 0;

  function mask(item: unknown): unknown {
    visits++;
    if (typeof item === 'string') return counted(maskText(item), item);
    if (typeof item === 'bigint') return forJson ? String(item) : item;
    if (typeof item !== 'object' || item === null || ArrayBuffer.isView(item)) return item;
    if (item instanceof URL) return counted(maskedUrl(item, maskText), item.href);
    const section = maskSection(item);
    if (section) return section.masked;
    const maskedText = forJson && !isContainer(item) ? maskedJsonText(item, maskText) : undefined;
    if (maskedText !== undefined) return counted(maskedText, '');
    const known = copies.get(item);
    if (known && known !== item) repeats++;
    if (known) return known;

    const before = { visits, changes: masks + repeats };
    const copy = copyOf(item);
    // An object of a user's class is shown as it is, unless it leads to something masked.
    const isAsItWas = masks + repeats === before.changes || (item === value && masks === 0);
    const result = isAsItWas && !isContainer(item) ? item : copy;
    if (visits - before.visits < WORTH_REMEMBERING) copies.delete(item);
    else copies.set(item, result);
    return result;
  }

  function copyOf(item: object): object {
    // Each copy is registered before it is filled, so that a cycle leads back to it.
    const started = <T extends object>(copy: T): T => (copies.set(item, copy), copy);
    if (Array.isArray(item) || (forJson && (item instanceof Set || item instanceof Map))) {
      const list = started([...(item as unknown[])]);
      list.forEach((inner, index) => (list[index] = mask(inner)));
      return list;
    }
    if (item instanceof Set) {
      const set = started(new Set());
      for (const inner of item) set.add(mask(inner));
      return set;
    }
    if (item instanceof Map) {
      const map = started(new Map());
      for (const [key, inner] of item) map.set(mask(key), mask(inner));
      return map;
    }
    const record = started({});
    for (const [key, inner] of Object.entries(item)) setOwn(record, mask(key) as string, mask(inner));
    return record;
  }

  function counted(masked: string, original: string): string {
    if (masked !== original) masks++;
    return masked;
  }

  return mask(value);
}

/** The text that an object's `toJSON` gives, if that needs a mask. It may come from private state. */
function maskedJsonText(item: { toJSON?: unknown }, maskText: MaskText): string | undefined {
  try {
    const text: unknown = typeof item.toJSON === 'function' && item.toJSON.call(item);
    const masked = typeof text === 'string' ? maskText(text) : undefined;
    return masked === text ? undefined : masked;
  } catch {
    return undefined;
  }
}

/** A parsed URL says exactly where its password is. As text it is also shorter to read than a URL object. */
function maskedUrl(url: URL, maskText: MaskText): string {
  const copy = new URL(url.href);
  if (copy.password) copy.password = MASK;
  const masked = maskText(copy.href);
  // The parser encodes some characters of a secret, and leaves others.
  const decoded = percentDecoded(masked);
  const again = decoded === masked ? decoded : maskText(decoded);
  return again === decoded ? masked : again;
}
