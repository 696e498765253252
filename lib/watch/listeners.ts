/** The listeners of one event. None can disturb the others or the caller. */
export class Listeners<Event> {
  readonly #entries = new Set<{ readonly listener: (event: Event) => unknown }>();
  readonly #onThrow: (thrown: unknown) => void;

  constructor(onThrow: (thrown: unknown) => void) {
    this.#onThrow = onThrow;
  }

  get size(): number {
    return this.#entries.size;
  }

  add(listener: (event: Event) => unknown): () => void {
    const entry = { listener };
    this.#entries.add(entry);
    return () => void this.#entries.delete(entry);
  }

  clear(): void {
    this.#entries.clear();
  }

  emit(event: Event): void {
    for (const entry of [...this.#entries]) {
      if (this.#entries.has(entry)) new Promise((resolve) => resolve(entry.listener(event))).catch(this.#onThrow);
    }
  }
}
