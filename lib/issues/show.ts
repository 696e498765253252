import type { Secrets } from './secrets';
import { MASK, maskUserInfo } from './url-passwords';

const VALUE_LENGTH = 80;
const TEXT_LENGTH = 400;
// eslint-disable-next-line no-control-regex -- finding control characters is the purpose
const INVISIBLE = /[\0-\x1f\x7f-\xa0\xad\u061c\u200b-\u200f\u2028-\u202e\u2060-\u2069\ufeff]/g;
const SHORT_ESCAPES: Record<string, string> = { '\n': '\\n', '\r': '\\r', '\t': '\\t' };

/** The only way for outside text to get into a message. */
export interface Show {
  /** Whether the message is about a secret. */
  readonly secret: boolean;
  /** The field's value or a part of it: quoted, or the mask. */
  value(text: string): string;
  /** Text that other code wrote, with known secrets masked. */
  text(text: string): string;
}

export function createShow(secrets: Secrets, secret: boolean): Show {
  return {
    secret,
    value(text) {
      if (secret) return MASK;
      const shown = cut(secrets.scrub(text.includes('://') ? text : maskUserInfo(text), VALUE_LENGTH), VALUE_LENGTH);
      return shown.includes('"') && !shown.includes("'") ? `'${shown}'` : `"${shown}"`;
    },
    text: (text) => cut(secrets.scrub(text, TEXT_LENGTH), TEXT_LENGTH),
  };
}

/** Writes line breaks, escape codes and invisible characters as escapes, so text cannot forge a line. */
export function escapeControls(text: string): string {
  return text.replace(
    INVISIBLE,
    (char) => SHORT_ESCAPES[char] ?? `\\u${char.charCodeAt(0).toString(16).padStart(4, '0')}`,
  );
}

function cut(text: string, length: number): string {
  return text.length > length ? `${text.slice(0, length).replace(/[\ud800-\udbff]$/, '')}…` : text;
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
