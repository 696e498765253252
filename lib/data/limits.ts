export const MIB = 1024 * 1024;
export const MAX_ENV_SIZE = 4 * MIB;
export const MAX_DEPTH = 64;
export const MAX_ITEMS = 10_000;
export const TOO_MANY_ITEMS = `goes past the limit of ${MAX_ITEMS} items in all lists and maps of sections`;
