import type { AppScope, LoadApp } from './app-scope';
import { Lifetime } from './lifetime';
import { reportFailure } from './report-failure';
import { Overdue, TimeLimit } from './time-limit';

export interface RunAppOptions {
  /** Milliseconds to wait for the action once it is told to stop, and for each release. The default is 8000. */
  readonly timeout?: number;
}

const EXIT_CODES = { SIGINT: 130, SIGTERM: 143 };
/** Under `npm run`, one Ctrl-C arrives twice: from the terminal, and from npm. */
const ECHO_MS = 1000;

/**
 * Builds the state, runs the action with it, and releases what was opened, the newest first.
 * It resolves on success. After a failure it reports the error and exits with 1. After SIGINT or
 * SIGTERM it aborts the signal, waits for the action, releases, and exits with 130 or 143.
 *
 * @example void runApp(loadApp, ({ pool }, { signal }) => sendInvoices(pool, signal));
 */
export async function runApp<State>(
  loadApp: LoadApp<State>,
  action: (state: State, scope: AppScope) => unknown,
  options: RunAppOptions = {},
): Promise<void> {
  const limit = new TimeLimit(options.timeout);
  const lifetime = new Lifetime(limit);
  const { signal } = lifetime.scope;
  const aborted = new Promise((resolve) => signal.addEventListener('abort', resolve));
  let exitCode: number | undefined;
  let signalledAt: number | undefined;

  function fail(error: unknown, message = 'The application failed'): void {
    if (lifetime.isAbort(error)) return;
    exitCode ??= 1;
    reportFailure(error, message, lifetime.logger);
    lifetime.abort();
  }

  function onSignal(name: keyof typeof EXIT_CODES): void {
    signalledAt ??= performance.now();
    if (performance.now() - signalledAt > ECHO_MS) process.exit(EXIT_CODES[name]);
    exitCode ??= EXIT_CODES[name];
    lifetime.abort(new DOMException(`Stopped by ${name}`, 'AbortError'));
  }

  const listeners = Object.entries({
    SIGINT: () => onSignal('SIGINT'),
    SIGTERM: () => onSignal('SIGTERM'),
    // Node raises an unhandled rejection as this event too.
    uncaughtException: (error: unknown) => fail(error),
    // Node would exit with 0 here, as though the work were done.
    beforeExit: () => {
      fail(new Overdue('The application is waiting for something that can no longer happen.'));
      stopWaiting();
    },
  });
  for (const [event, listener] of listeners) process.on(event, listener);

  let stopWaiting: () => void;
  const work = new Promise<void>((resolve) => {
    stopWaiting = resolve;
    const running = lifetime.load(loadApp).then((state) => signal.aborted || action(state, lifetime.scope));
    running.catch(fail).then(() => resolve(), resolve);
  });
  await Promise.race([work, aborted]);
  await limit.wait('The application was told to stop, and', () => work).catch(fail);
  await lifetime.release((error) => fail(error, 'A resource could not be released'));
  await lifetime.flushLogs().catch((error: unknown) => {
    exitCode ??= 1;
    reportFailure(error, 'The logger could not be flushed', undefined);
  });

  // A pipe may not have taken all that was printed yet, and exiting would cut it off.
  if (exitCode !== undefined) await limit.wait('Printing', drainOutput).catch(() => undefined);
  for (const [event, listener] of listeners) process.off(event, listener);
  if (exitCode !== undefined) process.exit(exitCode);
}

function drainOutput(): Promise<unknown> {
  const busy = [process.stdout, process.stderr].filter((stream) => stream.writableLength > 0);
  return Promise.all(busy.map((stream) => new Promise((resolve) => stream.write('', resolve))));
}
