import { abortable } from '../waits/promises';
import { DEFAULT_TIMEOUT, remarkOnTimeout, retryDelay, startDeadline, timeLeft } from '../waits/timers';

const FIRST_PAUSE = 200;
const LONGEST_PAUSE = 4000;
/** The last try starts at least this long before the deadline. */
const TIME_FOR_A_TRY = 100;

/** A service asks us to slow down. It has not acted on the request, so sending that again is safe. */
export class RateLimitError extends Error {
  readonly #retryAfter: number;

  /** @param response Of fetch, or of an SDK. Only its `Retry-After` is kept. */
  constructor(service: string, response: unknown) {
    super(`${service} is limiting the rate of requests`);
    this.#retryAfter = retryAfterOf(response);
  }

  /** The milliseconds that the service asked for, or 0. */
  get retryAfter(): number {
    return this.#retryAfter;
  }
}

/**
 * Repeats a call while it throws a `RateLimitError`, for as long as the signal's deadline allows. Each pause is what the
 * service asked for, plus a random time that grows, so that instances that started together do not return together.
 */
export async function patiently<T>(signal: AbortSignal, call: () => Promise<T>): Promise<T> {
  const lastTry = Date.now() + (timeLeft(signal) ?? DEFAULT_TIMEOUT) - TIME_FOR_A_TRY;
  for (let failures = 0; ; failures++) {
    try {
      return await call().finally(() => remarkOnTimeout(signal, undefined));
    } catch (error) {
      if (!(error instanceof RateLimitError)) throw error;
      const { message, retryAfter } = error;
      const left = lastTry - Date.now();
      if (retryAfter >= left) throw retryAfter > 0 ? waitIsTooLong(error) : error;
      // If the next try is still under way at the deadline, the error should say why it came so late.
      remarkOnTimeout(signal, message);
      await pause(Math.min(retryAfter + retryDelay(failures, FIRST_PAUSE, LONGEST_PAUSE), left), signal);
      if (signal.aborted) throw error;
    }
  }
}

/** It ends early, and without an error, when the signal aborts. */
export async function pause(milliseconds: number, signal: AbortSignal): Promise<void> {
  const timer = startDeadline(milliseconds, signal);
  await abortable(timer.passed, signal).catch(() => undefined);
  timer.stop();
}

function waitIsTooLong({ message, retryAfter }: RateLimitError): Error {
  return new Error(
    `${message}, and asks for a wait of ${Math.ceil(retryAfter / 1000)} s, which would pass the timeout`,
  );
}

/** The header holds seconds or a date. AWS gives headers as a plain object, and the others have `get`. */
function retryAfterOf(response: unknown): number {
  const { headers } = Object(response) as { headers?: { get?(name: string): unknown; 'retry-after'?: unknown } };
  const value = headers?.get?.('retry-after') ?? headers?.['retry-after'];
  if (typeof value !== 'string') return 0;
  const wait = /^[\d.]+$/.test(value) ? Number(value) * 1000 : Date.parse(value) - Date.now();
  return wait > 0 ? wait : 0;
}
