import { variableName } from '../../names/names';

/** Anywhere in a name, as in `ROUTER_ENABLE_TOOLS`. */
const SWITCH_VERB =
  /^(?:ENABLE|DISABLE|USE|ALLOW|IS|HAS|CAN|SHOULD|SKIP|FORCE|REQUIRE|SHOW|HIDE|EXPOSE|IGNORE|REJECT|ENFORCE|ALWAYS)$/;
/** These start other names too (`RUN_PARALLEL=1`), so only a variable with no value is judged by them. */
const LIKELY_SWITCH_START = /^(?:FEATURE|FF|FLAG|NO|WITH|WITHOUT|RUN|SEND|VERIFY|VALIDATE|TRACK|MOCK|STRICT)$/;
/** A name that starts so gives an order, as `MOVE_SPAM` does. */
const COMMAND_VERB =
  /^(?:MOVE|DELETE|REMOVE|DROP|PURGE|CLEAR|RESET|CREATE|SAVE|SEND|NOTIFY|VERIFY|VALIDATE|CHECK|TRACK|MOCK|APPEND|LEARN|SYNC|REMEMBER|TRUST|STRIP|REWRITE|REDIRECT|INCLUDE|EXCLUDE|PRINT|ENCRYPT|COMPRESS|MIGRATE)$/;
/** After a verb, these count something: `PRINT_COPIES=1`. */
const AMOUNT_NOUN = /^(?:COPIES|HOPS|QUALITY|SLOTS?|HEIGHT|WIDTH|PAGES?|BATCH|OFFSET)$/;
const PLACE_NOUN = /^(?:UR[LI]|DSN|DN|ENDPOINT|ISSUER|WEBHOOK)$/;
/** These end switches too, such as `S3_VIRTUAL_HOST`, so they name a place only in a name of two words. */
const LIKELY_PLACE_NOUN = /^(?:HOST|HOSTNAME|DOMAIN|ADDRESS|PATH|DIR|FOLDER|BUCKET)$/;
const LIKELY_SWITCH_END =
  /^(?:LOGGING|PRETTY|TELEMETRY|MAINTENANCE|ALLOWED|HTTPS|SANDBOX|OFFLINE|HEADLESS|STRICT|MOCK|SYNC|COMPRESS|FLAG)$/;
const SWITCH_STATE =
  /^(?:ENABLED|DISABLED|REQUIRED|ACTIVE|(?:READ|HTTP)?ONLY|DEBUG|VERBOSE|QUIET|SILENT|(?:IN)?SECURE|SSL|(?:START)?TLS|VERIFY|SYNCHRONIZE)$/;
/** A name that ends so holds one of these, whatever its other words: `ALLOW_ORIGINS`, `DEBUG_LEVEL`. */
const VALUE_NOUN =
  /^(?:(?:ORIGIN|HOST|DOMAIN|HEADER|METHOD|IP|URL|URI|PATH|FILE|DIR|ID|NAME|TYPE|PATTERN|EXTENSION|ROLE|CIDR)S?|LIST|PORT|LEVEL|FROM|REGEX|VERSION|PREFIX|MESSAGE|TEXT|ADDRESS|CERT|CA|INDEX|PROTOCOL)$/;
/** These take a bare number. */
const COUNTED =
  /^(?:MS|MILLIS|(?:MILLI)?SECONDS|SECS?|MINUTES|MINS|HOURS|DAYS|BYTES|BITS|[KMG]B|COUNT|ATTEMPTS|RETRIES|TRIES|ROUNDS|ITERATIONS|CONNECTIONS|REPLICAS|INSTANCES|ROWS|LINES|DEPTH|CAPACITY|WORKERS|THREADS|CONCURRENCY|LENGTH|LEN|DIGITS|PERCENT)$/;
const MEASURED =
  /^(?:MAX(?:IMUM)?|MIN(?:IMUM)?|NUM|PER|LIMITS?|SIZE|THRESHOLD|QUOTA|BUDGET|RATE|COST|FACTOR|STRENGTH|TOKENS|TOLERANCE)$/;
const TIME =
  /TIME(?!ZONE)|EXPIR|^(?:TTL|EXP|INTERVAL|DELAY|DURATION|PERIOD|WINDOW|AGE|AFTER|EVERY|LIFE|LIFESPAN|VALIDITY|RETENTION|BACKOFF|COOLDOWN|LEEWAY|GRACE)$/;

