import { maskUrlPasswords } from '../../text/url-passwords';
import { isQuantityWord, lastWord, wordsOf } from './words';

/** Each may have another word stuck to its front, as in `DBPWD`. */
const CREDENTIAL_WORD =
  /PASSW|PASSPHRASE|PASSCODE|SECRET|(?:TOKEN|(?<!BY|COM|MULTI)PASS|PWD?|PSWD|(?<!MON|HOT|TUR|HOC|DON|JOC|WHIS|VAL)KEY)\d*$|^(?:PIN|PAT|PSK|PEPPER|MNEMONIC)$/;
/** These also name settings: `BCRYPT_SALT=10`, `CORS_CREDENTIALS=1`. */
const SECRET_WORD = /CREDENTIAL|(?:CREDS?|SALT|DSN|WEBHOOK)$|^(?:KEYS|SEED|BEARER|JWKS?|HMAC)$/;
const SECRET_LAST_WORD = /^(?:\w*AUTH|AUTHORIZATION|JWT|TOKENS|COOKIE|SIGNATURE|HASH|LICENSE|PRIVATE|SK|IV)$/;
/** The variable says something about a secret, and does not hold it. */
const ABOUT_A_SECRET =
  /^(?:FILE|PATH|DIR|NAME|HEADER|PREFIX|TYPE|ALG|ALGORITHM|IN|HOST|PORT|DOMAIN|REGION|ISSUER|AUDIENCE|PROVIDER|DRIVER|METHOD|STRATEGY|MODE|POLICY|FORMAT|ENCODING|VERSION)$/;
/** A URL of such a name is itself the credential. */
const SECRET_URL_WORD = /SECRET|DSN$|WEBHOOK$/;
/** With such a name, `a:b` is a user and a password. */
const ACCOUNT_WORD = /AUTH$|^(?:USER|LOGIN|ACCOUNT|ADMIN|CLIENT)S?$/;
const NOT_ACCOUNTS = /^(?:SCOPES?|PERMISSIONS?|ROLES?|IMAGE|HOSTS?|ADDR(?:ESS)?|ARN)$/;
const ACCOUNT = /^[^\s:/,]+:(?!\/\/)\S/;
const KNOWN_TOKEN =
  /PRIVATE KEY|\b(?:[sr]k[-_](?:live|test|proj|ant)|gh[pousr]_|github_pat_|glpat-|xox[abprs]-|whsec_|AKIA[A-Z\d]{8}|AIza[\w-]{8}|eyJ[\w-]{8})|\$(?:2[abxy]|apr1|argon2\w*|[156])\$/;
/** `Password=x;` in a connection string, `?token=x` in a URL, `"secret": "x"` in JSON. */
const NAMED_SECRET = /(?:passw(?:or)?d|pwd|pass|secret|token|key|\bsig)["']?\s*(?:=|:)\s*["']?[^\s"']/i;
/** The value of an Authorization header. A word of only letters is prose, as in "Basic settings". */
const AUTHORIZATION = /\b(?:Bearer|Basic) +[\w.~+/-]*(?:[\d=_]|[a-z][A-Z])/;
const USER_AND_PASSWORD = /^[^\s:/@]*:[^\s/]\S*@/;
export const URL_PASSWORD = /:\/\/[^\s/:]*:(?!\d{1,5}\/)(\S+)@/;
const KEY_AS_USER = /:\/\/[^\s/:@]{16,}@/;

/**
 * A guess, by name and by value, that errs towards a secret.
 *
 * @param property The type that its value has been found to have.
 */
export function isLikelySecret(name: string, texts: readonly string[], property: string): boolean {
  if (texts.some(holdsSecret)) return true;
  if (property === 'boolean' || (property === 'number' && isQuantityName(name))) return false;
  const words = wordsOf(name);
  const namesAccounts = words.some((word) => ACCOUNT_WORD.test(word)) && !NOT_ACCOUNTS.test(lastWord(name));
  const mayBeAccounts = texts.some((text) => ACCOUNT.test(text)) || /BASIC_?AUTH_USERS$/.test(words.join('_'));
  return hasSecretName(name) || (namesAccounts && mayBeAccounts);
}

export function hasSecretName(name: string): boolean {
  const words = wordsOf(name);
  const last = lastWord(name);
  if (ABOUT_A_SECRET.test(last) || (isQuantityWord(last) && last !== 'TOKENS')) return false;
  if (/^(?:UR[LI]|ENDPOINT)$/.test(last)) return words.some((word) => SECRET_URL_WORD.test(word));
  return SECRET_LAST_WORD.test(last) || words.some((word) => CREDENTIAL_WORD.test(word) || SECRET_WORD.test(word));
}

/** Whether a value that reads as a number or a list is a password all the same. A setting's number is short or round. */
export function isCredential(name: string, text: string): boolean {
  if (!hasSecretName(name) || isQuantityName(name) || text.startsWith('{"')) return false;
  return endsInCredential(name) || /^\d{3,}(?!00)\d\d$/.test(text);
}

/** `MAX_TOKEN` is a quantity, and `RATE_API_KEY` is not. */
function isQuantityName(name: string): boolean {
  const words = wordsOf(name);
  return endsInCredential(name) ? words.some((word) => /^(?:MAX|MIN|PER)$/.test(word)) : words.some(isQuantityWord);
}

function endsInCredential(name: string): boolean {
  return CREDENTIAL_WORD.test(wordsOf(name).findLast((word) => !/^\d+$/.test(word)) ?? '');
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
