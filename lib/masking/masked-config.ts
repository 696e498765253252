// Makes a config print with its secrets masked. Its properties hold the real values.

import { setOwn } from '../formats/plain-data';
import { describeValue, messageOf } from '../messages/values';
import type { KnownSecrets } from './known-secrets';
import { MASK, type Span } from './mask';
import { maskedCopy, type MaskText } from './masked-copy';
import { passwordSpans } from './passwords';
import { credentialSpans } from './tokens';

/** The longest text that is searched anew for each of its pieces. */
const MAX_RESCAN_LENGTH = 10_000;
/** Node's is also Deno's, Bun's and workerd's. The other is that of Next.js's edge runtime. */
const INSPECT = [Symbol.for('nodejs.util.inspect.custom'), Symbol.for('edge-runtime.inspect.custom')];
// The record is a property of the instance's own `toJSON`. On the instance it would be a hidden symbol, which jest 29
// compares. In a WeakMap it could not be reached through a proxy, and every load would outlive a minor collection.
const RECORD = Symbol('envclass');
/** A config that is not frozen may be given another `toJSON`, so its record is also kept here. */
const mutableRecords = new WeakMap<object, MaskedSection>();

/**
 * What a masked copy is for. Programs send a config's `json` on, so it keeps more than the copies that are only for
 * people to read. An `explanation` has the form of JSON, and an `inspection` keeps each value's class.
 */
type Purpose = 'json' | 'explanation' | 'inspection';

/** What masking needs to know about a field. */
interface MaskedField {
  readonly kind: 'field';
  readonly member: { readonly key: string };
  readonly given: { readonly text: string | undefined; readonly secret: boolean; readonly derived: boolean };
  /** As it was read. */
  readonly value?: unknown;
}

type MaskedMember =
  MaskedField | { readonly kind: 'section' | 'collection'; readonly member: { readonly key: string } };

/** An instance that a load made, and what is known about its values. */
export interface MaskedSection {
  readonly instance: object;
  readonly members: readonly MaskedMember[];
  readonly secrets: KnownSecrets;
}

/** Keeps a record, and so the secrets, from an inspection that shows hidden properties. */
class Sealed {
  readonly #record: MaskedSection;

  constructor(record: MaskedSection) {
    this.#record = record;
  }

  open(): MaskedSection {
    return this.#record;
  }
}

/** Makes `JSON.stringify` and `console.log` show an instance's masked copy. */
export function attachMask(record: MaskedSection, staysMutable: boolean): void {
  const { instance } = record;
  if (staysMutable) mutableRecords.set(instance, record);
  // This replaces a toJSON that is an arrow function, which could not be shown the masked copy.
  const toJSON = Object.defineProperty(() => maskedJson(record, 'json'), RECORD, { value: new Sealed(record) });
  Object.defineProperty(instance, 'toJSON', { value: toJSON, configurable: true, enumerable: false });
  for (const symbol of INSPECT) {
    addToClass(instance, symbol, () => inspected);
    // The class has an inspector of its own, which is to see only the masked copy, or its prototype is frozen.
    if (Reflect.get(instance, symbol) !== inspected)
      Object.defineProperty(instance, symbol, { value: inspected, configurable: true });
  }
  // Node's Headers reads even the hidden toJSON, unless the object gives its own pairs. Libraries treat an iterable
  // differently, so a config with sections, which could not be headers, is not one.
  if (!isFlat(record)) return;
  addToClass(instance, Symbol.iterator, (loaded) => (isFlat(loaded) ? presentEntries : undefined));
  if (!Reflect.get(instance, Symbol.iterator))
    Object.defineProperty(instance, Symbol.iterator, { value: presentEntries, configurable: true });
}

/** Gives the loaded instances of a class a method that is not their own property. Its other instances do not get it. */
function addToClass(instance: object, symbol: symbol, methodFor: (record: MaskedSection) => unknown): void {
  const prototype = Object.getPrototypeOf(instance) as object | null;
  // A constructor may return a plain object, whose prototype is not ours to change.
  if (symbol in instance || !prototype || !Object.getPrototypeOf(prototype)) return;
  Reflect.defineProperty(prototype, symbol, {
    configurable: true,
    get(this: object): unknown {
      const record = recordBehind(this);
      return record && methodFor(record);
    },
    set(this: object, value: unknown): void {
      Object.defineProperty(this, symbol, { value, configurable: true, enumerable: true, writable: true });
    },
  });
}

function isFlat({ members }: MaskedSection): boolean {
  return members.every(({ kind }) => kind === 'field');
}

/** The record that `attachMask` was given for this very object. */
export function maskedSectionOf(value: unknown): MaskedSection | undefined {
  return (
    recordIn(Object.getOwnPropertyDescriptor(Object(value), 'toJSON')?.value) ?? mutableRecords.get(value as object)
  );
}

/** The record of a loaded instance, of a proxy for one, or of an object that inherits from one. */
function recordBehind(object: object): MaskedSection | undefined {
  return recordIn(Reflect.get(object, 'toJSON')) ?? mutableRecords.get(object);
}

