// The core as the entry points see it: the public API, and the operations that no user can import.
export { reveal } from './build/reveal';
export { Config, Default, Enum, EnvVar, Nested, Secret } from './declare/decorators';
export type { FieldDecorator } from './declare/fit';
export type { ConfigClass, ConfigOptions, EnvVarOptions } from './declare/options';
export type { Resolver } from './declare/resolver';
export type { CustomSource, Source, SourceContext, SourceValues } from './declare/source';
export { ConfigError } from './issues/config-error';
export { ConfigDefinitionError } from './issues/definition-error';
export type { Issue, IssueKind } from './issues/issue';
export {
  loadConfig,
  loadConfigAsync,
  loadConfigOrExit,
  loadConfigOrExitAsync,
  tryLoadConfig,
  type LoadResult,
} from './load';
export type { AsyncLoadOptions, LoadOptions } from './load-options';
export { configProviders, type ConfigProvider } from './providers/config-providers';
export { configToken } from './providers/config-token';
export { read } from './read/read';
export type { Reader } from './read/reader';
export { describeConfig, type FieldDescription } from './report/describe';
export { explainConfig, type Explanation } from './report/explain';
export { configHelp } from './report/help';
export { commandLine } from './sources/command-line';
export { envFile, envFiles } from './sources/env-file';
export { processEnv } from './sources/process-env';
export { secretsDir } from './sources/secrets-dir';
export type { FileOptions } from './sources/text-file';
export { watchConfig } from './watch/watch-config';
export type { ConfigChange, ConfigWatcher, WatchOptions } from './watch/watcher';

/** @internal */
export * from './operations';
