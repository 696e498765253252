import type { Entry, Layer } from './layer';

/** A layer over `process.env` or what a user's source returned. */
export function recordLayer(values: Readonly<Record<string, unknown>>, origin: string, kind?: Layer['kind']): Layer {
  return {
    kind,
    get: (name) => (Object.hasOwn(values, name) ? toEntry(values[name], origin) : undefined),
    names: () => Object.keys(values),
  };
}

function toEntry(value: unknown, origin: string): Entry | undefined {
  if (typeof value === 'string') return { text: value, origin };
  if (value === undefined || value === null) return undefined;
  // Parsed JSON often has these. A larger integer has lost digits already.
  if (typeof value === 'boolean' || typeof value === 'bigint' || Number.isSafeInteger(value)) {
    return { text: (value as number).toString(), origin };
  }
  const own = value as { text?: unknown; origin?: unknown; secret?: unknown };
  if (typeof own.text === 'string') {
    const entry = { text: own.text, origin: typeof own.origin === 'string' ? own.origin : origin };
    return own.secret ? { ...entry, masked: true } : entry;
  }
  const say = (): string => `is of type ${typeof value}, but a source must give text`;
  return { text: '', origin, problem: { kind: 'source', say } };
}
