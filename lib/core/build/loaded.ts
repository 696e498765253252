import type { Secrets } from '../../text/secrets';
import type { RunOptions } from '../load-options';
import type { SectionState } from '../resolve/state';

/** An instance that a load made, and what is known about its values. */
export interface Loaded {
  readonly state: SectionState;
  readonly secrets: Secrets;
  readonly options: RunOptions;
}

// A property, because a WeakMap whose values refer to their keys makes every load outlive a minor collection.
const LOADED = Symbol('envclass');

/** Jest compares even the hidden symbols of two iterables. Behind a private field, their loads make no difference. */
class Sealed {
  readonly #record: Loaded;

  constructor(record: Loaded) {
    this.#record = record;
  }

  open(): Loaded {
    return this.#record;
  }
}

export function loadedOf(instance: unknown): Loaded | undefined {
  return (Object.getOwnPropertyDescriptor(Object(instance), LOADED)?.value as Sealed | undefined)?.open();
}

/** Also for an object that inherits from a loaded one. */
export function loadedBehind(instance: object): Loaded {
  return (Reflect.get(instance, LOADED) as Sealed).open();
}

export function remember(instance: object, record: Loaded): void {
  Object.defineProperty(instance, LOADED, { value: new Sealed(record), configurable: true });
}
