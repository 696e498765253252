import { messageOf } from '../messages/values';
import { retryDelay, timeLeft } from '../waits/timers';
import { logIn, type VaultAuth } from './vault-login';
import { vaultGet, type VaultAnswer, type VaultServer } from './vault-request';

export interface VaultOptions extends VaultServer {
  /** Used as it is, and never renewed. When it is set, `auth` is not used. */
  readonly token?: string | undefined;
  /** Logs in at the first reference, and again when Vault refuses the token that this gave. With `proxy`, no login is made. */
  readonly auth?: VaultAuth | undefined;
}

export type Get = (path: string) => Promise<VaultAnswer>;

const DENIED = 403;
/** A login that is abandoned may still use up a secret id, so none is repeated with less time than this. */
const TIME_FOR_A_LOGIN = 1000;

/** Gives each reference a function that reads paths. References share one token, and one login at a time. */
export function vaultSession(options: VaultOptions): (signal: AbortSignal) => Get {
  const { token: given, auth } = options;
  const denials = new Denials();
  let token: string | undefined;
  let pending: { readonly token: Promise<string>; readonly signal: AbortSignal } | undefined;

  async function newToken(method: VaultAuth, signal: AbortSignal): Promise<string> {
    const login = (pending ??= {
      signal,
      token: logIn(options, method, signal)
        .then((issued) => (token = issued))
        .finally(() => (pending = undefined)),
    });
    try {
      return await login.token;
    } catch (error) {
      // The reference that began the login ran out of time, and this one has some left.
      const hasTime = !signal.aborted && (timeLeft(signal) ?? Infinity) > TIME_FOR_A_LOGIN;
      if (login.signal.aborted && hasTime) return newToken(method, signal);
      throw error;
    }
  }

  return (signal) => {
    const older = token;
    return async (path) => {
      const read = (using: string | undefined): Promise<VaultAnswer> => vaultGet(options, path, using, signal);
      if (given) return read(given);
      if (!auth) throw new Error('vault() was given neither a token nor auth');
      if (auth.method === 'proxy') return read(undefined);

      const used = token ?? (await newToken(auth, signal));
      const answer = await read(used);
      if (answer.status !== DENIED || used !== older) return denials.noted(path, answer);
      // An expired token and a missing permission get the same answer. Only a new token tells them apart.
      if (token !== used) return denials.noted(path, await read(token));
      if (!denials.allowsLoginFor(path)) return answer;
      const fresh = await newToken(auth, signal).catch((error: unknown) => {
        throw new Error(`access is denied. Then ${messageOf(error)}`);
      });
      return denials.noted(path, await read(fresh));
    };
  };
}

const FIRST_PAUSE = 10_000;
const LONGEST_PAUSE = 15 * 60_000;

/**
 * Once a new token has been denied a path, further denials cause a login only after a pause that grows. Each login leaves
 * a token in Vault, and takes one use of a secret id that other instances may share.
 */
class Denials {
  readonly #allowedPaths = new Set<string>();
  #pauses = 0;
  #pauseEnd = 0;

  /** The denial of a path that was allowed the last time needs no pause, since the token has probably expired. */
  allowsLoginFor(path: string): boolean {
    return this.#allowedPaths.has(path) || performance.now() >= this.#pauseEnd;
  }

  noted(path: string, answer: VaultAnswer): VaultAnswer {
    if (answer.status !== DENIED) this.#allowedPaths.add(path);
    else {
      this.#allowedPaths.delete(path);
      const now = performance.now();
      if (now >= this.#pauseEnd) this.#pauseEnd = now + retryDelay(this.#pauses++, FIRST_PAUSE, LONGEST_PAUSE);
    }
    return answer;
  }
}
