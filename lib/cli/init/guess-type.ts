import { read, type Reader } from '../../core/index';
import { endsInCredential, hasSecretName, isCredential } from './likely-secret';
import {
  asksAQuestion,
  hasLargerUnit,
  hasSwitchWord,
  isCommandName,
  isCountName,
  isPluralName,
  isQuantityWord,
  isSwitchName,
  isTimeName,
  lastWord,
  namesAPlace,
  suggestsSwitch,
  wordsOf,
} from './words';

/** A field's type, as source code. */
export interface TypeSource {
  readonly reader: string;
  readonly property: string;
  /** A comment for the property, such as what its number counts. */
  readonly note?: string;
  /** It is text, but holds an amount, and so is no more likely to be a secret than a number is. */
  readonly isAmount?: true;
}

interface Guess extends TypeSource {
  readonly make: () => Reader<unknown>;
  /** A reader takes more than is safe to assume: `1` is a boolean, `007` a number and `512m` a duration. */
  readonly fits: (text: string, name: string) => boolean;
  /** For a variable that has no value to judge by. */
  readonly suggested?: (name: string, help: string) => boolean;
}

export const STRING: TypeSource = { reader: 'String', property: 'string' };

/** For a password or an address that a file switches off with `false`. As a boolean, its real value would be refused, and shown. */
export const SWITCHED_OFF: TypeSource = { ...STRING, note: 'leave it unset to switch it off: "false" is read as text' };

/** Digits that name something, and are not for counting with. */
const LABEL =
  /^(?:IDS?|VER|VERSION|RELEASE|REVISION|COMMIT|BUILD|TAG|IMAGE|\w*CODE|ZIP|\w*PHONE|PERMS|PERMISSIONS|CHMOD|UMASK|NUMBER|NAME|USER|USERNAME|ACCOUNT|SHA|PREFIX|MODE)$/;
/** Here `no` and `off` are two of many words. */
const CHOICE = /^(?:CODE|LEVEL|POLICY|DRIVER|STRATEGY|NAME)$/;
/** Norway is `NO`, and Ontario `ON`. */
const PLACE = /^(?:COUNTRY|PROVINCE|REGION|MARKET|TLD|LANG|LANGUAGE|LOCALE)$/;
/** A phone number or an id, which is long and not round, and a version such as 3.10, which is not 3.1. */
const LABEL_DIGITS = /^-?\d{9,}[1-9]$|^[1-9]\d*\.[1-3]0$/;
/** Other things that are written as `user@host`. */
const NOT_MAIL =
  /(?:^|_)(?:SIP|XMPP|SSH|SFTP|SCP|RSYNC|GIT)_(?!.*MAIL)|(?:^|_)(?:UR[LI]|JID|PRINCIPAL|REMOTE|HOST|SERVER|TARGET|DEST|DESTINATION)$/i;
