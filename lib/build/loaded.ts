import type { Secrets } from '../issues/secrets';
import type { SectionState } from '../resolve/state';

/** An instance that a load made, and what is known about its values. */
export interface Loaded {
  readonly state: SectionState;
  readonly secrets: Secrets;
}

const loaded = new WeakMap<object, Loaded>();

export function loadedOf(instance: unknown): Loaded | undefined {
  return loaded.get(instance as object);
}

export function remember(instance: object, record: Loaded): void {
  loaded.set(instance, record);
}
