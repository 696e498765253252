import { STRING, type TypeSource } from './guess-type';
import { hasSecretName } from './likely-secret';
import { lastWord } from './words';

const MAX_LENGTH = 100;
/** Free text may be a password under any name, so it is copied only from a name that says what else it is. */
const DESCRIBES =
  /^(?:ENV|ENVIRONMENT|STAGE|MODE|LEVEL|FORMAT|TYPE|DRIVER|PROVIDER|CLIENT|CONNECTION|STORE|CHANNEL|MAILER|NAME|TITLE|DESCRIPTION|USER|USERNAME|DB|DATABASE|SCHEMA|BUCKET|PROJECT|REGION|ZONE|TZ|TIMEZONE|LOCALE|LANG|LANGUAGE|COUNTRY|CURRENCY|VERSION|MODEL|IMAGE|PREFIX|PATH|DIR|FOLDER|FILE|DISK|SUBDOMAIN|CRON|SCHEDULE|FROM|TTL|TIMEOUT|SIZE|LIMIT|(?:HOST|DOMAIN|ORIGIN|EMAIL|SCOPE|TAG|UR[LI])S?)$/;
/** Letters, digits and punctuation in one word, as a password policy asks. */
const LIKE_A_PASSWORD = /^(?=.*[A-Za-z])(?=.*\d)(?=.*[!@#$%^&*?])\S+$/;
/** No user, no query, and a path of words and versions: a token can be in any of the three. */
const PLAIN_URL = /^[a-z][a-z\d+.-]*:\/\/[^\s/?#@]*(?:\/(?:[a-z._-]*|[a-z]*\d{1,2}))*$/;

/** The value of a variable that was not taken for a secret, if there is also reason to think that it is none. */
export function exampleOf(name: string, text: string, type: TypeSource): string | undefined {
  if (type.property === 'boolean' || text.length > MAX_LENGTH) return undefined;
  return isHarmless(name, text, type) ? text : undefined;
}

function isHarmless(name: string, text: string, type: TypeSource): boolean {
  if (text.includes('://')) return text.split(/\s*,\s*/).every((url) => PLAIN_URL.test(url));
  if (type !== STRING && !['read.list()', 'read.json()'].includes(type.reader)) return !hasSecretName(name);
  return DESCRIBES.test(lastWord(name)) && !LIKE_A_PASSWORD.test(text);
}
