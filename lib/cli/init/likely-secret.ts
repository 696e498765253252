import { maskUrlPasswords } from '../../masking/passwords';
import { isQuantityWord, lastWord, wordsOf } from './words';

/** Each may have another word stuck to its front, as in `DBPWD`. */
const CREDENTIAL_WORD =
  /PASS?W|PASSPHRASE|PASSCODE|SECRET|APIKEY|(?:TOKEN|(?<!BY|COM|MULTI)PASS|PS?WD?|(?<!MON|HOT|TUR|HOC|DON|JOC|WHIS|VAL)KEY)\d*$|^(?:PIN|PAT|PSK|T?OTP|PEPPER|MNEMONIC)$/;
/** These also name settings: `BCRYPT_SALT=10`, `CORS_CREDENTIALS=1`. */
const SECRET_WORD =
  /CREDENTIAL|(?:CREDS?|SALT|DSN|HOOK|(?:API|ACCESS|AUTH)(?:KEY|TOKEN)S)$|^(?:KEYS|SEED|BEARER|JWKS?|HMAC)$/;
const SECRET_LAST_WORD = /^(?:\w*AUTH|AUTHORIZATION|JWT|TOKENS|COOKIE|SIGNATURE|HASH|LICENSE|PRIVATE|PHRASE|SK|IV)$/;
const SECRET_ENDING = /(?:(?:ACCESS|AUTH|INVITE|RECOVERY|BACKUP|PIN|SECURITY)_CODES?|BASIC_?AUTH_(?:USERS|LIST))$/;
const PUBLIC_KEY = /(?:^|_)(?:PUB(?:LIC|LISHABLE)?|(?<=CAPTCHA_|TURNSTILE_)SITE)_?KEYS?(?:_(?:PEM|BASE64|B64|HEX))?$/;
/** The variable says something about a secret, and does not hold it. */
const ABOUT_A_SECRET =
  /^(?:FILE|PATH|DIR|NAME|HEADER|PREFIX|TYPE|ALG|ALGORITHM|IN|HOST|PORT|DOMAIN|REGION|ISSUER|AUDIENCE|PROVIDER|DRIVER|METHOD|STRATEGY|MODE|POLICY|FORMAT|ENCODING|VERSION)$/;
/** A URL of such a name is itself the credential. */
const SECRET_URL_WORD = /SECRET|DSN$|HOOK$/;
/** With such a name, `a:b` is a user and a password. */
const ACCOUNT_WORD = /AUTH$|^(?:BASIC|USER|LOGIN|ACCOUNT|ADMIN|CLIENT)S?$/;
const NOT_ACCOUNTS = /^(?:SCOPES?|PERMISSIONS?|ROLES?|IMAGE|HOSTS?|ADDR(?:ESS)?|ARN|UR[LI]|ENDPOINT|SERVER|SERVICE)$/;
const ACCOUNT = /^[^\s:/,]+:(?!\/\/)\S/;
const KNOWN_TOKEN =
  /PRIVATE KEY|\b(?:[sr]k[-_](?:live|test|proj|ant)|gh[pousr]_|github_pat_|glpat-|xox[abprs]-|whsec_|AKIA[A-Z\d]{8}|AIza[\w-]{8}|eyJ[\w-]{8}|\d{8,10}:AA)|hooks\.slack\.com\/\w+\/|\/webhooks\/\d+\/|\$(?:2[abxy]|apr1|argon2\w*|[156])\$/;
/** `Password=x;` in a connection string, `?token=x` in a URL, `"secret": "x"` in JSON. */
const NAMED_SECRET = /(?:passw(?:or)?d|pwd|pass|secret|token|key|\bsig)["']?\s*(?:=|:)\s*["']?[^\s"']/i;
/** `--password x` among a command's arguments. */
const SECRET_FLAG = /(?:^|\s)--[\w-]*(?:pass(?:word)?|secret|token|key) +[^\s-]/i;
/** The value of an Authorization header. A word of only letters is prose, as in "Basic settings". */
const AUTHORIZATION = /\b(?:Bearer|Basic|(?<=^|: )Token) +[\w.~+/-]*(?:[\d=_]|[a-z][A-Z])/;
const USER_AND_PASSWORD = /^[^\s:/@]*:[^\s/]\S*@/;
export const URL_PASSWORD = /:\/\/[^\s/:]*:(?!\d{1,5}\/)(\S+)@/;
const KEY_AS_USER = /:\/\/[^\s/:@]{16,}@|\bhttps?:\/\/[^\s/:@]+@/;
const TECHNICAL_NAME = /^(?:base|sha|[ehr]s|aes|ed|o?auth|argon|pkcs)\d+$/i;
/** A setting's number has a unit or a fraction, or is short or round. */
const LIKE_A_PIN = /^(?:\d{2,}(?!00)\d\d|\d{4,}[1-9]0*)$/;

