/** Thrown by reading a field that has failed, so that what depends on it adds no issue of its own. */
export const BLOCKED = new Error('The field has no value, because it has an issue');

export function block(target: object, key: string): void {
  Object.defineProperty(target, key, {
    configurable: true,
    enumerable: false,
    get() {
      throw BLOCKED;
    },
  });
}
