const LEVELS = ['trace', 'debug', 'info', 'warn', 'error', 'fatal', 'silent'];

export const LEVELS_EXPECTED = `one of ${LEVELS.join(', ')}, and any number of source:level items, as in debug,SQL:warn`;

export interface Levels {
  readonly main: string;
  /** By the source's name in lower case. */
  readonly sources: ReadonlyMap<string, string>;
}

/** Reads `debug,SQL:info`, or throws the reason why not. */
export function parseLevels(text: string): Levels {
  let main: string | undefined;
  const sources = new Map<string, string>();
  for (const [index, item] of text.toLowerCase().split(',').entries()) {
    const fault = (words: string): Error => new Error(`item ${index + 1} ${words}`);
    // The last colon, because a source may be named `aws:s3`.
    const colon = item.lastIndexOf(':');
    const level = item.slice(colon + 1).trim();
    if (!LEVELS.includes(level)) throw fault(level === '' ? 'has no level' : 'has an unknown level');
    if (colon < 0) {
      if (main) throw fault('is a second level without a source');
      main = level;
    } else {
      const source = item.slice(0, colon).trim();
      if (source === '') throw fault('has no source before its colon');
      if (sources.has(source)) throw fault('repeats a source');
      sources.set(source, level);
    }
  }
  if (!main) throw new Error('it needs one level without a source');
  return { main, sources };
}
