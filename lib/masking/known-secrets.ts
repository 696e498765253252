import { isPlainObject } from '../formats/plain-data';
import { assignmentsIn, nameAtEndOf } from '../names/assignments';
import { SECRET_WORD } from '../names/names';
import { maskSpans, type Span } from './mask';
import { passwordSpans, percentDecoded } from './passwords';
import { credentialSpans } from './tokens';

/** Shorter secrets occur in ordinary words, where a mask would garble the text and give them away. */
const SHORTEST = 4;
/** Shorter secrets, such as `postgres` and `localhost`, are often the honest value of another field too. */
export const DISTINCTIVE = 10;
/** A longer secret is searched for in pieces, which bounds the work at each position. */
const PIECE = 64;

type IsSecretName = (name: string) => boolean;

/** Which secrets a search passes over. It is given the form of one that was found. */
type Spared = (found: string) => boolean;

/** The secret texts of one load. It finds them in text that other code wrote. */
export class KnownSecrets {
  readonly #own: string[] = [];
  readonly #waiting: string[];
  readonly #indexed: string[] = [];
  #isOwnName: IsSecretName | undefined;
  readonly #otherNames: IsSecretName[];
  /** Each form of a secret, and whether the secret is distinctive. */
  readonly #texts = new Map<string, boolean>();
  /** By first characters, so a search costs the same however many secrets there are. */
  readonly #lengths = new Map<string, readonly number[]>();

  /** @param earlier Their secrets count too, but not those that they took from loads before them. */
  constructor(...earlier: KnownSecrets[]) {
    this.#waiting = earlier.flatMap((load) => load.#own);
    this.#otherNames = earlier.flatMap((load) => load.#isOwnName ?? []);
  }

  /** Says which variables are secrets, so that the text after `NAME=` is masked wherever it stands. */
  useNames(isSecret: IsSecretName): void {
    this.#isOwnName = isSecret;
  }

  isSecretName(name: string): boolean {
    return this.#isOwnName?.(name) === true || this.#otherNames.some((isSecret) => isSecret(name));
  }

  /**
   * All that follows the first `NAME=` of a secret variable. Nothing tells where that value ends.
   *
   * @param names With `usual`, a name that only looks like a secret's counts too, since a .env file also holds
   * the secrets of other programs.
   */
  assignedSecret(text: string, names: 'declared' | 'usual'): Span[] {
    for (const { word, valueStart } of assignmentsIn(text)) {
      const isDirectory = (word === 'PWD' || word === 'OLDPWD') && text[valueStart] === '/';
      const isUsual = names === 'usual' && SECRET_WORD.test(word) && !isDirectory;
      if (isUsual || nameAtEndOf(word, (name) => this.isSecretName(name))) return [[valueStart, text.length]];
    }
    return [];
  }

  add(text: string): void {
    this.#own.push(text);
    this.#waiting.push(text);
  }

  /** Adds each text in a secret's value, which may be a list or an object. */
  addAllIn(value: unknown): void {
    if (typeof value === 'string') return this.add(value);
    const parts = new Set([value]);
    for (const part of parts) {
      if (typeof part === 'string' || part instanceof URL) this.add(String(part));
      else if (part instanceof Set || part instanceof Map) part.forEach((item) => parts.add(item));
      // Only the outermost object of a class is entered, since a client that a reader made leads everywhere.
      else if (Array.isArray(part) || isPlainObject(part) || (part === value && part && !ArrayBuffer.isView(part)))
        for (const item of Object.values(part)) parts.add(item);
    }
  }

