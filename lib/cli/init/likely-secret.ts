import { maskUrlPasswords } from '../../text/url-passwords';
import { isSwitchName, SWITCH_VALUE, wordsOf } from './words';

const SECRET_WORD =
  /PASSW(?:OR)?D|PASSPHRASE|PASSCODE|SECRET|TOKEN$|CREDENTIAL|(?:API|ACCESS|PRIVATE|LICENSE|MASTER|APP)KEY|^(?:(?:DB|PG)?PASS|PWD?|KEYS?|SALT|PEPPER|PIN|PAT|PSK|SEED|MNEMONIC|CREDS|DSN|BEARER|JWK|HMAC|WEBHOOK)$/;
const SECRET_LAST_WORD = /^(?:AUTH|AUTHORIZATION|JWT|TOKENS|COOKIE|SIGNATURE|HASH|LICENSE|PRIVATE|SK)$/;
/** The variable says something about a secret, and does not hold it. */
const ABOUT_A_SECRET =
  /^(?:FILE|PATH|DIR|NAME|HEADER|PREFIX|TYPE|ALGORITHM|LENGTH|SIZE|ROUNDS|TTL|LIFETIME|TIMEOUT|EXPIRY|EXPIRES|EXPIRATION|IN|MS|SECONDS|MINUTES|HOURS|DAYS|AGE)$/;
const KNOWN_TOKEN =
  /PRIVATE KEY|\b(?:[sr]k[-_](?:live|test|proj|ant)|gh[pousr]_|github_pat_|glpat-|xox[abprs]-|whsec_|AKIA[A-Z\d]{8}|AIza[\w-]{8}|eyJ[\w-]{8})/;
/** `Password=x;` in a connection string, `?token=x` in a URL, `"secret": "x"` in JSON. */
const NAMED_SECRET = /(?:passw(?:or)?d|pwd|pass|secret|token|key|\bsig)["']?\s*(?:=|:)\s*["']?[^\s"']/i;
/** The value of an Authorization header. A word of only letters is prose, as in "Basic settings". */
const AUTHORIZATION = /\b(?:Bearer|Basic) +[\w.~+/-]*(?:[\d=_]|[a-z][A-Z])/;
const USER_AND_PASSWORD = /^[^\s:/@]*:[^\s/]\S*@/;
export const URL_PASSWORD = /:\/\/[^\s/:]*:(?!\d{1,5}\/)(\S+)@/;
const KEY_AS_USER = /:\/\/[^\s/:@]{16,}@/;

/** A guess, by name and by value, that errs towards a secret. */
export function isLikelySecret(name: string, texts: readonly string[]): boolean {
  const filled = texts.map((text) => text.trim()).filter(Boolean);
  const isSwitch = isSwitchName(name) && filled.length > 0 && filled.every((text) => SWITCH_VALUE.test(text));
  return !isSwitch && (hasSecretName(name) || filled.some(holdsSecret));
}

export function hasSecretName(name: string): boolean {
  const words = wordsOf(name);
  const last = words.at(-1) ?? '';
  if (ABOUT_A_SECRET.test(last)) return false;
  return SECRET_LAST_WORD.test(last) || words.some((word) => SECRET_WORD.test(word));
}

/** Whether a value or a comment has a credential in it, by its looks alone. */
export function holdsSecret(text: string): boolean {
  if (maskUrlPasswords(text) !== text) return true;
  if (
    [KNOWN_TOKEN, NAMED_SECRET, AUTHORIZATION, USER_AND_PASSWORD, URL_PASSWORD, KEY_AS_USER].some((pattern) =>
      pattern.test(text),
    )
  )
    return true;
  return (text.match(/[A-Za-z\d+]{16,}|[\da-f]{8}(?:-[\da-f]{4}){3}-[\da-f]{12}/gi) ?? []).some(looksRandom);
}

/** Words, even joined ones, seldom change between letters and digits or go into upper case. */
function looksRandom(word: string): boolean {
  if (/^[A-Z]?[a-z]+(?:[A-Z][a-z]{2,})*$/.test(word)) return false;
  return (word.match(/[a-z](?=[A-Z\d])|[A-Z](?=\d)|\d(?=[A-Za-z])/g) ?? []).length >= Math.min(word.length / 5, 6);
}
