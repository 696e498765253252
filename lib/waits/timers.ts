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

/** What work that holds only a deadline's signal may ask of that deadline, and tell it. */
interface Countdown {
  readonly end: number;
  remark?: string | undefined;
}

/** The countdown is a property of the signal. A WeakMap would not do, since each bundle has its own copy of this file. */
const COUNTDOWN = Symbol.for('envclass.countdown');

export function startDeadline(timeout: number, outer: AbortSignal | undefined): Deadline {
  const controller = new AbortController();
  const countdown: Countdown = { end: Date.now() + Math.min(timeout, timeLeft(outer) ?? Infinity) };
  Object.defineProperty(controller.signal, COUNTDOWN, { value: countdown });
  let timer: ReturnType<typeof setTimeout> | undefined;
  const passed = new Promise<never>((_, reject) => {
    if (timeout > LONGEST_TIMER) return;
    timer = setTimeout(() => {
      const words = `timed out after ${timeout < 1000 ? `${timeout} ms` : `${timeout / 1000} s`}`;
      const error = Object.assign(new Error(countdown.remark ? `${words}. ${countdown.remark}` : words), {
        name: 'TimeoutError',
      });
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

/** Milliseconds until a deadline passes. It is not known for a signal that `startDeadline` did not make. */
export function timeLeft(signal: AbortSignal | undefined): number | undefined {
  const countdown = countdownOf(signal);
  return countdown && countdown.end - Date.now();
}

/** Adds a sentence to the error that the signal's deadline will give if it passes. `undefined` takes it back. */
export function remarkOnTimeout(signal: AbortSignal, remark: string | undefined): void {
  const countdown = countdownOf(signal);
  if (countdown) countdown.remark = remark;
}

function countdownOf(signal: (AbortSignal & { [COUNTDOWN]?: Countdown }) | undefined): Countdown | undefined {
  return signal?.[COUNTDOWN];
}

/** Doubles with each failure, and is spread so that a fleet does not come back in one instant. */
export function retryDelay(failures: number, first: number, longest: number): number {
  return Math.min(first * 2 ** failures, longest) * (0.5 + Math.random() / 2);
}