  /** The secrets of another load count too, as those of an earlier one do. */
  include(other: KnownSecrets): void {
    if (other === this) return;
    for (const text of other.#own) this.#waiting.push(text);
    if (other.#isOwnName) this.#otherNames.push(other.#isOwnName);
  }

  /**
   * Masks secrets, credentials in URLs and assigned secrets. It stops soon after `limit` characters, which the caller cuts.
   *
   * @param bare The text may be a URL that lacks its scheme.
   * @param more Other parts to mask.
   */
  scrub(text: string, limit = Infinity, bare = false, more: readonly Span[] = []): string {
    const spans = this.#find(text, credentialSpans(text, bare).concat(this.assignedSecret(text, 'usual'), more), limit);
    return maskSpans(text, spans).slice(0, limit + 1);
  }

  /**
   * Gives the function that masks the texts in a field's value. A short secret is masked only in a computed value,
   * and only if the raw text, `computedFrom`, did not hold it already.
   *
   * @param spansIn Finds what to mask by its form: `passwordSpans` or `credentialSpans`.
   */
  maskerFor(
    spansIn: (text: string) => Span[],
    computedFrom?: string,
  ): (text: string, more?: readonly Span[]) => string {
    const given = new Set<string>();
    if (computedFrom) this.#find(computedFrom, [], Infinity, (found) => Boolean(given.add(found)));
    const spared: Spared = (found) => !this.#texts.get(found) && (computedFrom === undefined || given.has(found));
    return (text, more = []) => maskSpans(text, this.#find(text, spansIn(text).concat(more), Infinity, spared));
  }

  /**
   * A copy that also knows the parts that a log may show alone: the token in a secret URL, and each line of a key, which
   * `util.inspect` puts in quotes of its own.
   */
  withParts(): KnownSecrets {
    const copy = new KnownSecrets();
    for (const secret of [...this.#indexed, ...this.#waiting]) {
      const tokens = credentialSpans(secret).map((span) => secret.slice(...span));
      for (const part of new Set([secret, ...secret.split(/\r?\n/), ...tokens])) copy.add(part);
    }
    return copy;
  }

  /** The texts that `maskerFor` looks for in a value that was not computed. */
  distinctiveForms(): string[] {
    this.#index();
    return [...this.#texts].flatMap(([text, isDistinctive]) => (isDistinctive ? text : []));
  }

  /** Adds the secrets' spans to `spans`, until more than `limit` characters are left between them all. */
  #find(text: string, spans: Span[], limit: number, spared?: Spared): Span[] {
    this.#index();
    const known = new Map(spans.toSorted((a, b) => a[1] - b[1]));
    let run: [number, number] | undefined;
    let hiddenUntil = 0;
    for (let at = 0, shown = 0; this.#texts.size > 0 && at + SHORTEST <= text.length && shown <= limit; at++) {
      for (const length of this.#lengths.get(text.slice(at, at + SHORTEST)) ?? []) {
        const found = text.slice(at, at + length);
        if (!this.#texts.has(found) || spared?.(found)) continue;
        if (!run || at > run[1]) spans.push((run = [at, at]));
        run[1] = Math.max(run[1], at + found.length);
      }
      hiddenUntil = Math.max(hiddenUntil, run?.[1] ?? 0, known.get(at) ?? 0);
      if (at >= hiddenUntil) shown++;
    }
    return spans.sort((a, b) => a[0] - b[0]);
  }

  #index(): void {
    if (this.#waiting.length === 0) return;
    for (const secret of this.#waiting.splice(0)) {
      this.#indexed.push(secret);
      this.#indexForms(secret);
      for (const span of passwordSpans(secret)) {
        const written = secret.slice(...span);
        for (const password of new Set([written, percentDecoded(written)]))
          if (password.length >= DISTINCTIVE) this.#indexForms(password);
      }
    }
  }

  #indexForms(secret: string): void {
    const trimmed = secret.trim();
    for (const form of new Set([secret, trimmed, ...encodings(secret), ...encodings(trimmed)])) {
      for (let end = form.length; end > 0 && form.length >= SHORTEST; end -= PIECE) {
        const from = Math.max(0, end - PIECE);
        const piece = form.slice(from, from + PIECE);
        const start = piece.slice(0, SHORTEST);
        const lengths = this.#lengths.get(start) ?? [];
        if (!lengths.includes(piece.length)) this.#lengths.set(start, lengths.concat(piece.length));
        if (!this.#texts.get(piece)) this.#texts.set(piece, trimmed.length >= DISTINCTIVE);
      }
    }
  }
}

/** A text as it stands in a URL, in a form's body and in JSON. */
function encodings(text: string): string[] {
  if (/^[\w.-]*$/.test(text)) return [];
  // encodeURIComponent throws on half of a surrogate pair.
  const whole = text.replace(/[\ud800-\udfff]/gu, '\ufffd');
  const inForm = new URLSearchParams({ '': whole }).toString().slice(1);
  const inUrls = [encodeURIComponent(whole), encodeURI(whole), inForm];
  // .NET writes the codes in lower case, and Python leaves a slash as it is.
  const variants = inUrls.flatMap((form) => [
    form.replace(/%../g, (code) => code.toLowerCase()),
    form.replaceAll('%2F', '/'),
  ]);
  return [...inUrls, ...variants, JSON.stringify(text).slice(1, -1)];
}
