import { MASK, maskUrlPasswords } from './url-passwords';

/** Shorter secrets occur in ordinary words, where a mask would garble the text and give them away. */
const SHORTEST = 4;
/** A longer secret is searched for in pieces, which bounds the work at each position. */
const PIECE = 64;

/** The secret texts of one load. It finds them in text that other code wrote. */
export class Secrets {
  readonly #own: string[] = [];
  readonly #waiting: string[];
  readonly #texts = new Set<string>();
  /** By first characters, so a search costs the same however many secrets there are. */
  readonly #lengths = new Map<string, Set<number>>();

  /** @param earlier Its secrets count too, but not those that it took from a load before it. */
  constructor(earlier?: Secrets) {
    this.#waiting = earlier ? [...earlier.#own] : [];
  }

  add(text: string): void {
    this.#own.push(text);
    this.#waiting.push(text);
  }

  /** Masks secrets and URL passwords. It stops soon after `limit` characters, which the caller cuts. */
  scrub(text: string, limit = Infinity): string {
    this.#index();
    let result = '';
    let hiddenUntil = -1;
    const shown = maskUrlPasswords(text);
    if (this.#texts.size === 0) return shown;
    for (let at = 0; at < shown.length && result.length <= limit; at++) {
      for (const length of this.#lengths.get(shown.slice(at, at + SHORTEST)) ?? []) {
        if (!this.#texts.has(shown.slice(at, at + length))) continue;
        if (at > hiddenUntil) result += MASK;
        hiddenUntil = Math.max(hiddenUntil, at + length);
      }
      if (at >= hiddenUntil) result += shown.charAt(at);
    }
    return result;
  }

  #index(): void {
    for (const secret of this.#waiting.splice(0)) {
      const encoded = encodeURIComponent(Buffer.from(secret).toString());
      const quoted = JSON.stringify(secret).slice(1, -1);
      for (const form of new Set([secret, secret.trim(), maskUrlPasswords(secret), encoded, quoted])) {
        for (let end = form.length; end > 0 && form.length >= SHORTEST; end -= PIECE) {
          const from = Math.max(0, end - PIECE);
          const piece = form.slice(from, from + PIECE);
          const start = piece.slice(0, SHORTEST);
          this.#texts.add(piece);
          this.#lengths.set(start, (this.#lengths.get(start) ?? new Set<number>()).add(piece.length));
        }
      }
    }
  }
}
