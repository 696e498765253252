export const MIB = 1024 * 1024;
export const MAX_ENV_SIZE = 4 * MIB;
export const MAX_DEPTH = 64;

const MAX_ITEMS = 10_000;
const MAX_ITEM_FIELDS = 400_000;
export const TOO_MANY_ITEMS = `goes past the limit of ${MAX_ITEMS} items, or ${MAX_ITEM_FIELDS} fields, in all lists and maps of sections`;

/** The items of all lists and maps of sections in one load, or in one file. */
export class ItemTally {
  #items = 0;
  #fields = 0;

  /** Counts more items of one class, unless that would go past a limit. */
  add(count: number, { fields }: { readonly fields: readonly unknown[] }): boolean {
    if (this.#items + count > MAX_ITEMS || this.#fields + count * fields.length > MAX_ITEM_FIELDS) return false;
    this.#items += count;
    this.#fields += count * fields.length;
    return true;
  }
}
