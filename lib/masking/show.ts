import type { KnownSecrets } from './known-secrets';
import { MASK } from './mask';

const VALUE_LENGTH = 80;
const TEXT_LENGTH = 400;

/** The only way for outside text to get into a message. */
export interface Show {
  /** Whether the message is about a secret. */
  readonly secret: boolean;
  /** The field's value or a part of it: quoted, or the mask. */
  value(text: string): string;
  /** Text that other code wrote, with known secrets masked. */
  text(text: string): string;
  /** The same, for a part of the message that is about something else. */
  about(what: 'secret' | 'plain value'): Show;
}

export function createShow(secrets: KnownSecrets, secret: boolean): Show {
  return {
    secret,
    value(text) {
      if (secret) return MASK;
      const shown = cut(secrets.scrub(text, VALUE_LENGTH, true), VALUE_LENGTH);
      return shown.includes('"') && !shown.includes("'") ? `'${shown}'` : `"${shown}"`;
    },
    text: (text) => cut(secrets.scrub(text, TEXT_LENGTH), TEXT_LENGTH),
    about: (what) => createShow(secrets, what === 'secret'),
  };
}

function cut(text: string, length: number): string {
  return text.length > length ? `${text.slice(0, length).replace(/[\ud800-\udbff]$/, '')}…` : text;
}
