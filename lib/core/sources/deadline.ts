import { ConfigDefinitionError } from '../issues/definition-error';

/** A longer delay would overflow `setTimeout`, which then fires at once. */
const LONGEST = 2 ** 31 - 1;

export interface Deadline {
  /** Aborts when the time is up, or with the outer signal. */
  readonly signal: AbortSignal;
  /** Rejects when the time is up. */
  readonly passed: Promise<never>;
  stop(): void;
}

export function checkTimeout(timeout: unknown): void {
  if (timeout === undefined || (typeof timeout === 'number' && timeout > 0)) return;
  throw new ConfigDefinitionError('The timeout option', 'is not a positive number', 'give milliseconds, or Infinity.');
}

export function startDeadline(timeout: number, outer: AbortSignal | undefined): Deadline {
  const controller = new AbortController();
  let timer: ReturnType<typeof setTimeout> | undefined;
  const passed = new Promise<never>((_, reject) => {
    if (timeout > LONGEST) return;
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
