// A ciphertext or a reference is right where the program's own reader or transform puts the secret in its place.

import { isPlainObject } from '../../data/plain-data';
import { percentDecoded } from '../../text/url-passwords';
import { asText } from './pieces';
import type { Sign, Suspect } from './signs';

/** Whether the text with a sign is still in what the user's own code has made of it. */
export function fateOf(sign: Sign, suspect: Suspect): 'kept' | 'replaced' | 'unknown' {
  const { converted, text: given } = suspect;
  if (!converted) return 'kept';
  const { value } = converted;
  // Their texts are searched one by one.
  if (Array.isArray(value) || isPlainObject(value)) return 'replaced';
  const text = asText(value);
  if (text === undefined) return 'unknown';
  if (percentDecoded(text).includes(given.trim()) || sign.find({ ...suspect, text }) || isOnlyDecoded(given, text))
    return 'kept';
  // Bytes may as well be a hash of the text as the secret.
  return ArrayBuffer.isView(value) ? 'unknown' : 'replaced';
}

/** A key is often decoded from base64 or hex, and Node's decoders make something of any text. */
function isOnlyDecoded(given: string, result: string): boolean {
  if (typeof Buffer === 'undefined') return false;
  return (['base64', 'hex'] as const).some((encoding) => asText(Buffer.from(given, encoding)) === result);
}
