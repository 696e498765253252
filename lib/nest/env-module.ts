import type { DynamicModule, FactoryProvider, ModuleMetadata } from '@nestjs/common';
import type { DiscoveryService } from '@nestjs/core';
import {
  ConfigDefinitionError,
  LOAD_OPTIONS,
  loadOf,
  LoadSession,
  surveyClass,
  type AsyncLoadOptions,
  type ConfigClass,
} from '../core/index';
import { isPlainObject } from '../formats/plain-data';
import { Boot, forLaterLoads, type Root } from './boot';
import { applicationOf, classesUnder, classProviders, EnvRoot } from './class-providers';
import { DISCOVERY, discoveryModule } from './discovery';
import { noteFeature } from './features';
import { checkProviders } from './unloaded-configs';

/** In each root module: its class. */
const ROOT_CLASS = Symbol('EnvModule root class');

export interface EnvModuleAsyncOptions {
  /** The modules that export what `inject` names. */
  readonly imports?: ModuleMetadata['imports'];
  /** The providers that `useFactory` takes, in order. */
  readonly inject?: FactoryProvider['inject'];
  /** Gives the load's options. */
  readonly useFactory: (...injected: never[]) => AsyncLoadOptions | Promise<AsyncLoadOptions>;
}

/**
 * Makes a config class, and each of its sections, injectable by class.
 *
 * @example imports: [EnvModule.forRoot(AppConfig)]
 */
export class EnvModule {
  /**
   * A global module that loads the class each time an application starts. Sources and rules may be
   * async. A bad environment stops the start with one `ConfigError`, before anything that injects a config is built.
   */
  static forRoot(type: ConfigClass, options?: AsyncLoadOptions): DynamicModule;
  /** A global module for a config that is loaded already. Features are loaded with the options that it was. */
  static forRoot(config: object): DynamicModule;
  static forRoot(given: object, options: AsyncLoadOptions = {}): DynamicModule {
    if (typeof given === 'function') return rootModule({ type: given as ConfigClass }, { useFactory: () => options });
    const { type, secrets, options: first } = loadOf(given, 'EnvModule.forRoot');
    const useFactory = (): AsyncLoadOptions => ({ ...forLaterLoads(first), ...options });
    return rootModule({ type, loaded: { config: given, secrets } }, { useFactory });
  }

  /**
   * Like `forRoot`, with options that come from other providers.
   *
   * @example EnvModule.forRootAsync(AppConfig, { imports: [VaultModule], inject: [Vault], useFactory: (vault: Vault) => ({ sources: [vault] }) })
   */
  static forRootAsync(type: ConfigClass, options: EnvModuleAsyncOptions): DynamicModule {
    if (
      typeof type !== 'function' ||
      typeof (options as Partial<typeof options> | undefined)?.useFactory !== 'function'
    ) {
      throw new ConfigDefinitionError(
        'EnvModule.forRootAsync',
        'needs the class and a useFactory',
        'write EnvModule.forRootAsync(AppConfig, { imports, inject, useFactory }).',
      );
    }
    const useFactory = async (...injected: never[]): Promise<AsyncLoadOptions> =>
      checkedOptions(await options.useFactory(...injected));
    return rootModule({ type }, { ...options, useFactory });
  }

  /**
   * Loads a feature's own class from the root's sources, for the module that imports this.
   *
   * @example imports: [EnvModule.forFeature(MailConfig)]
   */
  static forFeature(type: ConfigClass): DynamicModule {
    return featureModule(type);
  }
}

/** It is outside the class, because esbuild renames a class that refers to itself, and Nest logs that name. */
function featureModule(type: ConfigClass): DynamicModule {
  noteFeature(type);
  return { module: EnvModule, ...classProviders(type) };
}

function rootModule(given: Omit<Root, 'session'>, options: EnvModuleAsyncOptions): DynamicModule {
  const root = { ...given, session: new LoadSession() };
  const { providers, exports } = classProviders(root.type);
  // The config of sectionOf(AppConfig, 'db') is a DatabaseConfig, and is injected as one.
  const section = surveyClass(root.type)?.sectionClass;
  const aliases = section ? [{ provide: section, useExisting: root.type }] : [];
  const boot: FactoryProvider = {
    provide: EnvRoot,
    inject: [DISCOVERY, ...(options.inject ?? [])],
    async useFactory(discovery: DiscoveryService | undefined, ...injected: never[]) {
      if (discovery) refuseSecondRoot(discovery);
      // Features that cannot be found load one by one, like those of lazy modules.
      const alone = { classes: [root.type], toLoad: [root.type] };
      const started = new Boot(root, await options.useFactory(...injected), () =>
        discovery ? applicationOf(discovery) : alone,
      );
      if (discovery) started.advise(checkProviders(discovery, started.classes, EnvModule));
      return started;
    },
  };
  return {
    module: EnvModule,
    global: true,
    imports: [...(options.imports ?? []), discoveryModule()],
    providers: [{ provide: ROOT_CLASS, useValue: { type: root.type } }, boot, ...providers, ...aliases],
    exports: [EnvRoot, ...exports, ...aliases.map(({ provide }) => provide)],
  };
}

function checkedOptions(options: unknown): AsyncLoadOptions {
  // A factory may return settings, or a source, by mistake. A load would ignore those, and read only the environment.
  if (isPlainObject(options) && Object.keys(options).every((key) => LOAD_OPTIONS.includes(key))) return options;
  throw new ConfigDefinitionError(
    'The useFactory of EnvModule.forRootAsync',
    'did not return load options',
    'return an object such as { sources: [...] }. The module loads the class itself.',
  );
}

function refuseSecondRoot(discovery: DiscoveryService): void {
  const roots = classesUnder(ROOT_CLASS, discovery);
  if (roots.length === 1) return;
  throw new ConfigDefinitionError(
    'EnvModule',
    `has more than one root in this application: ${roots.map(({ name }) => name).join(', ')}`,
    'import forRoot or forRootAsync once. Load another class with forFeature, and replace a config in a test with overrideProvider.',
  );
}
