// Help, watching and injection are part of the main entry, but most programs use none of them. So each is loaded
// when it is first called, with a plain `require` that bundlers follow.

/* eslint-disable @typescript-eslint/no-require-imports -- an import would load them at every start */
import type * as Describe from '../describe/index';
import type * as Injection from '../injection/index';
import type * as Watch from '../watch/index';
import type { ConfigWatcher, WatchOptions } from '../watch/watcher';
import type { ConfigClass, NamingOptions } from './declare/options';
import { planOf } from './declare/plan-of';
import { TOOLKIT } from './toolkit';

let describe: typeof Describe | undefined;
let watch: typeof Watch | undefined;
let injection: Injection.Injection | undefined;

function describePart(): typeof Describe {
  return (describe ??= require('../describe/index') as typeof Describe);
}

function watchPart(): typeof Watch {
  return (watch ??= require('../watch/index') as typeof Watch);
}

export function injectionPart(): Injection.Injection {
  return (injection ??= new (require('../injection/index') as typeof Injection).Injection(TOOLKIT));
}

/** Every field of a class, in the order of declaration. It reads no source. */
export function describeConfig(type: ConfigClass, options?: NamingOptions): Describe.FieldDescription[] {
  return describePart().describeFields(planOf(type, options));
}

/** The help text, 80 columns wide: header, description, the variables under their sections, footer. It reads no source. */
export function configHelp(type: ConfigClass, options?: NamingOptions): string {
  return describePart().helpText(planOf(type, options));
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
  return watchPart().startWatcher(type, options, TOOLKIT);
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
