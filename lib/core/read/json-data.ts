import { JsonSyntaxError, parseJson } from '../../data/parse-json';
import type { Tree } from '../../data/tree';
import { refuse } from './refusal';

/** Parses JSON for a reader, which refuses a syntax error. */
export function jsonData(text: string): Tree {
  return refusingBadJson(() => parseJson(text));
}

export function refusingBadJson<T>(parse: () => T): T {
  try {
    return parse();
  } catch (thrown) {
    if (thrown instanceof JsonSyntaxError) refuse(thrown.message);
    throw thrown;
  }
}

/** Builds an object in which `__proto__` is a key like any other, and refuses a repeated key. */
export function toRecord<T>(entries: readonly (readonly [key: string, value: T, line?: number])[]): Record<string, T> {
  const seen = new Set<string>();
  for (const [key] of entries) {
    if (seen.has(key)) refuse((show) => `the key ${show.value(key)} is repeated`);
    seen.add(key);
  }
  return Object.fromEntries(entries) as Record<string, T>;
}
