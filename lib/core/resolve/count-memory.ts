import { MIB } from '../../data/limits';
import type { Reader } from '../read/reader';
import { refuse } from '../read/refusal';

const MAX_MEMORY = 256 * MIB;

const totals = new WeakMap<object, number>();

/** Refuses a list, a map or JSON that would bring one load past the limit, before memory is spent on it. */
export function countMemory({ spec }: Reader<unknown>, text: string, load: object): void {
  if (!spec.memoryFor) return;
  const total = (totals.get(load) ?? 0) + spec.memoryFor(text);
  if (total > MAX_MEMORY)
    refuse(`it goes past the limit of ${MAX_MEMORY / MIB} MiB of memory for all lists, maps and JSON`);
  totals.set(load, total);
}
