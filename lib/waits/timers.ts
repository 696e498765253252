/** A longer delay would overflow `setTimeout`, which then fires at once. */
export const LONGEST_TIMER = 2 ** 31 - 1;

/** Milliseconds to wait for a source, a secret manager, an async rule or the store, where there is a limit by default. */
export const DEFAULT_TIMEOUT = 30_000;

export interface Deadline {
  /** Aborts when the time is up, or with the outer signal. */
  readonly signal: AbortSignal;
  /** Rejects when the time is up. */
  readonly passed: Promise<never>;
  stop(): void;
}

export function startDeadline(timeout: number, outer: AbortSignal | undefined): Deadline {
  const controller = new AbortController();
  let timer: ReturnType<typeof setTimeout> | undefined;
  const passed = new Promise<never>((_, reject) => {
    if (timeout > LONGEST_TIMER) return;
    timer = setTimeout(() => {
      const words = `timed out after ${timeout < 1000 ? `${timeout} ms` : `${timeout / 1000} s`}`;
      const error = Object.assign(new Error(words), { name: 'TimeoutError' });
      reject(error);
      controller.abort(error);
    }, timeout);
  });
  passed.catch(() => undefined);

  function abort(): void {
    stop();
    controller.abort(outer?.reason);
  }
  function stop(): void {
    clearTimeout(timer);
    outer?.removeEventListener('abort', abort);
  }
  outer?.addEventListener('abort', abort);
  return { signal: controller.signal, passed, stop };
}

/** Doubles with each failure, and is spread so that a fleet does not come back in one instant. */
export function retryDelay(failures: number, first: number, longest: number): number {
  return Math.min(first * 2 ** failures, longest) * (0.5 + Math.random() / 2);
}