function recordIn(toJSON: unknown): MaskedSection | undefined {
  const sealed: unknown = typeof toJSON === 'function' ? Reflect.get(toJSON, RECORD) : undefined;
  return sealed instanceof Sealed ? sealed.open() : undefined;
}

function inspected(this: { toJSON(): unknown }): unknown {
  const record = recordBehind(this);
  // A proxy that binds every method hides the record, but still gives the masked JSON.
  return record ? maskedView(record, 'inspection') : this.toJSON();
}

function* presentEntries(this: object): Generator<[string, unknown]> {
  for (const entry of Object.entries(this)) if (entry[1] !== undefined) yield entry;
}

/** What `JSON.stringify` shows. The class's own `toJSON` still runs, on the masked copy. */
function maskedJson(record: MaskedSection, purpose: Purpose): unknown {
  const view = maskedView(record, purpose) as { toJSON?: () => unknown };
  try {
    return typeof view.toJSON === 'function' ? view.toJSON() : view;
  } catch (thrown) {
    // The copy has no #private fields for it to read.
    if (/private/i.test(messageOf(thrown))) return { ...view };
    throw thrown;
  }
}

/** A copy of an instance, of the same class, with secrets and URL passwords masked. */
export function maskedView({ instance, members, secrets }: MaskedSection, purpose: Purpose): object {
  const view = Object.create(Object.getPrototypeOf(instance) as object) as object;
  const byKey = new Map(members.map((about) => [about.member.key, about]));
  for (const [key, value] of Object.entries(instance))
    setOwn(view, key, maskedValue(value, byKey.get(key), secrets, purpose));
  return view;
}

/** A copy of a member's value that is safe to show. With no member, it is the value of a property that no load set. */
export function maskedValue(
  value: unknown,
  about: MaskedMember | undefined,
  secrets: KnownSecrets,
  purpose: Purpose,
): unknown {
  if (about?.kind === 'field' && about.given.secret && value !== undefined) return MASK;
  // A @Transform on a section may have put any secret in its place.
  const maskText =
    about?.kind === 'field' ? fieldMasker(about, secrets, purpose) : secrets.maskerFor(finderFor(purpose), about && '');
  const forJson = purpose !== 'inspection';
  const maskSection = (item: object): { masked: unknown } | undefined => {
    const section = maskedSectionOf(item);
    return section && { masked: forJson ? maskedJson(section, purpose) : maskedView(section, purpose) };
  };
  return maskedCopy(value, maskText, maskSection, forJson);
}

function finderFor(purpose: Purpose): (text: string) => Span[] {
  return purpose === 'json' ? passwordSpans : credentialSpans;
}

function fieldMasker(
  { given: { text = '', derived }, value }: MaskedField,
  secrets: KnownSecrets,
  purpose: Purpose,
): MaskText {
  const spansIn = finderFor(purpose);
  const maskKnown = secrets.maskerFor(spansIn, derived ? text || describeValue(value) : undefined);
  const assignedIn = (one: string): Span[] => (purpose === 'json' ? [] : secrets.assignedSecret(one, 'declared'));
  const assigned = assignedIn(text);
  // A URL puts its host in lower case, and with it a name that was joined to the host.
  const asWritten = (piece: string): string =>
    assigned.length > 0 ? piece.replace(/[a-z]+/g, (word) => word.toUpperCase()) : piece;
  const mask = (piece: string, spans: readonly Span[] = []): string =>
    maskKnown(piece, [...assignedIn(piece), ...assignedIn(asWritten(piece)), ...spans]);
  // In JSON, each text has its own quotes.
  const passwords = /^\s*[[{]/.test(text) ? [] : [...spansIn(text), ...assigned].sort((a, b) => a[0] - b[0]);
  if (passwords.length === 0) return mask;
  const whole = new Set(passwords.map((span) => text.slice(...span)));
  const placeOf = pieceFinder(text, passwords);
  return (piece) => (piece === text ? mask(piece) : whole.has(piece) ? MASK : mask(piece, placeOf(piece)));
}

/**
 * A list's reader cuts `amqp://u:ab,cd@h` in two, and neither half looks like a password. The function
 * is given the pieces of a text, and says which parts of each were in its spans.
 */
function pieceFinder(text: string, spans: readonly Span[]): (piece: string) => Span[] {
  let end = 0;
  let next = 0;
  return (piece) => {
    let start = text.indexOf(piece, end);
    // The pieces may have been sorted. A long text is read only once, so there a piece out of order ends the search.
    if (start < 0 && text.length <= MAX_RESCAN_LENGTH) [start, next] = [text.indexOf(piece), 0];
    end = start < 0 ? text.length : start + piece.length;
    const found: Span[] = [];
    for (let span = spans[next]; start >= 0 && span && span[0] < end; span = spans[++next]) {
      if (span[1] > start) found.push([Math.max(span[0] - start, 0), Math.min(span[1], end) - start]);
      if (span[1] > end) break;
    }
    return found;
  };
}
