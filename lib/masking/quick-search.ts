/** How many characters one sample has. */
const SAMPLE = 3;
const TABLE_SIZE = 2 ** 14;

/** An ending, and where in it a sample starts. */
interface Place {
  readonly ending: string;
  readonly offset: number;
}

/**
 * Gives a quick test of whether a text may hold one of `wanted`. It goes by their last `length` characters, which each
 * must have.
 *
 * It reads only samples of the text, so its cost hardly grows with the number of `wanted`. The samples are so close
 * together that any `length` characters hold a whole one.
 */
export function quickSearch(wanted: readonly string[], length: number): (text: string) => boolean {
  if (wanted.length === 0) return () => false;
  const step = length - SAMPLE + 1;
  const placesBySample = new Array<Place[] | undefined>(TABLE_SIZE).fill(undefined);
  for (const ending of new Set(wanted.map((text) => text.slice(-length)))) {
    for (let offset = 0; offset < step; offset++)
      (placesBySample[sampleAt(ending, offset)] ??= []).push({ ending, offset });
  }

  return (text) => {
    for (let at = 0; at + SAMPLE <= text.length; at += step) {
      const places = placesBySample[sampleAt(text, at)];
      if (!places) continue;
      for (const { ending, offset } of places) if (text.startsWith(ending, at - offset)) return true;
    }
    return false;
  };
}

/** A sample's index in the table. Different samples may share one. */
function sampleAt(text: string, at: number): number {
  return (text.charCodeAt(at) * 961 + text.charCodeAt(at + 1) * 31 + text.charCodeAt(at + 2)) % TABLE_SIZE;
}
