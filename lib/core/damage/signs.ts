// What platforms, scripts and people do to a value on its way to the process. The first sign that fits is reported.
// Each test is linear in the text's length, and asks something cheap before it runs a regular expression.

import { schemeOf } from '../../text/parse-reference';
import { looseName } from '../../text/variable-name';
import type { References } from '../references/references';
import type { FieldState } from '../resolve/state';
import { isServiceLink } from '../sources/service-link';
import type { Piece } from './pieces';

export interface Suspect extends Piece {
  readonly state: FieldState;
  /** The reader or a rule has refused the value, so a weaker sign is worth a hint. */
  readonly refused: boolean;
  /** What the field was loaded as, after any transform. */
  readonly value: unknown;
  readonly production: () => boolean;
  readonly references: References | undefined;
}

interface Sign {
  /** The cause and the fix, if the sign is there. It quotes no part of the text. */
  readonly find: (suspect: Suspect) => string | false;
  /** A secret with this sign cannot be right, so it fails the load. */
  readonly fatal?: true;
}

const CIPHERTEXT = 'It is still encrypted.';
const REFERENCE = 'and not the secret itself.';

export const SIGNS: readonly Sign[] = [
  {
    fatal: true,
    find: ({ text }) =>
      text.includes('@Microsoft.KeyVault(') &&
      "It is a Key Vault reference that Azure failed to resolve. Check the app's identity, and its access to the vault",
  },
  {
    fatal: true,
    find: ({ text }) =>
      text.includes('{{resolve:') &&
      'It is a dynamic reference that CloudFormation did not resolve. Write it in the template itself, in a property that takes one',
  },
  {
    fatal: true,
    find: ({ text }) =>
      text.startsWith('encrypted:') &&
      /^encrypted:[\w+/]{16,}=*\s*$/.test(text) &&
      `${CIPHERTEXT} Start the program with dotenvx run, and give that its private key`,
  },
  {
    fatal: true,
    find: ({ text }) =>
      text.startsWith('ENC[AES256_GCM,') && `${CIPHERTEXT} Decrypt the file with sops, or start with sops exec-env`,
  },
  {
    find: ({ text, state, quoted }) =>
      state.from === 'environment' &&
      !quoted &&
      isWrapped(text.trim(), state) &&
      'The quotes are part of the value. docker run --env-file and hosting forms keep quotes, so remove them there',
  },
  {
    find: ({ text, state, quoted }) =>
      state.from === 'environment' &&
      !quoted &&
      text.startsWith('# ') &&
      'It is a comment that was passed on as the value. Put the comment on a line of its own',
  },
  {
    find: ({ text, state, refused }) =>
      holdsTemplate(text, state, refused) &&
      (state.from === 'config file' && !state.entry?.literalDollars && text.includes('${')
        ? 'It holds a ${…} that nothing expanded. Give configFile() the option expand: true'
        : 'It holds a reference that nothing expanded. Only ${NAME} in a .env file, outside single quotes, is expanded'),
  },
  {
    find: ({ text, state }) =>
      isNothing(text.trim(), state.secret) &&
      'It is what a script writes when it has no value. Check the step that sets it',
  },
  {
    find: ({ text, value }) =>
      isFlatPem(text) &&
      // read.pem(), or a transform, may have mended it.
      (value === undefined || isFlatPem(value)) &&
      'It is a PEM with \\n written in place of its line breaks. Give it real ones, or read it with read.pem()',
  },
  {
    find: ({ text, state }) =>
      state.secret &&
      text.startsWith('op://') &&
      `It is a 1Password reference, ${REFERENCE} Start the program with op run, or give the load a resolver for it`,
  },
  {
    find: ({ text, state }) =>
      state.secret &&
      text.startsWith('arn:aws') &&
      /^arn:[\w-]+:(?:secretsmanager|ssm):/.test(text) &&
      `It is the ARN of a secret, ${REFERENCE} In ECS, list it under secrets and not under environment`,
  },
  {
    find({ text, state, references }) {
      const resolvable = references?.has(text);
      const likeOurs = /^(?:(?:aws[-_]?ss?m|gcp[-_]?sm|azure[-_]?kv):|vault:[a-z]*\/)/i;
      if (!resolvable && !(text.includes(':') && likeOurs.test(text))) return false;
      let fix = 'A reference is resolved only as the whole value of a @Secret() field, and only once';
      if (!resolvable && !/^(?:aws-ss?m|gcp-sm|azure-kv|vault):\/\//i.test(text)) fix = 'Spell it as in aws-sm://NAME';
      else if (!resolvable && state.field.secret) fix = 'Load with loadConfigAsync() and a resolver for its scheme';
      return `It is a reference to a secret, ${REFERENCE} ${fix}`;
    },
  },
  {
    find: ({ text, state }) =>
      state.secret &&
      text.startsWith('{') &&
      lacksKey(text, state) &&
      'It is a whole JSON object, with a member named like the variable. Add ?key=NAME to the reference',
  },
  {
    find: ({ text, state, production }) =>
      state.secret &&
      text.length < 100 &&
      production() &&
      isPlaceholder(text.trim()) &&
      'It looks like a placeholder from an example, and NODE_ENV is production. Set the real secret',
  },
  { find: ({ text, quoted }) => !quoted && edgeDamage(text) },
  {
    find: ({ text, state, refused }) =>
      refused &&
      isServiceLink(state.name, text.trim()) &&
      `Kubernetes sets ${state.name} like this when a Service has the same name. Set ${state.name} yourself, or put enableServiceLinks: false in the pod`,
  },
  {
    find: ({ text, state, refused }) =>
      refused &&
      state.from === 'environment' &&
      /\s#/.test(text) &&
      'A comment is part of the value. docker run --env-file and systemd keep it, so put it on a line of its own',
  },
  {
    find: ({ text, refused }) =>
      refused &&
      /^\s*\\\\[.?]\\pipe\\/i.test(text) &&
      'It is a Windows named pipe, which iisnode gives in place of a port. Read it as text, and pass that to listen()',
  },
  {
    find: ({ text, state, refused }) =>
      refused &&
      /^(?:number|integer|bigint|port|timeout|duration|bytes)$/.test(state.field.reader.name) &&
      /^[+-]?[\d.]+,\d/.test(text.trim()) &&
      'Write a decimal point, not a comma, and no thousands separator',
  },
];

function isWrapped(text: string, { secret, field, status }: FieldState): boolean {
  if (text.startsWith('\\"')) return text.length > 3 && text.endsWith('\\"');
  if (text.startsWith('\u201c')) return text.indexOf('\u201d') === text.length - 1;
  const quote = text.charAt(0);
  if ((quote !== '"' && quote !== "'") || text.length < 2 || !text.endsWith(quote)) return false;
  if (status === 'failed') return true;
  const inside = text.slice(1, -1);
  if (/^(?:\{\\?"|\[\\?["{])/.test(inside)) return true;
  // JSON and a Content-Security-Policy have quotes of their own. In `"Ann" or "Bob"`, the two are no pair.
  const isKeyword = !secret && /^'(?:self|none|strict-dynamic|(?:unsafe|wasm|nonce|sha\d+)-.*)'$/.test(text);
  return !field.reader.spec.json && !isKeyword && !inside.includes(quote);
}

function holdsTemplate(text: string, { entry, from, secret }: FieldState, refused: boolean): boolean {
  const meant = entry?.literal === true || Boolean(entry?.literalDollars?.size);
  if (meant && !refused) return false;
  const whole = text.trim();
  if (whole.startsWith('{{') && whole.indexOf('}}') === whole.length - 2) return true;
  if (whole.startsWith('%') && /^%[A-Za-z_]\w+%$/.test(whole)) return true;
  if (!text.includes('$')) return false;
  if (/^\$[A-Z_][A-Z\d_]*$/.test(whole)) return refused || (from !== 'env file' && whole.includes('_'));
  // Where ${} is expanded, one that is left was escaped.
  const braces = refused || (from !== 'env file' && !entry?.literalDollars);
  if (/^\$\(.+\)$/.test(whole) || (braces && /^\$\{.+\}$/.test(whole))) return true;
  for (const [, open, name = '', close] of text.matchAll(/\$(\{\{ ?|[{(])([A-Za-z_][\w.-]*)(:[-?+=/]| ?\}\}|[})])/g)) {
    const paired = open === '(' ? close === ')' : braces && close !== ')';
    // In a secret, a few mixed letters are chance.
    if (paired && (!secret || /^(?:[A-Z][A-Z\d_]*$|[a-z]{3}|.{7})/.test(name))) return true;
  }
  return false;
}

function isFlatPem(value: unknown): boolean {
  const text = value instanceof Uint8Array ? new TextDecoder().decode(value) : value;
  return (
    typeof text === 'string' &&
    text.startsWith('-----BEGIN ') &&
    /^[^\n]*-----\\+[rn][^\n]*\s*$/.test(text.slice(0, 200))
  );
}

/** Some texts are JSON by right, such as a service account's key, so the object alone is no sign. */
function lacksKey(text: string, { field, origin = '' }: FieldState): boolean {
  if (field.reader.spec.json || !schemeOf(origin) || /[?&]key=/.test(origin)) return false;
  const variable = looseName(field.variable);
  const members = [...text.matchAll(/"([\w.-]{3,64})"\s*:/g)].map(([, name = '']) => looseName(name));
  return members.some((name) => name !== '' && variable.endsWith(name));
}

function isNothing(text: string, secret: boolean): boolean {
  return (
    ['undefined', 'NaN', '[object Object]', '<no value>'].includes(text) ||
    (secret && (text === 'null' || text === 'None'))
  );
}

function isPlaceholder(text: string): boolean {
  const words = text.toLowerCase().replace(/[\s_.[\]-]/g, '');
  return (
    /^<[\w .-]+>$|^(?:[a-z]{2,4}[-_])*x{3}[x-]*$/i.test(text) ||
    /^(?:\*{3,}|todo|tbd|fixme|placeholder|example|dummy|changeit)$/.test(words) ||
    /^\w*(?:(?<!ex)change(?:me|this)|replace(?:me|this|with))[\w!@#$]*$/.test(words) ||
    /^(?:(?:put)?your|insert|enter(?!prise|tain))\w*(?:key|secret|token|password|here)$/.test(words)
  );
}

function edgeDamage(text: string): string | false {
  const isPlain = (code: number): boolean => code > 32 && code < 127;
  if (text === '' || (isPlain(text.charCodeAt(0)) && isPlain(text.charCodeAt(text.length - 1)))) return false;
  const body = text.includes('-----END ') ? text.replace(/(?<=-----)\r?\n$/, '') : text;
  const invisible = /[^!-~\xa0-\uffff]|[\s\u00ad\u200b-\u200f\u202a-\u202e\u2060-\u2069]/;
  const start = invisible.test(body.charAt(0));
  if (!start && !invisible.test(body.slice(-1))) return false;
  const character = start ? body.charAt(0) : body.slice(-1);
  const where = start ? 'It starts with' : 'It ends with';
  if (character === '\n') return `${where} a line break. echo adds one, so write the value with printf %s or echo -n`;
  if (character === '\r') return `${where} a carriage return. Save the file that it came from with LF line ends`;
  const what = character === ' ' ? 'a space' : character === '\t' ? 'a tab' : 'an invisible character';
  return `${where} ${what}, which pasting often adds. Set it again without`;
}
