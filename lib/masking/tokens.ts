// Credentials other than passwords. They are masked only in what people read. Programs send a config's JSON on, and
// keep generated files and stored settings, so those go by passwords.ts alone.

import { maskSpans, type Span } from './mask';
import { isWebScheme, mayHoldPassword, passwordSpans } from './passwords';

/** Masks the passwords and tokens of every URL and connection string in a text. */
export function maskCredentials(text: string): string {
  return maskSpans(text, credentialSpans(text));
}

/** A quick test that most texts fail. */
export function mayHoldCredential(text: string): boolean {
  return (
    mayHoldPassword(text) ||
    (text.includes('=') && /(?:token|secret|sig|signature|jwt|pass|key|code|auth|appid)=/i.test(text))
  );
}

/** As `passwordSpans`, with tokens too. */
export function credentialSpans(text: string, bare = false): Span[] {
  if (!bare && !mayHoldCredential(text)) return [];
  const spans = [...passwordSpans(text, bare), ...asUser(text), ...asParameter(text), ...inAddressAmongWords(text)];
  return spans.sort((a, b) => a[0] - b[0]);
}

/** As in `https://TOKEN@host`, `https://TOKEN:@host` and `https://TOKEN:x-oauth-basic@host`. */
function* asUser(text: string): Generator<Span> {
  const userInfo = /:\/\/([^\s/:?#@"'<>\\,;]+)(?::([^\s/@]*))?@/g;
  for (const { 1: user = '', 2: password = '', index } of text.matchAll(userInfo)) {
    const scheme = text.slice(Math.max(0, index - 10), index);
    // With other schemes, such as postgres and ssh, a lone user is usually a name.
    const takesToken = isWebScheme(scheme) || /(?:nats|rediss?)$/i.test(scheme);
    const isToken = takesToken && password === '' ? !isUsualName(user) : looksRandom(user);
    const start = index + '://'.length;
    if (isToken && !isPlaceholder(user)) yield [start, start + user.length];
  }
}

function* asParameter(text: string): Generator<Span> {
  // Go writes & in JSON as \u0026. The first parameter of a form's body is known by the & after it.
  const names = /(?:[?&#]|&amp;|\\u0026|(?:^|[\s"'])(?=[\w.-]{1,60}=[^\s"'&]{1,2000}&\w))([\w.-]{1,60})=/g;
  const values = /[^&\s"'#<>\\,]+/y;
  for (let pair = names.exec(text); pair; pair = names.exec(text)) {
    const kind = kindOfParameter(pair[1] ?? '');
    const start = (values.lastIndex = names.lastIndex);
    // Any other value is not skipped, because it may be a URL with parameters of its own.
    const value = kind === 'other' ? undefined : values.exec(text)?.[0];
    if (value === undefined) continue;
    names.lastIndex = values.lastIndex;
    if (kind === 'credential' ? !isPlaceholder(value) : looksRandom(value)) yield [start, start + value.length];
  }
}

/** `key=` is as often a field's name as an API key, and `code=` a country, so for those the value decides. */
function kindOfParameter(written: string): 'credential' | 'either' | 'other' {
  const name = written.toLowerCase().replace(/[._-]/g, '');
  if (/(?:page|next|continuation|pagination|sync)token$/.test(name)) return 'other';
  if (
    /(?:token|secret|signature|(?:api|app|access|auth|secret|private|license|subscription)key)$|^(?:sig|jwt|pass)$/.test(
      name,
    )
  )
    return 'credential';
  return /^(?:key|code|auth|appid)$/.test(name) ? 'either' : 'other';
}

/** The addresses of Oracle and of Go's MySQL driver have no `://`, but no other text looks like them. */
function* inAddressAmongWords(text: string): Generator<Span> {
  if (!text.includes('@')) return;
  const addresses = /(jdbc:oracle:\w{1,9}:[\w$#.-]{1,128}\/)(\S{1,300})@|(\w:)([^\s/]{1,300})@(?:tcp|unix)\(/gi;
  for (const match of text.matchAll(addresses)) {
    const [before = '', password = ''] = match[1] ? match.slice(1, 3) : match.slice(3);
    const start = match.index + before.length;
    yield [start, start + password.length];
  }
}

/** `git`, a name as short as that, or the user that Redis starts with. */
function isUsualName(user: string): boolean {
  return user.length <= 3 || user === 'default';
}

/** It is longer than a name that a person would choose, or has digits between its letters. */
function looksRandom(text: string): boolean {
  return !text.includes('/') && (text.length >= 32 || (text.length >= 16 && /\d[a-z]+\d/i.test(text)));
}

/** What stands where a token should be is often the mistake that the reader is looking for. */
function isPlaceholder(text: string): boolean {
  return /^(?:\$?\{|\$\(|(?:undefined|null|true|false)$)/.test(text);
}
