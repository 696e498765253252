// Help, watching and injection are part of the main entry, but most programs use none of them. So each is loaded
// when it is first called, with a plain `require` that bundlers follow.

import type { FieldDescription } from '../describe/fields';
import type { Injection } from '../injection/index';
import type { ConfigWatcher, WatchOptions } from '../watch/watcher';
import type { ConfigClass, NamingOptions } from './declare/options';
import { planOf } from './declare/plan-of';
import { TOOLKIT } from './toolkit';

/* eslint-disable @typescript-eslint/no-require-imports -- an import would load them at every start */

/** It keeps the tokens, so there is one for each core. */
let injection: Injection | undefined;

/** @internal */
export function injectionPart(): Injection {
  if (injection) return injection;
  const part = require('../injection/index') as typeof import('../injection/index');
  return (injection = new part.Injection(TOOLKIT));
}

/** Every field of a class, in the order of declaration. It reads no source. */
export function describeConfig(type: ConfigClass, options?: NamingOptions): FieldDescription[] {
  const { describeFields } = require('../describe/index') as typeof import('../describe/index');
  return describeFields(planOf(type, options));
}

/** The help text, 80 columns wide: header, description, the variables under their sections, footer. It reads no source. */
export function configHelp(type: ConfigClass, options?: NamingOptions): string {
  const { helpText } = require('../describe/index') as typeof import('../describe/index');
  return helpText(planOf(type, options));
}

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
  const { startWatcher } = require('../watch/index') as typeof import('../watch/index');
  return startWatcher(type, options, TOOLKIT);
}

/**
 * The injection token of the section at a dotted path, for a section class that is used more than once.
 *
 * @throws ConfigDefinitionError when the class has no section at that path.
 * @example constructor(@Inject(configToken(AppConfig, 'replica')) private db: DatabaseConfig) {}
 */
export function configToken(type: ConfigClass, path: string): symbol {
  return injectionPart().token(type, path);
}
