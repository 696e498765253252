/** Below the 10 seconds after which Docker kills a container that it has asked to stop. */
const DEFAULT_MS = 8000;
const MAX_MS = 2 ** 31 - 1;

/** A bound on each wait of a shutdown. */
export class TimeLimit {
  constructor(readonly ms = DEFAULT_MS) {
    if (!(ms > 0 && ms <= MAX_MS)) throw new RangeError(`The timeout must be from 1 to ${MAX_MS} ms, not ${ms}.`);
  }

  /** Rejects when the work fails, or when it takes too long. `what` starts the error's sentence. */
  async wait(what: string, work: () => unknown): Promise<void> {
    let timer: NodeJS.Timeout | undefined;
    const expiry = new Promise((_resolve, reject) => {
      timer = setTimeout(() => reject(new Overdue(`${what} did not finish within ${this.ms} ms.`)), this.ms);
    });
    try {
      await Promise.race([work(), expiry]);
    } finally {
      clearTimeout(timer);
    }
  }
}

/** Work that never ended. Its stack would show only our own timer. */
export class Overdue extends Error {}
