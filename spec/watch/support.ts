import { watchConfig } from 'envclass';
import type { ConfigChange, ConfigClass, ConfigError, ConfigWatcher, Source, WatchOptions } from 'envclass';

const watchers: ConfigWatcher<unknown>[] = [];

afterEach(async () => {
  await Promise.all(watchers.splice(0).map((watcher) => watcher.close()));
  jest.restoreAllMocks();
});

/** A quick watcher over these sources alone. It is closed after the test. */
export async function watch<T extends object>(type: ConfigClass<T>, from: Source | Source[], options?: WatchOptions) {
  const watcher = await watchConfig(type, { env: {}, sources: [from].flat(), pollInterval: 5, ...options });
  watchers.push(watcher);
  return watcher;
}

export function nextChange<T>(watcher: ConfigWatcher<T>) {
  return new Promise<ConfigChange<T>>((resolve) => watcher.on('change', resolve));
}

export function nextError(watcher: ConfigWatcher<unknown>) {
  return new Promise<ConfigError>((resolve) => watcher.on('error', resolve));
}

export async function until(condition: () => boolean) {
  while (!condition()) await new Promise((resolve) => setTimeout(resolve, 1));
}

/** The texts given to `process.emitWarning` from now to the end of the test. */
export function caughtWarnings() {
  const warnings: unknown[] = [];
  jest.spyOn(process, 'emitWarning').mockImplementation((warning) => void warnings.push(warning));
  return warnings;
}
