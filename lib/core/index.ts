// The core as the entry points see it: the public API, and the operations that no user can import.
export type { FieldDescription } from '../describe/index';
export type { ConfigProvider } from '../injection/provider';
export type { ConfigChange, ConfigWatcher, WatchOptions } from '../watch/watcher';
export { Config, Default, Enum, EnvVar, Nested, Secret } from './declare/decorators';
export type { FieldDecorator } from './declare/fit';
export type { ConfigClass, ConfigOptions, EnvVarOptions } from './declare/options';
export { sectionOf } from './declare/section-of';
export type { CustomSource, Resolver, Source, SourceContext, SourceValues } from './declare/source';
export { configHelp, configToken, describeConfig, watchConfig } from './first-use';
export { ConfigDefinitionError, ConfigError, type Issue, type IssueKind } from './issues/errors';
export {
  configProviders,
  loadConfig,
  loadConfigAsync,
  loadConfigOrExit,
  loadConfigOrExitAsync,
  tryLoadConfig,
} from './load-config';
export type { AsyncLoadOptions, LoadOptions, LoadResult } from './load-options';
export { reveal } from './load/reveal';
export { read } from './read/read';
export type { Reader } from './read/reader';
export { explainConfig, type Explanation } from './report/explain';
export { commandLine } from './sources/command-line';
export { envFile, envFiles } from './sources/env-file';
export { processEnv } from './sources/process-env';
export { secretsDir } from './sources/secrets-dir';
export type { FileOptions } from './sources/text-file';

/** @internal */
export * from './operations';
