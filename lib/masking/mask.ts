export const MASK = '********';

/** A part of a text. Its end is not in it. */
export type Span = readonly [start: number, end: number];

/** Puts one mask for each run of spans that touch. They come in order of their starts. */
export function maskSpans(text: string, spans: Iterable<Span>): string {
  let result = '';
  let hiddenUntil = -1;
  for (const [start, end] of spans) {
    if (start > hiddenUntil) result += text.slice(Math.max(hiddenUntil, 0), start) + MASK;
    hiddenUntil = Math.max(hiddenUntil, end);
  }
  return hiddenUntil < 0 ? text : result + text.slice(hiddenUntil);
}
