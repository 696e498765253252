export const MASK = '********';

const USER = /^(?!\[[\da-f]*:)[^\s/:?#]*:/i;
const PORT = /^\d{1,5}(?:\/|[\s"']|,[^@]*$|$)/;
const PARAMETER = /([?&;](?:ssl)?(?:password|passwd|pwd)=)[^&;\s"]+/gi;

/**
 * Masks the password of every URL in a text. A password often holds a raw `/`, `#` or `@`, which
 * is why the URL was refused, so the mask runs to the last `@` and not to where a parser would stop.
 */
export function maskUrlPasswords(text: string): string {
  if (!text.includes('://')) return text;
  return text
    .split('://')
    .map((part, index) => (index === 0 ? part : maskUserInfo(part)))
    .join('://')
    .replace(PARAMETER, `$1${MASK}`);
}

/** Masks the password in text that starts like `user:password@host`. */
export function maskUserInfo(text: string): string {
  const start = USER.exec(text)?.[0].length;
  const end = text.lastIndexOf('@');
  if (start === undefined || end <= start) return text;
  const rest = text.slice(start);
  return rest.startsWith('//') || PORT.test(rest) ? text : text.slice(0, start) + MASK + text.slice(end);
}
