import { ItemTally, MIB } from '../../formats/limits';
import type { Collection } from '../declare/plan';
import type { Reader } from '../read/reader';
import { refuse } from '../read/refusal';

const MAX_MEMORY = 256 * MIB;
/** A problem takes several times the memory of a value. */
export const MAX_FAILED_ITEM_FIELDS = 50_000;

/** Counts what one pass uses, so that a huge input gets a clear error before the process runs out of memory. */
export class LoadLimits {
  /** How many fields have a problem so far, in all lists and maps of sections. */
  failedItemFields = 0;
  #memory = 0;
  readonly #items = new ItemTally();
  #counted: Set<Collection['prefix']> | undefined;

  /** Refuses a list, a map or JSON that would go past the limit, before it is read. */
  countText({ spec }: Reader<unknown>, text: string): void {
    if (!spec.memoryFor) return;
    const total = this.#memory + spec.memoryFor(text);
    if (total > MAX_MEMORY)
      refuse(`it goes past the limit of ${MAX_MEMORY / MIB} MiB of memory for all lists, maps and JSON`);
    this.#memory = total;
  }

  /** Whether a collection's items fit within the limit. Each collection counts once, however often it is asked for. */
  countItems({ prefix, template }: Collection, count: number): boolean {
    if (count === 0 || this.#counted?.has(prefix)) return true;
    if (!this.#items.add(count, template)) return false;
    (this.#counted ??= new Set()).add(prefix);
    return true;
  }
}
