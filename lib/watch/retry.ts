import { retryDelay } from '../waits/timers';

const FIRST_MS = 500;
const LONGEST_MS = 30_000;

/** The pause before a failed reload is tried again. It grows until one succeeds, and keeps no process alive. */
export class Retry {
  readonly #due: () => void;
  #failures = 0;
  #timer: NodeJS.Timeout | undefined;

  constructor(due: () => void) {
    this.#due = due;
  }

  /** Loads that overlap and fail in one pause count as one failure. */
  schedule(): void {
    const over = (): void => {
      this.#timer = undefined;
      this.#due();
    };
    this.#timer ??= setTimeout(over, retryDelay(this.#failures++, FIRST_MS, LONGEST_MS)).unref();
  }

  reset(): void {
    clearTimeout(this.#timer);
    this.#timer = undefined;
    this.#failures = 0;
  }
}
