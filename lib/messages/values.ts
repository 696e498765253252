/** Any value as text for people. */
export function describeValue(value: unknown): string {
  if (typeof value !== 'object' || value === null) return String(value);
  if (value instanceof URL || value instanceof RegExp) return value.toString();
  try {
    const json = JSON.stringify(value, (_key, item: unknown) => {
      if (item instanceof Set || item instanceof Map) return [...item] as unknown;
      return typeof item === 'bigint' ? String(item) : item;
    });
    return json.startsWith('"') ? (JSON.parse(json) as string) : json;
  } catch {
    return '(an object)';
  }
}

/** The message of anything that can be thrown. */
export function messageOf(thrown: unknown): string {
  if (typeof thrown !== 'object' || thrown === null) return String(thrown);
  const { message, code } = thrown as { message?: unknown; code?: unknown };
  const text = [message, code].find((part) => typeof part === 'string' && part !== '');
  if (typeof text !== 'string') return 'no reason was given';
  // JSON.parse quotes a part of its input, which no search for whole secrets would find.
  return text.endsWith('is not valid JSON') ? 'the text is not valid JSON' : text;
}

/** With the message of its cause, because `fetch` says only "fetch failed". */
export function reasonOf(thrown: unknown): string {
  const { cause } = Object(thrown) as { cause?: unknown };
  return cause === undefined ? messageOf(thrown) : `${messageOf(thrown)} (${messageOf(cause)})`;
}
