import { parseJson } from './json';
import type { Tree } from './tree';

export interface SecretReference {
  readonly scheme: string;
  readonly name: string;
  /** The parameters but `key`. */
  readonly params: Readonly<Record<string, string>>;
  /** The member of a JSON object that it asks for. */
  readonly key: string | undefined;
}

/** The scheme of a text that starts like a URL, in lower case. */
export function schemeOf(text: string): string | undefined {
  return /^\s*([a-z][a-z\d+.-]{0,63}):\/\//i.exec(text)?.[1]?.toLowerCase();
}

/**
 * Splits `scheme://name?a=b`. It is done by hand, because `new URL` refuses an ARN and rewrites `..`.
 *
 * @throws Error whose message says what is wrong, and quotes nothing.
 */
export function parseReference(written: string): SecretReference {
  const text = written.trim();
  const scheme = schemeOf(text);
  if (scheme === undefined) throw new Error('it does not start with a scheme and ://');
  if (text.includes('#')) throw new Error('it holds a #. Pick a member with ?key=NAME, and write any other # as %23');
  const [name = '', ...rest] = text.slice(scheme.length + '://'.length).split('?');
  if (name === '') throw new Error('it has no name');
  const params = new Map<string, string>();
  for (const pair of rest.length > 0 ? rest.join('?').split('&') : []) {
    const at = pair.indexOf('=');
    if (at < 1 || at === pair.length - 1) throw new Error('a parameter is not of the form name=value');
    if (params.has(pair.slice(0, at))) throw new Error('a parameter is given twice');
    params.set(pair.slice(0, at), decode(pair.slice(at + 1)));
  }
  const key = params.get('key');
  params.delete('key');
  return { scheme, name, params: Object.freeze(Object.fromEntries(params)), key };
}

function decode(value: string): string {
  try {
    return decodeURIComponent(value);
  } catch {
    throw new Error('a parameter holds a % that starts no escape. Write it as %25');
  }
}

/** What a resolver gave, if it is JSON. A file that was saved on Windows and then uploaded starts with a byte-order mark. */
export function jsonOfSecret(secret: string | Uint8Array): Tree | undefined {
  try {
    const text = typeof secret === 'string' ? secret : new TextDecoder('utf-8', { fatal: true }).decode(secret);
    return parseJson(text.replace(/^\ufeff/, ''));
  } catch {
    return undefined;
  }
}
