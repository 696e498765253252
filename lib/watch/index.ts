import type { ConfigClass } from '../core/declare/options';
import type { Toolkit } from '../core/toolkit';
import { LONGEST_TIMER } from '../waits/timers';
import { Reloader } from './reloader';
import type { ConfigWatcher, WatchOptions } from './watcher';

/** What `watchConfig` does. */
export async function startWatcher<T extends object>(
  type: ConfigClass<T>,
  options: WatchOptions,
  core: Toolkit,
): Promise<ConfigWatcher<T>> {
  const { pollInterval = 200, signal = new AbortController().signal } = options;
  if (typeof pollInterval !== 'number' || !(pollInterval >= 1 && pollInterval <= LONGEST_TIMER)) {
    throw new core.ConfigDefinitionError(
      'The pollInterval option',
      `is ${String(pollInterval)}`,
      `give a number of milliseconds from 1 to ${LONGEST_TIMER}.`,
    );
  }
  if (!core.nodeModule('node:util')) {
    throw new core.ConfigDefinitionError(
      'watchConfig()',
      "needs Node's modules",
      'call loadConfigAsync() for each new load.',
    );
  }
  const reloader = new Reloader(type, options, pollInterval, core);
  await reloader.start(signal);
  return {
    get current() {
      return reloader.current;
    },
    on(event: string, listener: (event: never) => unknown) {
      if ((event !== 'change' && event !== 'error') || typeof listener !== 'function') {
        throw new TypeError("on() takes 'change' or 'error', and a function.");
      }
      return reloader.listeners[event].add(listener as (event: unknown) => unknown);
    },
    reload: () => reloader.reload(),
    close: () => reloader.close(),
  };
}