/** The upper-case words of a name, however it joins them. */
export function wordsOf(name: string): string[] {
  return (name === name.toUpperCase() ? name : variableName(name)).match(/[\p{L}\d]+/gu) ?? [];
}

export function lastWord(name: string): string {
  return wordsOf(name).at(-1) ?? '';
}

export function isSwitchName(name: string): boolean {
  const words = wordsOf(name);
  const last = lastWord(name);
  if (SWITCH_STATE.test(last) || SWITCH_VERB.test(last)) return true;
  if (/^(?:OPT_(?:IN|OUT)|DRY_RUN|TEST_MODE|DEMO_MODE)$/.test(words.slice(-2).join('_'))) return true;
  // `DISABLE_RATE_LIMIT` is a switch, and `DISABLED_MODULES` a list.
  if (words.some((word) => /^(?:EN|DIS)ABLED?$/.test(word)) && !isPluralName(name)) return true;
  return !namesAValue(name) && words.some((word) => SWITCH_VERB.test(word));
}

/** More readily than `isSwitchName`, since an empty string would take a later `false` for true. */
export function suggestsSwitch(name: string): boolean {
  const words = wordsOf(name);
  const [first = ''] = words;
  const last = lastWord(name);
  if (LIKELY_SWITCH_END.test(last === 'MODE' ? (words.at(-2) ?? '') : last)) return true;
  // `SHOW_VERSION` and `USE_SSL_CERT` ask a question, whatever follows.
  if (/^(?:USE|IS|HAS|CAN|SHOULD|SHOW|HIDE)$/.test(first) && !isQuantityWord(last)) return true;
  return !namesAValue(name) && (LIKELY_SWITCH_START.test(first) || words.includes('AUTO'));
}

/** It may be a switch, as `TLS_CHECK` is and `TLS_CIPHER` is not, so the value must say. */
export function hasSwitchWord(name: string): boolean {
  return (
    isSwitchName(name) ||
    (!namesAValue(name) && wordsOf(name).some((word) => SWITCH_STATE.test(word) || word === 'AUTO'))
  );
}

export function isCommandName(name: string): boolean {
  const words = wordsOf(name);
  return (
    startsWithCommand(name) &&
    !namesAValue(name) &&
    !words.some((word) => isQuantityWord(word) || AMOUNT_NOUN.test(word))
  );
}

function startsWithCommand(name: string): boolean {
  const [first = '', second] = wordsOf(name);
  return second !== undefined && COMMAND_VERB.test(first);
}

/** `USE_PASSWORD` and `SHOW_URL` are switches, whatever they end in. */
export function asksAQuestion(name: string): boolean {
  const words = wordsOf(name);
  return (
    isSwitchName(name) ||
    suggestsSwitch(name) ||
    (startsWithCommand(name) && !PLACE_NOUN.test(lastWord(name))) ||
    words.some((word) => SWITCH_VERB.test(word) || word === 'WITH')
  );
}

export function namesAPlace(name: string): boolean {
  if (/^HTTPS?_PROXY$/i.test(name) || PLACE_NOUN.test(lastWord(name))) return true;
  return wordsOf(name).length <= 2 && LIKELY_PLACE_NOUN.test(lastWord(name));
}

function namesAValue(name: string): boolean {
  return VALUE_NOUN.test(lastWord(name)) || isQuantityWord(lastWord(name));
}

export function isCountName(name: string): boolean {
  return COUNTED.test(lastWord(name)) || (wordsOf(name).includes('MAX') && isPluralName(name));
}

/** Its name gives a unit of time other than the millisecond. */
export function hasLargerUnit(name: string): boolean {
  return /^(?:S|SECS?|SECONDS|MINS?|MINUTES|HOURS|DAYS)$/.test(lastWord(name));
}

export function isTimeName(name: string): boolean {
  return wordsOf(name).some((word) => TIME.test(word));
}

export function isQuantityWord(word: string): boolean {
  return COUNTED.test(word) || MEASURED.test(word) || TIME.test(word);
}

export function isPluralName(name: string): boolean {
  return /(?:[^SU]S|LIST)$/.test(lastWord(name));
}
