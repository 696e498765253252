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
