import { nodeModule } from '../../data/node-module';
import type { ConfigClass } from '../declare/options';
import { ConfigDefinitionError } from '../issues/definition-error';
import { Reloader } from './reloader';
import type { ConfigWatcher, WatchOptions } from './watcher';

const LONGEST_TIMER = 2 ** 31 - 1;

/**
 * Loads a class like `loadConfigAsync`, and again whenever one of its files changes or a source says
 * that it has. A bad edit leaves the last valid config in place. While it watches a file, it keeps
 * the process alive until `close()`.
 *
 * @throws ConfigError when the first load fails, or a source cannot start to watch.
 * @example
 * const watcher = await watchConfig(AppConfig, { sources: [envFile('.env')] });
 * watcher.on('change', ({ current, paths }) => console.log(paths, current));
 */
export async function watchConfig<T extends object>(
  type: ConfigClass<T>,
  options: WatchOptions = {},
): Promise<ConfigWatcher<T>> {
  const { pollInterval = 200, signal = new AbortController().signal } = options;
  if (typeof pollInterval !== 'number' || !(pollInterval >= 1 && pollInterval <= LONGEST_TIMER)) {
    throw new ConfigDefinitionError(
      'The pollInterval option',
      `is ${String(pollInterval)}`,
      `give a number of milliseconds from 1 to ${LONGEST_TIMER}.`,
    );
  }
  if (!nodeModule('node:util')) {
    throw new ConfigDefinitionError(
      'watchConfig()',
      "needs Node's modules",
      'call loadConfigAsync() for each new load.',
    );
  }
  const reloader = new Reloader(type, options, pollInterval);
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
