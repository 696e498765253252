const MINUTE = 60_000;

/**
 * The pause after each failure in a row. The last one repeats. By default, Vault locks an AppRole after five failed
 * logins by any of its clients, and forgets them 15 minutes after the last.
 */
const PAUSES = {
  /** The credentials are wrong. The pause grows, or two such clients would keep Vault from ever forgetting. */
  refused: [16 * MINUTE, 60 * MINUTE, 240 * MINUTE],
  /** The login may have taken a use of the secret id, or counted as a failure. There are at most four in a row. */
  wasted: [0, 10_000, MINUTE, 16 * MINUTE],
};

/** These belong to the process, because a program may call `vault()` for each load. */
const guards = new Map<string, LoginGuard>();

/** @param id Stands for a server and the credentials. */
export function guardFor(id: string): LoginGuard {
  const guard = guards.get(id) ?? new LoginGuard();
  guards.set(id, guard);
  return guard;
}

/** Keeps one pair of AppRole credentials from locking their role, or using up a secret id that others share. */
export class LoginGuard {
  #lastLogin: Promise<unknown> = Promise.resolve();
  #failures = { refused: 0, wasted: 0 };
  #hold = { until: 0, cause: '' };

  /** Logins run one at a time, so that the failure of one holds back the others. */
  inTurn(logIn: () => Promise<string>): Promise<string> {
    const login = this.#lastLogin.then(async () => {
      if (performance.now() < this.#hold.until) throw this.#heldError();
      const token = await logIn();
      this.#failures = { refused: 0, wasted: 0 };
      return token;
    });
    // It keeps neither the token nor the error.
    this.#lastLogin = login.then(
      () => undefined,
      () => undefined,
    );
    return login;
  }

  /** Starts the pause that a failure calls for, and gives the error that says so. */
  holdBack(kind: keyof typeof PAUSES, failure: Error): Error {
    const pauses = PAUSES[kind];
    const pause = pauses[Math.min(this.#failures[kind]++, pauses.length - 1)] as number;
    this.#hold = { until: performance.now() + pause, cause: failure.message };
    return pause === 0 ? failure : this.#heldError();
  }

  #heldError(): Error {
    const seconds = Math.ceil((this.#hold.until - performance.now()) / 1000);
    const wait = seconds <= 60 ? `${seconds} s` : `${Math.ceil(seconds / 60)} minutes`;
    return new Error(
      `${this.#hold.cause}. More logins could cause a lockout of the role or use up its secret id, so this process waits ${wait} before the next. A restart with a new secret id does not wait`,
    );
  }
}
