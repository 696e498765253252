// What platforms, scripts and people do to a value on its way to the process. The most severe symptom that fits is reported.
// Each test is linear in the text's length, and asks something cheap before it runs a regular expression.

import { schemeOf } from '../../formats/secret-reference';
import { looseName } from '../../names/names';
import type { Field } from '../declare/plan';
import type { Given } from '../load/result';
import type { ReaderKind } from '../read/reader';
import type { SecretReferences } from '../sources/secret-references';
import { asText, type Piece } from './pieces';
import { isServiceLink } from './platform-names';

export interface TextToCheck extends Piece {
  readonly field: Field;
  readonly given: Given;
  /** The field has no value. */
  readonly failed: boolean;
  /** The reader or a rule has refused the value, so a weaker symptom is worth a hint. */
  readonly refused: boolean;
  /** What the field was loaded as, after any transform. */
  readonly value: unknown;
  /** What the program gets, if a reader or a transform of the user's made it. That may be the transform of a section. */
  readonly converted: { readonly value: unknown; readonly configHolds: (text: string) => boolean } | undefined;
  /** The variable that is set to `production`, or the empty text. */
  readonly production: () => string;
  readonly references: SecretReferences | undefined;
}

export interface Symptom {
  /** The cause and the fix, if the symptom is there. It quotes no part of the text. */
  readonly find: (checked: TextToCheck) => string | false;
  /** A secret with this symptom cannot be right, so it fails the load. */
  readonly fatal?: true;
  /** Whether a right value can look like this one. The symptom is then advice, and otherwise a warning. */
  readonly mayBeIntended?: (checked: TextToCheck) => boolean;
  /** The text stands in for a secret, which the user's own reader or transform may have put in its place. */
  readonly replaceable?: true;
}

const NUMBER_KINDS: readonly (ReaderKind | undefined)[] = [
  'number',
  'integer',
  'bigint',
  'port',
  'timeout',
  'duration',
  'bytes',
];
const CIPHERTEXT = 'It is still encrypted.';
const REFERENCE = 'and not the secret itself.';

