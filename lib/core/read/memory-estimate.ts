/**
 * The least that one part of a value takes while it is read, in bytes. To raise one would refuse a config that loads
 * today.
 */
export const BYTES = { listItem: 8, jsonValue: 55, pair: 220, url: 250 } as const;

/** How many of a text's characters are among `marks`. */
export function countMarks(text: string, marks: string): number {
  let count = 0;
  for (let at = 0; at < text.length; at++) if (marks.includes(text.charAt(at))) count++;
  return count;
}
