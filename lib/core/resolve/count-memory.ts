import type { Reader } from '../read/reader';
import { refuse } from '../read/refusal';

const MAX_PARTS = 250_000;

const counts = new WeakMap<object, number>();

/** Refuses a list, a map or JSON that would bring one load's parts past the limit, before memory is spent on it. */
export function countParts({ spec: { marks } }: Reader<unknown>, text: string, load: object): void {
  if (!marks) return;
  let count = counts.get(load) ?? 0;
  for (let at = 0; at < text.length; at++) if (marks.includes(text.charAt(at))) count++;
  if (count > MAX_PARTS)
    refuse(`it goes past the limit of ${MAX_PARTS} separators and brackets in all lists, maps and JSON`);
  counts.set(load, count);
}