const MANY_URLS = /^(?:URLS|URIS|ORIGINS|HOSTS|ENDPOINTS|SERVERS|NODES|PEERS|DOMAINS|\w*LIST)$/;
const JSON_TEXTS = /^\[\s*(?:"[^"]*"\s*(?:,\s*)?)*\]$/;
/** With a `=`, the commas are a part of one value, as in LDAP's `cn=admins,dc=shop`. */
const WORDS = /^(?![[{]|-?\d+,\d+$)[^\s,=]+(?:\s*,\s*[^\s,=]+)+$/;
const SAYS_SWITCH = /\b(?:(?:if|when|to|default:?) ["'`]?(?:true|false)|true ?(?:or|\/|\|) ?false)\b/i;

const endsIn = (name: string, words: RegExp): boolean => words.test(lastWord(name));
const isPort = (name: string): boolean => endsIn(name, /^(?:PG)?PORT$/);
const isOrigin = (name: string): boolean => endsIn(name, /^ORIGINS?$/);
const isUrlList = (text: string, name: string): boolean => text.includes(',') || endsIn(name, MANY_URLS);
const isLabel = (text: string, name: string): boolean =>
  (endsIn(name, LABEL) && !wordsOf(name).includes('PER') && !(endsIn(name, /^MODE$/) && text.length === 1)) ||
  (LABEL_DIGITS.test(text) && !wordsOf(name).some(isQuantityWord));
const isChoice = (text: string, name: string): boolean =>
  endsIn(name, CHOICE) || (text.length === 2 && !isSwitchName(name) && wordsOf(name).some((word) => PLACE.test(word)));

/** The first that fits and reads the value wins. */
const GUESSES: readonly Guess[] = [
  {
    reader: 'Boolean',
    property: 'boolean',
    make: read.boolean,
    fits: (text, name) =>
      /^(?:true|false)$/i.test(text) ||
      (/^(?:yes|no|on|off)$/i.test(text) && !isChoice(text, name)) ||
      (/^[01yn]$/i.test(text) &&
        (hasSwitchWord(name) || isCommandName(name) || endsIn(name, /^(?:CREDENTIALS|AUTH)$/))) ||
      (text === '0' && endsInCredential(name) && !wordsOf(name).some(isQuantityWord)),
    suggested: (name, help) =>
      isSwitchName(name) ||
      (suggestsSwitch(name) && !hasSecretName(lastWord(name))) ||
      (SAYS_SWITCH.test(help) && !aboutAnother(help)),
  },
  {
    reader: 'read.port()',
    property: 'number',
    make: read.port,
    fits: (_text, name) => isPort(name),
    suggested: isPort,
  },
  {
    reader: 'read.int()',
    property: 'number',
    make: read.int,
    fits: (text, name) => /^(?:0|-?[1-9]\d*)$/.test(text) && !isLabel(text, name),
  },
  {
    reader: 'Number',
    property: 'number',
    make: read.number,
    // 1.000 is a thousand in much of the world.
    fits: (text, name) =>
      /^-?(?:0|[1-9]\d*)\.\d+$/.test(text) && !/^-?[1-9]\d{0,2}\.\d{3}$/.test(text) && !isLabel(text, name),
    suggested: isCountName,
  },
  {
    // The program may hand the text to a library, which would take a number of milliseconds for seconds.
    ...STRING,
    note: "for a number, use read.duration() for milliseconds, or read.duration({ to: 's' })",
    isAmount: true,
    make: read.duration,
    // Digits that came this far are in doubt.
    fits: (text, name) =>
      /[a-z]/.test(text) &&
      !hasLargerUnit(name) &&
      (isTimeName(name) || hasSecretName(name) || (/[sh]/.test(text) && !isLabel(text, name))),
  },
  {
    reader: 'read.bytes()',
    property: 'number',
    note: 'bytes',
    make: read.bytes,
    fits: (text, name) => /[kmgt]i?b$/i.test(text) && !endsIn(name, /^[KMG]I?B$/),
  },
  {
    reader: 'read.date()',
    property: 'Date',
    make: read.date,
    // `new Date()` takes a time with no zone as local, and the reader as UTC.
    fits: (text, name) =>
      /^[\d-]+$|(?:Z|[+-][\d:]+)$/.test(text) &&
      endsIn(name, /^(?:DATE|TIME|SINCE|UNTIL|AT|FROM|STARTS?|ENDS?|DEADLINE|CUTOFF|EXPIR\w+)$/),
  },
  {
    reader: 'read.list(read.origin())',
    property: 'string[]',
    make: () => read.list(read.origin()),
    fits: (text, name) => isOrigin(name) && isUrlList(text, name),
  },
  { reader: 'read.origin()', property: 'string', make: read.origin, fits: (_text, name) => isOrigin(name) },
  {
    reader: 'read.list(read.urlText())',
    property: 'string[]',
    make: () => read.list(read.urlText()),
    // In `https://a.test/?next=a,https://b.test` the comma is a part of one URL.
    fits: (text, name) => text.includes('://') && isUrlList(text, name) && (isPluralName(name) || !text.includes('?')),
  },
  {
    reader: 'read.urlText()',
    property: 'string',
    make: read.urlText,
    fits: (text) => !text.includes(','),
  },
  {
    reader: 'read.email()',
    property: 'string',
    make: read.email,
    fits: (_text, name) => !isPluralName(name) && !NOT_MAIL.test(name),
  },
  { reader: 'read.host()', property: 'string', make: read.host, fits: (_text, name) => endsIn(name, /HOST(?:NAME)?$/) },
  {
    reader: 'read.list()',
    property: 'string[]',
    make: read.list,
    fits: (text, name) => JSON_TEXTS.test(text) || (isPluralName(name) && WORDS.test(text)),
  },
  { reader: 'read.json()', property: 'unknown', make: read.json, fits: (text) => /^[[{]/.test(text) },
];

/** The type that keeps a value's meaning. What is in doubt stays a string. */
export function typeOfValue(name: string, text: string): TypeSource {
  // Spaces that were quoted are meant, and every other reader trims them.
  if (text !== text.trim()) return STRING;
  if (isSwitchedOff(name, text)) return SWITCHED_OFF;
  const guess = GUESSES.find(({ fits, make }) => fits(text, name) && keeps(make(), text)) ?? STRING;
  const mayHideCredential = guess.isAmount ?? !['boolean', 'string'].includes(guess.property);
  return mayHideCredential && isCredential(name, text) ? STRING : guess;
}

function isSwitchedOff(name: string, text: string): boolean {
  if (asksAQuestion(name)) return false;
  const words = wordsOf(name);
  // A longer name, such as MYSQL_RANDOM_ROOT_PASSWORD, is more often a switch.
  if (text === '0') return endsInCredential(name) && words.length <= 2 && !words.some(isQuantityWord);
  return /^(?:false|no|off)$/i.test(text) && (endsInCredential(name) || endsIn(name, /^SALT$/) || namesAPlace(name));
}

/** The type of a variable that has no value. A wrong guess refuses a value aloud, where a string would take `false` for true. */
export function typeOfName(name: string, help = ''): TypeSource {
  return GUESSES.find(({ suggested }) => suggested?.(name, help)) ?? STRING;
}

/** As in "Required when CACHE_ENABLED is set to true". */
function aboutAnother(help: string): boolean {
  return /[A-Z\d]+_[A-Z\d_]+/.test(help.slice(0, help.search(SAYS_SWITCH)));
}

/** Whether a reader takes a text, and gives any text in it as it is written. */
function keeps(reader: Reader<unknown>, text: string): boolean {
  try {
    const value = reader.parse(text);
    if (typeof value === 'string') return value === text;
    if (!Array.isArray(value) || text.startsWith('[')) return true;
    return value.join() === text.replace(/\s*,\s*/g, ',');
  } catch {
    return false;
  }
}
