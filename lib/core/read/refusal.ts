import { messageOf } from '../../messages/values';
import { abandon, isPromise } from '../../waits/promises';
import { ConfigDefinitionError } from '../issues/errors';
import type { Wording } from '../issues/finding';

/** How a reader says no. The reason adds to what the reader expects, and may come out empty. */
export class Refusal extends Error {
  readonly reason: Wording;

  /** A reason given as a string must not quote the value. */
  constructor(reason: string | Wording = '') {
    super('The value was refused');
    // It is never shown, and a load may keep one for each of its fields.
    this.stack = '';
    this.reason = typeof reason === 'string' ? () => reason : reason;
  }
}

export function refuse(reason?: string | Wording): never {
  throw new Refusal(reason);
}

/** Treats anything thrown as a refusal. Other code's words may quote a secret, so those are dropped. */
export function asRefusal(thrown: unknown): Refusal {
  if (thrown instanceof ConfigDefinitionError) throw thrown;
  if (thrown instanceof Refusal) return thrown;
  return new Refusal((show) => (show.secret ? '' : show.text(messageOf(thrown)).replace(/\.$/, '')));
}

/** Guards the result of a user's function: a promise would pass for a value, or for `true`. */
export function synchronous<T>(result: T | PromiseLike<T>, place: string): T {
  if (!isPromise(result)) return result;
  abandon(result);
  throw new ConfigDefinitionError(
    place,
    'returned a promise, but readers are synchronous',
    'move the async work to a source or a class-validator rule, and call loadConfigAsync.',
  );
}

/** Guards a user's parser: `Number('x')` and a failed look-up do not throw. */
export function usable<T>(result: T, place: string): T {
  const value = synchronous(result, place);
  const invalid = value === undefined || Number.isNaN(value instanceof Date ? value.getTime() : value);
  return invalid ? refuse() : value;
}
