import { messageOf } from '../messages/values';
import { retryDelay, timeLeft } from '../waits/timers';
import { logIn, type VaultAuth } from './vault-login';
import { vaultGet, type VaultAnswer, type VaultServer } from './vault-request';

export interface VaultOptions extends VaultServer {
  /** Used as it is, and never renewed. When it is set, `auth` is not used. */
  readonly token?: string | undefined;
  /** Logs in at the first reference, and again when Vault refuses the token that this gave. A `proxy` logs in for us. */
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
      if (denials.isRecent(path)) return answer;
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
 * The paths that even a new token was denied. They cause further logins only after a pause that grows, because each
 * login leaves a token in Vault, and takes one use of a secret id that other instances may share.
 */
class Denials {
  readonly #byPath = new Map<string, { readonly count: number; readonly until: number }>();

  noted(path: string, answer: VaultAnswer): VaultAnswer {
    if (answer.status !== DENIED) this.#byPath.delete(path);
    else if (!this.isRecent(path)) {
      const count = this.#byPath.get(path)?.count ?? 0;
      const until = performance.now() + retryDelay(count, FIRST_PAUSE, LONGEST_PAUSE);
      this.#byPath.set(path, { count: count + 1, until });
    }
    return answer;
  }

  isRecent(path: string): boolean {
    return performance.now() < (this.#byPath.get(path)?.until ?? 0);
  }
}
