export const MIB = 1024 * 1024;
export const MAX_ENV_SIZE = 4 * MIB;
export const MAX_DEPTH = 64;
export const MAX_ITEM_FIELDS = 50_000;
export const TOO_MANY_ITEMS = `goes past the limit of 10000 items, or ${MAX_ITEM_FIELDS} fields, in all lists and maps of sections`;

interface ItemPlan {
  readonly fields: readonly unknown[];
  readonly collections: readonly { readonly template: ItemPlan }[];
}

/** What an item counts for against `MAX_ITEM_FIELDS`: at least 5, and a list inside it as one item more, even when empty. */
export function itemWeight(item: ItemPlan): number {
  return Math.max(5, fieldCount(item));
}

function fieldCount({ fields, collections }: ItemPlan): number {
  return collections.reduce((count, { template }) => count + fieldCount(template), fields.length);
}
