// A ciphertext or a reference is right where the program's own reader or transform puts the secret in its place.

import { isContainer } from '../../formats/plain-data';
import { percentDecoded } from '../../masking/passwords';
import { asText } from './pieces';
import type { Suspect, Symptom } from './symptoms';

/** What the user's own code did with a text that has a symptom. `unknown` gives advice. */
export type Fate = 'kept' | 'replaced' | 'unknown';

/** Whether the text with a symptom is still in what the user's own code has made of it. */
export function fateOf(symptom: Symptom, suspect: Suspect): Fate {
  const { converted, text } = suspect;
  if (!converted) return 'kept';
  const { value, configHolds } = converted;
  const fate = isContainer(value) ? fateInItems(symptom, suspect, value) : fateIn(symptom, suspect, value);
  // A section's transform may have moved the text, as one that sorts a list does.
  return fate === 'replaced' && configHolds(text) ? 'unknown' : fate;
}

/** Tells whether a text is anywhere in a config. The config is searched once, at the first question. */
export function createTextSearch(config: unknown): (text: string) => boolean {
  const opens = (value: unknown): boolean => typeof value === 'object' && value !== null && !ArrayBuffer.isView(value);
  let leaves: Set<unknown> | undefined;
  return (text) => (leaves ??= new Set(leavesOf(config, opens))).has(text);
}

/** What is left when every object that `opens` picks is replaced by its members, at any depth. It runs no getter. */
function leavesOf(value: unknown, opens: (value: unknown) => boolean): unknown[] {
  // A set's loop also visits what is added to it on the way, and visits nothing twice.
  const reached = new Set([value]);
  const leaves: unknown[] = [];
  for (const item of reached) {
    if (!opens(item)) leaves.push(item);
    else if (item instanceof Set || item instanceof Map) item.forEach((inner: unknown) => reached.add(inner));
    else for (const property of Object.values(Object.getOwnPropertyDescriptors(item))) reached.add(property.value);
  }
  return leaves;
}

function fateInItems(symptom: Symptom, suspect: Suspect, collection: unknown): Fate {
  const written = suspect.given.text ?? suspect.text;
  const items = leavesOf(collection, isContainer).filter((item) => typeof item === 'string' || Object(item) === item);
  const fates = new Set<Fate>();
  for (const item of items) {
    const fate = fateIn(symptom, suspect, item);
    // An item that was in the variable's text all along is no evidence that something was decrypted.
    if (fate !== 'replaced' || !isPartOf(written, item as string)) fates.add(fate);
  }
  if (fates.size > 1) return 'unknown';
  // If every item was in the text, it may have been split, or resolved to a secret such as `postgres` that its path holds.
  return [...fates][0] ?? (items.length > 0 ? 'unknown' : 'replaced');
}

function isPartOf(written: string, item: string): boolean {
  return written.includes(item) || written.includes(JSON.stringify(item));
}

function fateIn(symptom: Symptom, suspect: Suspect, value: unknown): Fate {
  const given = suspect.text;
  const text = asText(value);
  if (text === undefined) return 'unknown';
  if (percentDecoded(text).includes(given.trim()) || symptom.find({ ...suspect, text }) || isOnlyDecoded(given, text))
    return 'kept';
  // Bytes may as well be a hash of the text as the secret.
  return ArrayBuffer.isView(value) ? 'unknown' : 'replaced';
}

/** A key is often decoded from base64 or hex, and Node's decoders make something of any text. */
function isOnlyDecoded(given: string, result: string): boolean {
  if (typeof Buffer === 'undefined') return false;
  return [Buffer.from(given, 'base64'), Buffer.from(given, 'hex')].some(
    (bytes) => asText(bytes) === result || bytes.toString('latin1') === result || bytes.toString('ascii') === result,
  );
}
