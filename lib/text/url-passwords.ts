export const MASK = '********';

const USER = /^(?!\[[\da-f]*:)[^\s/:?#]*:/i;
/** In `https://host:8080/@scope` and `pg://host:5432/db?user=a@b`, what follows the colon is a port. */
const WEB_PORT = /^\d{1,5}(?:\/|[\s"][^@]*[\s"]|,[^@]*$)/;
const PORT = /^\d{1,5}(?:\/[\w.-]*\?\w+=|",)/;
const IN_QUERY = /([?&](?:ssl)?(?:password|passwd|pwd)=)[^&\s"]+/gi;
const IN_CONNECTION_STRING =
  /((?:^|[;,"\s])(?:ssl)?(?:password|passwd|pwd) ?= ?)(?:'[^']{0,256}'|"[^"]{1,256}"|[^;\s"]+)/gi;

/**
 * Masks the password of every URL and connection string in a text. A password often holds a raw `/`,
 * `#` or `@`, so the mask runs to the last `@` and not to where a parser would stop.
 */
export function maskUrlPasswords(text: string): string {
  return text
    .split('://')
    .map((part, index, parts) => (index === 0 ? part : maskUserInfo(part, isWebScheme(parts[index - 1] as string))))
    .join('://')
    .replace(IN_QUERY, `$1${MASK}`)
    .replace(IN_CONNECTION_STRING, `$1${MASK}`);
}

/** Masks the password in text that starts like `user:password@host`. */
export function maskUserInfo(text: string, web = false): string {
  const start = USER.exec(text)?.[0].length;
  const end = text.lastIndexOf('@');
  if (start === undefined || end <= start) return text;
  const rest = text.slice(start, start + 300);
  return (web ? WEB_PORT : PORT).test(rest) ? text : text.slice(0, start) + MASK + text.slice(end);
}

/** Whether a text ends in a scheme whose paths commonly hold an `@`. */
export function isWebScheme(text: string): boolean {
  return /(?:https?|wss?)$/i.test(text.slice(-5));
}
