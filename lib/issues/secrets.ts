import { MASK, maskUrlPasswords } from './url-passwords';

/** Shorter secrets occur in ordinary words, where a mask would garble the text and give them away. */
const SHORTEST = 4;

/** The secret texts of one load. It finds them in text that other code wrote. */
export class Secrets {
  readonly #waiting: string[] = [];
  readonly #texts = new Set<string>();
  /** By first characters, so a search costs the same however many secrets there are. */
  readonly #lengths = new Map<string, Set<number>>();

  add(text: string): void {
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
      const end = at + this.#lengthAt(shown, at);
      if (end > at && at > hiddenUntil) result += MASK;
      if (end > at) hiddenUntil = Math.max(hiddenUntil, end);
      if (at >= hiddenUntil) result += shown.charAt(at);
      // Only the tail of a long secret is searched for one that overlaps it.
      else at = Math.max(at, hiddenUntil - 256);
    }
    return result;
  }

  #lengthAt(text: string, at: number): number {
    let longest = 0;
    for (const length of this.#lengths.get(text.slice(at, at + SHORTEST)) ?? []) {
      if (length > longest && this.#texts.has(text.slice(at, at + length))) longest = length;
    }
    return longest;
  }

  #index(): void {
    for (const secret of this.#waiting.splice(0)) {
      const encoded = encodeURIComponent(Buffer.from(secret).toString());
      const quoted = JSON.stringify(secret).slice(1, -1);
      for (const form of [secret, secret.trim(), maskUrlPasswords(secret), encoded, quoted]) {
        if (form.length < SHORTEST) continue;
        const start = form.slice(0, SHORTEST);
        this.#texts.add(form);
        this.#lengths.set(start, (this.#lengths.get(start) ?? new Set<number>()).add(form.length));
      }
    }
  }
}