/**
 * A guess, by name and by value, that errs towards a secret.
 *
 * @param property The type that its value has been found to have.
 */
export function isLikelySecret(name: string, texts: readonly string[], property: string): boolean {
  if (texts.some(holdsSecret)) return true;
  if (property === 'boolean' || (property === 'number' && isQuantityName(name))) return false;
  const pin = /PASS?W/i.test(name) || SECRET_ENDING.test(name) ? /^\d{3,}$/ : LIKE_A_PIN;
  if (property === 'number' && !texts.some((text) => pin.test(text))) return false;
  const words = wordsOf(name);
  const namesAccounts = words.some((word) => ACCOUNT_WORD.test(word)) && !NOT_ACCOUNTS.test(lastWord(name));
  return hasSecretName(name) || (namesAccounts && texts.some((text) => ACCOUNT.test(text)));
}

export function hasSecretName(name: string): boolean {
  const words = wordsOf(name);
  const last = lastWord(name);
  if (SECRET_ENDING.test(words.join('_'))) return true;
  if (PUBLIC_KEY.test(words.join('_')) && !/SECRET|PRIVATE/i.test(name)) return false;
  if (ABOUT_A_SECRET.test(last) || (isQuantityWord(last) && last !== 'TOKENS')) return false;
  if (/^(?:UR[LI]|ENDPOINT)$/.test(last)) return words.some((word) => SECRET_URL_WORD.test(word));
  return SECRET_LAST_WORD.test(last) || words.some((word) => CREDENTIAL_WORD.test(word) || SECRET_WORD.test(word));
}

/** Whether a value that reads as a number or a list is a password all the same. A setting's number is short or round. */
export function isCredential(name: string, text: string): boolean {
  if (!hasSecretName(name) || isQuantityName(name) || text.startsWith('{"')) return false;
  // People choose passwords and not tokens, so `ACCESS_TOKEN=15m` is a lifetime.
  if (lastWord(name) === 'TOKEN' && /^\d{1,3}[smhd]$/.test(text)) return false;
  return endsInCredential(name) || /^\d{3,}(?!00)\d\d$/.test(text);
}

/** `MAX_TOKEN` is a quantity, and `RATE_API_KEY` is not. */
function isQuantityName(name: string): boolean {
  const words = wordsOf(name);
  if (!endsInCredential(name)) return words.some(isQuantityWord);
  return words.includes('PER') || (lastWord(name) === 'TOKEN' && words.some((word) => /^(?:MAX|MIN)$/.test(word)));
}

export function endsInCredential(name: string): boolean {
  return CREDENTIAL_WORD.test(wordsOf(name).findLast((word) => !/^\d+$/.test(word)) ?? '');
}

/** Whether a value or a comment has a credential in it, by its looks alone. */
export function holdsSecret(text: string): boolean {
  if (maskUrlPasswords(text) !== text) return true;
  if (
    [KNOWN_TOKEN, NAMED_SECRET, SECRET_FLAG, AUTHORIZATION, USER_AND_PASSWORD, URL_PASSWORD, KEY_AS_USER].some(
      (pattern) => pattern.test(text),
    )
  )
    return true;
  return (text.match(/[A-Za-z\d+]{16,}|[\da-f]{8}(?:-[\da-f]{4}){3}-[\da-f]{12}/gi) ?? []).some(looksRandom);
}

/** Whether a comment gives a credential away in words, as "the password is hunter2" does. */
export function tellsSecret(comment: string, isAboveSecret: boolean): boolean {
  if (/\b(?:pass(?:word)?|secret|token|key|pin) (?:is|was) (?!(?:\w*ed|optional|set|empty)\b)\S+\s*$/i.test(comment)) {
    return true;
  }
  if (!isAboveSecret && !/\b(?:password|login|credentials)\b/i.test(comment)) return false;
  const words = comment.replace(/\S+:\/\/\S+/g, '').match(/[a-z\d]{5,}/gi) ?? [];
  return words.some((word) => /\d/.test(word) && /[a-z]/i.test(word) && !TECHNICAL_NAME.test(word));
}

/** Words, even joined ones, seldom change between letters and digits or go into upper case. */
function looksRandom(word: string): boolean {
  if (/^[A-Z]?[a-z]+(?:[A-Z][a-z]{2,})*$/.test(word)) return false;
  return (word.match(/[a-z](?=[A-Z\d])|[A-Z](?=\d)|\d(?=[A-Za-z])/g) ?? []).length >= Math.min(word.length / 5, 6);
}
