import { looseName } from './names';

const MAX_LENGTH = 100;

/**
 * Finds the declared name that another one probably misspells. Two names are near when removing at
 * most one letter from each makes them equal, so a search costs the same however many are declared.
 */
export class NearNames<T> {
  readonly #byVariant = new Map<string, { readonly loose: string; readonly item: T }[]>();
  readonly #lengths = new Set<number>();

  add(name: string, item: T): void {
    const candidate = { loose: looseName(name), item };
    for (const more of [-1, 0, 1]) this.#lengths.add(candidate.loose.length + more);
    for (const variant of variants(candidate.loose)) {
      const known = this.#byVariant.get(variant);
      if (known) known.push(candidate);
      else this.#byVariant.set(variant, [candidate]);
    }
  }

  find(name: string): T | undefined {
    const loose = looseName(name);
    if (!this.#lengths.has(loose.length)) return undefined;
    const same = this.#byVariant.get(loose)?.find((candidate) => candidate.loose === loose);
    if (same) return same.item;
    for (const variant of variants(loose)) {
      const near = this.#byVariant.get(variant)?.find((candidate) => isSlip(loose, candidate.loose));
      if (near) return near.item;
    }
    return undefined;
  }
}

/** Digits are never removed: `DB2_HOST` is a neighbour of `DB_HOST`, not a slip for it. */
function variants(loose: string): Set<string> {
  const all = new Set([loose]);
  for (let at = 0; at < loose.length && loose.length <= MAX_LENGTH; at++) {
    if (loose.charAt(at) > '9') all.add(loose.slice(0, at) + loose.slice(at + 1));
  }
  return all;
}

/** One letter added, dropped or changed, or two swapped. In a short name a changed letter makes another word. */
function isSlip(found: string, declared: string): boolean {
  if (declared.length < 4) return false;
  if (found.length !== declared.length) return true;
  let first = 0;
  while (first < found.length && found[first] === declared[first]) first++;
  if (found.slice(first + 1) === declared.slice(first + 1)) return declared.length > 4;
  return (
    found.slice(first + 2) === declared.slice(first + 2) &&
    found[first] === declared[first + 1] &&
    found[first + 1] === declared[first]
  );
}
