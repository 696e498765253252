import { mapPlainData, setOwn } from '../../data/plain-data';
import { messageOf } from '../../text/message-of';
import type { Secrets } from '../../text/secrets';
import { MASK, maskUrlPasswords } from '../../text/url-passwords';
import { declarationOf, type FieldState } from '../resolve/state';
import { loadedOf, type Loaded } from './loaded';

/** What `JSON.stringify` shows. The class's own `toJSON` still runs, on the masked copy. */
export function maskedJson(record: Loaded): unknown {
  const view = maskedView(record, true) as { toJSON?: () => unknown };
  try {
    return typeof view.toJSON === 'function' ? view.toJSON() : view;
  } catch (thrown) {
    // The copy has no #private fields for it to read.
    if (/private/i.test(messageOf(thrown))) return { ...view };
    throw thrown;
  }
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
  let masks = 0;
  const copies = new Map<unknown, object>();
  const mask = (data: unknown): unknown => mapPlainData(data, leaf, copies);

  function leaf(item: unknown): unknown {
    if (typeof item === 'string') return maskCounting(item);
    if (typeof item === 'bigint') return forJson ? String(item) : item;
    if (item instanceof URL) return maskCounting(withoutPassword(item), item.href);
    const section = loadedOf(item);
    if (section) return forJson ? maskedJson(section) : maskedView(section, false);
    if (item instanceof Set) return forJson ? mask([...item]) : new Set(mask([...item]) as unknown[]);
    if (item instanceof Map) return forJson ? mask([...item]) : new Map(mask([...item]) as [unknown, unknown][]);
    if (typeof item !== 'object' || item === null || ArrayBuffer.isView(item)) return item;
    // An object of a user's class is shown as it is, unless something in it has to be masked.
    if (copies.has(item)) return copies.get(item);
    const before = masks;
    const copy = {};
    copies.set(item, copy);
    for (const [key, inner] of Object.entries(item)) setOwn(copy, key, mask(inner));
    if (masks === before) copies.set(item, item);
    return copies.get(item);
  }

  function maskCounting(text: string, original = text): string {
    const masked = maskText(text);
    if (masked !== original) masks++;
    return masked;
  }

  return mask(value);
}

/** A parsed URL says exactly where its password is. As text it is also shorter to read than a URL object. */
function withoutPassword(url: URL): string {
  const copy = new URL(url.href);
  if (copy.password) copy.password = MASK;
  return copy.href;
}