export const SYMPTOMS: readonly Symptom[] = [
  {
    fatal: true,
    replaceable: true,
    find: ({ text }) =>
      text.includes('@Microsoft.KeyVault(') &&
      "It is a Key Vault reference that Azure failed to resolve. Check the app's identity, and its access to the vault",
  },
  {
    fatal: true,
    replaceable: true,
    find: ({ text }) =>
      text.includes('{{resolve:') &&
      'It is a dynamic reference that CloudFormation did not resolve. Write it in the template itself, in a property that takes one',
  },
  {
    fatal: true,
    replaceable: true,
    find: ({ text }) =>
      text.startsWith('encrypted:') &&
      /^encrypted:[\w+/]{16,}=*\s*$/.test(text) &&
      `${CIPHERTEXT} Start the program with dotenvx run, and give that its private key`,
  },
  {
    fatal: true,
    replaceable: true,
    find: ({ text }) =>
      text.startsWith('ENC[AES256_GCM') && `${CIPHERTEXT} Decrypt the file with sops, or start with sops exec-env`,
  },
  {
    find: (checked) =>
      checked.given.from === 'environment' &&
      !checked.quoted &&
      isWrapped(checked) &&
      'The quotes are part of the value. docker run --env-file and hosting forms keep quotes, so remove them there',
    mayBeIntended: ({ text, given }) => !given.secret && text.trim().startsWith('\u201c'),
  },
  {
    find: ({ text, given, quoted }) =>
      given.from === 'environment' &&
      !quoted &&
      text.startsWith('# ') &&
      'It is a comment that was passed on as the value. Put the comment on a line of its own',
    // It is also a heading in Markdown.
    mayBeIntended: ({ given }) => !given.secret,
  },
  {
    replaceable: true,
    find: ({ text, given, refused, value, converted }) =>
      holdsTemplate(text, given, refused) &&
      // The user's own code may have expanded it.
      (!converted ||
        typeof value !== 'string' ||
        value.includes(text.trim()) ||
        holdsTemplate(value, given, refused)) &&
      (given.from === 'config file' && !given.entry?.literalDollars && text.includes('${')
        ? 'It holds a ${…} that nothing expanded. Give configFile() the option expand: true'
        : 'It holds a reference that nothing expanded. Only ${NAME} in a .env file, outside single quotes, is expanded'),
    mayBeIntended: ({ text, given }) => mayBeOwnTemplate(text.trim(), given.secret),
  },
  {
    find: ({ text, given }) =>
      isNothing(text.trim(), given.secret) &&
      'It is what a script writes when it has no value. Check the step that sets it',
    // NaN may be intended: data files use it for a missing number.
    mayBeIntended: ({ text, given }) => !given.secret && text.trim() === 'NaN',
  },
  {
    find: ({ text, value }) =>
      isFlatPem(text) &&
      // read.pem(), or a transform, may have mended it.
      (value === undefined || isFlatPem(value)) &&
      'It is a PEM with \\n written in place of its line breaks. Give it real ones, or read it with read.pem()',
    // Many programs put the line breaks back where they use the key.
    mayBeIntended: () => true,
  },
  {
    replaceable: true,
    find: ({ text, given }) =>
      given.secret &&
      text.startsWith('op://') &&
      `It is a 1Password reference, ${REFERENCE} Start the program with op run, or give the load a resolver for it`,
  },
  {
    replaceable: true,
    find: ({ text, given }) =>
      given.secret &&
      text.startsWith('arn:aws') &&
      /^arn:[\w-]+:(?:secretsmanager|ssm):/.test(text) &&
      `It is the ARN of a secret, ${REFERENCE} In ECS, list it under secrets and not under environment`,
    // The program may fetch the secret itself, or hand the ARN to a service that does.
    mayBeIntended: () => true,
  },
  {
    replaceable: true,
    find({ text, field, references }) {
      const resolvable = references?.has(text);
      const likeOurs = /^(?:(?:aws[-_]?ss?m|gcp[-_]?sm|azure[-_]?kv):|vault:[a-z]*\/)/i;
      if (!resolvable && !(text.includes(':') && likeOurs.test(text))) return false;
      let fix = 'A reference is resolved only as the whole value of a @Secret() field, and only once';
      if (!resolvable && !/^(?:aws-ss?m|gcp-sm|azure-kv|vault):\/\//i.test(text)) fix = 'Spell it as in aws-sm://NAME';
      else if (!resolvable && field.secret) fix = 'Load with loadConfigAsync() and a resolver for its scheme';
      return `It is a reference to a secret, ${REFERENCE} ${fix}`;
    },
    mayBeIntended: ({ text, given, references }) => !given.secret && !references?.has(text),
  },
  {
    replaceable: true,
    find: ({ text, field, given }) =>
      given.secret &&
      text.startsWith('{') &&
      lacksKey(text, field, given.origin) &&
      'It is a whole JSON object, with a member named like the variable. Add ?key=NAME to the reference',
    mayBeIntended: () => true,
  },
  {
    find: ({ text, given, production }) =>
      given.secret &&
      text.length < 100 &&
      production() !== '' &&
      isPlaceholder(text.trim()) &&
      `It looks like a placeholder from an example, and ${production()} is production. Set the real secret`,
    // changeit opens Java's own trust store, and the others are given to a service that checks no key.
    mayBeIntended: ({ text }) => /^(?:changeit|dummy|example|placeholder)$/i.test(text.trim()),
  },
  {
    find: ({ text, quoted }) => !quoted && edgeDamage(text),
    mayBeIntended: ({ text, given }) => mayHaveOwnEdges(text, given.secret),
  },
  {
    find: ({ text, given, refused }) =>
      refused &&
      isServiceLink(given.name, text.trim()) &&
      `Kubernetes sets ${given.name} like this when a Service has the same name. Set ${given.name} yourself, or put enableServiceLinks: false in the pod`,
  },
  {
    find: ({ text, given, refused }) =>
      refused &&
      given.from === 'environment' &&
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
    find: ({ text, field, refused }) =>
      refused &&
      NUMBER_KINDS.includes(field.reader.spec.kind) &&
      /^[+-]?[\d.]+,\d/.test(text.trim()) &&
      'Write a decimal point, not a comma, and no thousands separator',
  },
];

function isWrapped({ text: whole, field, given: { secret }, failed }: TextToCheck): boolean {
  const text = whole.trim();
  if (text.startsWith('\\"')) return text.length > 3 && text.endsWith('\\"');
  if (text.startsWith('\u201c')) return text.indexOf('\u201d') === text.length - 1;
  const quote = text.charAt(0);
  if ((quote !== '"' && quote !== "'") || text.length < 2 || !text.endsWith(quote)) return false;
  if (failed) return true;
  const inside = text.slice(1, -1);
  if (/^(?:\{\\?"|\[\\?["{])/.test(inside)) return true;
  // JSON and a Content-Security-Policy have quotes of their own. In `"Ann" or "Bob"`, the two are no pair.
  const isKeyword = !secret && /^'(?:self|none|strict-dynamic|(?:unsafe|wasm|nonce|sha\d+)-.*)'$/.test(text);
  return !field.reader.spec.json && !isKeyword && !inside.includes(quote);
}

/**
 * Whether the text holds a reference that another tool should have expanded. Helm, Spring, GitHub Actions and the shells
 * each have a syntax of their own, so the parser of our `${}` cannot answer this.
 */
function holdsTemplate(text: string, { entry, from, secret }: Given, refused: boolean): boolean {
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
    // A random password can hold `${aB}` by chance, so in a secret the name must look like a real one.
    if (paired && (!secret || /^(?:[A-Z][A-Z\d_]*$|[a-z]{3}|.{7})/.test(name))) return true;
  }
  return false;
}

/** Whether a text that `holdsTemplate` may be a template of the program's own, such as `Hello ${name}`. */
function mayBeOwnTemplate(text: string, secret: boolean): boolean {
  if (/^\$(?:\{[^}]*\}+|\(\w+\)|\w+)$/.test(text)) return false;
  if (!secret) return true;
  const isWhole = /^(?:\{\{.*\}\}|%\w+%|\$\(.*\))$/.test(text);
  return !isWhole && !/\$[{(][A-Z][A-Z\d_]{2}/.test(text);
}

function isFlatPem(value: unknown): boolean {
  const text = asText(value) ?? '';
  return text.startsWith('-----BEGIN ') && /^[^\n]*-----\\+[rn][^\n]*\s*$/.test(text.slice(0, 200));
}

/**
 * Whether a fetched secret is JSON with a member named like the variable, and its reference has no `?key=`. JSON alone
 * may be intended, as in a service account's key.
 */
function lacksKey(text: string, field: Field, origin = ''): boolean {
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

/** Whether the ends of a text with `edgeDamage` may be meant, as those of a prefix, a separator or a whole file are. */
function mayHaveOwnEdges(text: string, secret: boolean): boolean {
  if (secret) return /^\S/.test(text) && /\S\r?\n$/.test(text) && text.trimEnd().includes('\n');
  // Only a file's line ends, its byte-order mark or pasting leaves these beside other text.
  return text.trim() === '' || !/^[\ufeff\u200b\u2060]|[\r\ufeff\u200b\u2060]$/.test(text);
}
