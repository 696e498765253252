// Tells whether the user's reader or transform replaced a ciphertext or a secret reference. If it did, nothing is
// reported.

import { isContainer } from '../../formats/plain-data';
import { percentDecoded } from '../../masking/passwords';
import { asText } from './pieces';
import type { Symptom, TextToCheck } from './symptoms';

/** What the user's own code did with a text that has a symptom. `unknown` gives advice. */
export type Replacement = 'kept' | 'replaced' | 'unknown';

/** Whether the text with a symptom is still in what the user's own code has made of it. */
export function replacementOf(symptom: Symptom, checked: TextToCheck): Replacement {
  const { converted, text } = checked;
  if (!converted) return 'kept';
  const { value, configHolds } = converted;
  const replacement = isContainer(value)
    ? replacementInItems(symptom, checked, value)
    : replacementIn(symptom, checked, value);
  // A section's transform may have moved the text, as one that sorts a list does.
  return replacement === 'replaced' && configHolds(text) ? 'unknown' : replacement;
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

function replacementInItems(symptom: Symptom, checked: TextToCheck, collection: unknown): Replacement {
  const written = checked.given.text ?? checked.text;
  const items = leavesOf(collection, isContainer).filter((item) => typeof item === 'string' || Object(item) === item);
  const replacements = new Set<Replacement>();
  for (const item of items) {
    const replacement = replacementIn(symptom, checked, item);
    // An item that was in the variable's text all along is no evidence that something was decrypted.
    if (replacement !== 'replaced' || !isPartOf(written, item as string)) replacements.add(replacement);
  }
  if (replacements.size > 1) return 'unknown';
  // If every item occurs in the raw text, we cannot tell. The text may only have been split, or the secret may be a
  // word of its own reference.
  return [...replacements][0] ?? (items.length > 0 ? 'unknown' : 'replaced');
}

function isPartOf(written: string, item: string): boolean {
  return written.includes(item) || written.includes(JSON.stringify(item));
}

function replacementIn(symptom: Symptom, checked: TextToCheck, value: unknown): Replacement {
  const given = checked.text;
  const text = asText(value);
  if (text === undefined) return 'unknown';
  if (percentDecoded(text).includes(given.trim()) || symptom.find({ ...checked, text }) || isOnlyDecoded(given, text))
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
