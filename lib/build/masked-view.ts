import type { Secrets } from '../issues/secrets';
import { MASK, maskUrlPasswords } from '../issues/url-passwords';
import { mapPlainData, setOwn } from '../read/plain-data';
import { declarationOf, type FieldState } from '../resolve/state';
import { loadedOf, type Loaded } from './loaded';

/** What `JSON.stringify` shows. The class's own `toJSON` still runs, on the masked copy. */
export function maskedJson(record: Loaded): unknown {
  const view = maskedView(record, true) as { toJSON?: () => unknown };
  return typeof view.toJSON === 'function' ? view.toJSON() : view;
}

/** A copy of an instance, of the same class, with secrets and URL passwords masked. */
export function maskedView({ state, secrets }: Loaded, forJson: boolean): object {
  const instance = state.instance as object;
  const view = Object.create(Object.getPrototypeOf(instance) as object) as object;
  const members = new Map(state.members.map((member) => [declarationOf(member).key, member]));
  for (const [key, value] of Object.entries(instance)) {
    const member = members.get(key);
    setOwn(view, key, maskedValue(value, member?.kind === 'field' ? member : undefined, secrets, forJson));
  }
  return view;
}

/** What is not a field's value as it was read may hold a secret, so it is searched for one. */
export function maskedValue(
  value: unknown,
  state: FieldState | undefined,
  secrets: Secrets,
  forJson: boolean,
): unknown {
  if (state?.secret && value !== undefined) return MASK;
  const maskText = state && !state.derived ? maskUrlPasswords : (text: string): string => secrets.scrub(text);
  const copies = new Map<unknown, object>();
  const mask = (data: unknown): unknown => mapPlainData(data, leaf, copies);

  function leaf(item: unknown): unknown {
    if (typeof item === 'string') return maskText(item);
    if (typeof item === 'bigint') return forJson ? String(item) : item;
    if (item instanceof URL) return maskUrl(item, maskText);
    const section = loadedOf(item);
    if (section) return maskedView(section, forJson);
    if (item instanceof Set) return forJson ? mask([...item]) : new Set(mask([...item]) as unknown[]);
    if (item instanceof Map) return forJson ? mask([...item]) : new Map(mask([...item]) as [unknown, unknown][]);
    return item;
  }

  return mask(value);
}

/** A parsed URL says exactly where its password is. As text it is also shorter to read than a URL object. */
function maskUrl(url: URL, maskText: (text: string) => string): string {
  const copy = new URL(url.href);
  if (copy.password) copy.password = MASK;
  return maskText(copy.href);
}
