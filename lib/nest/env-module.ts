import type { DynamicModule, FactoryProvider, ModuleMetadata } from '@nestjs/common';
import {
  ConfigDefinitionError,
  optionsOf,
  planOfInstance,
  Settler,
  type AsyncLoadOptions,
  type ConfigClass,
  type RunOptions,
} from '../core/index';
import { isPlainObject } from '../data/plain-data';
import { Boot, declaredFeatures, type Root } from './boot';
import { checkFeature, checkRoot, enterRoot, leaveFeature, leaveRoot, scanFeature, scanRoot } from './scan';
import { BOOT, sectionProviders } from './section-providers';

const SCANNED = Symbol('EnvModule scan');
const ROOTS = Symbol('EnvModule roots');

/** Every root imports this same object, so Nest builds one list for each application. */
const ROOT_LIST: DynamicModule = {
  module: class EnvRootsModule {},
  providers: [{ provide: ROOTS, useFactory: (): Root[] => [] }],
  exports: [ROOTS],
};

const LOAD_OPTIONS: Record<keyof AsyncLoadOptions, true> = {
  env: true,
  sources: true,
  prefix: true,
  naming: true,
  unknown: true,
  keep: true,
  freeze: true,
  onWarning: true,
  signal: true,
  separator: true,
  ignore: true,
  strict: true,
  exportEnv: true,
  resolvers: true,
  timeout: true,
};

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
 * @example imports: [EnvModule.forRoot(AppConfig, { sources: [envFiles()] })]
 */
export class EnvModule {
  /**
   * A global module that loads the class each time an application starts. Sources and rules may be
   * async. A bad environment stops the start with one `ConfigError`, before any provider is built.
   */
  static forRoot(type: ConfigClass, options?: AsyncLoadOptions): DynamicModule;
  /** A global module for a config that is loaded already. Features are loaded with the options that it was. */
  static forRoot(config: object): DynamicModule;
  static forRoot(given: object, options: AsyncLoadOptions = {}): DynamicModule {
    const plan = typeof given === 'function' ? undefined : planOfInstance(given, 'EnvModule.forRoot');
    const root: Root = {
      type: plan?.shape.type ?? (given as ConfigClass),
      settler: new Settler(),
      ...(plan && { given: { config: given, plan } }),
    };
    const start = (): Boot => new Boot(root, { ...(plan && lastingOptions(given)), ...options });
    return rootModule(root, start, [], { inject: [SCANNED], useFactory: (boot?: Boot) => boot ?? start() });
  }

  /**
   * Like `forRoot`, with options that come from other providers. A bad environment stops the start
   * before anything that injects a config is built.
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
    const root: Root = { type, settler: new Settler() };
    return rootModule(root, undefined, options.imports ?? [], {
      inject: options.inject ?? [],
      useFactory: async (...injected: never[]) => new Boot(root, checkedOptions(await options.useFactory(...injected))),
    });
  }

  /**
   * Loads a feature's own class from the root's sources, for the module that imports this.
   *
   * @example imports: [EnvModule.forFeature(MailConfig)]
   */
  static forFeature(type: ConfigClass): DynamicModule {
    const sections = sectionProviders(type, true);
    declaredFeatures.add(type);
    const loaded: FactoryProvider = {
      provide: type,
      inject: [{ token: BOOT, optional: true }],
      useFactory: (boot?: Boot) => boot?.get(type) ?? missingRoot(type),
    };
    const scanned = afterScan(
      () => checkFeature(type),
      () => leaveFeature(type),
    );
    return {
      module: EnvModule,
      imports: [duringScan(() => scanFeature(type))],
      providers: [scanned, loaded, ...sections],
      exports: [type, ...sections.map(({ provide }) => provide)],
    };
  }
}

function rootModule(
  root: Root,
  start: (() => Boot) | undefined,
  imports: NonNullable<ModuleMetadata['imports']>,
  boot: Omit<FactoryProvider, 'provide'>,
): DynamicModule {
  const providers: FactoryProvider[] = [
    {
      provide: BOOT,
      inject: [ROOTS, ...(boot.inject ?? [])],
      useFactory(roots: Root[], ...injected: unknown[]): unknown {
        if (roots.push(root) > 1) throw secondRoot(roots);
        return boot.useFactory(...injected);
      },
    },
    { provide: root.type, inject: [BOOT], useFactory: (started: Boot) => started.get(root.type) },
    ...sectionProviders(root.type, false),
  ];
  const scanned = afterScan(
    () => checkRoot(root),
    () => leaveRoot(root),
  );
  return {
    module: EnvModule,
    global: true,
    imports: [...imports, ROOT_LIST, ...whenAdded(() => enterRoot(root)), duringScan(() => scanRoot(root, start))],
    providers: [scanned, ...providers],
    exports: providers.map(({ provide }) => provide),
  };
}

/** An import that does its work whenever Nest awaits it. A real promise would do it once, when the file is loaded. */
function duringScan(work: () => Promise<void>): Promise<DynamicModule> {
  const thenable: PromiseLike<typeof EnvModule> = {
    then: (done, failed) =>
      work()
        .then(() => EnvModule)
        .then(done, failed),
  };
  // Nest only awaits it, and takes a module class as well as a dynamic module.
  return thenable as unknown as Promise<DynamicModule>;
}

/** Two imports that do their work once in each application: Nest awaits them side by side only when it adds their module. */
function whenAdded(work: () => void): Promise<DynamicModule>[] {
  let waiting = false;
  const first = async (): Promise<void> => {
    waiting = true;
    await Promise.resolve();
    waiting = false;
  };
  const second = (): Promise<void> => {
    if (waiting) work();
    return Promise.resolve();
  };
  return [duringScan(first), duringScan(second)];
}

/** A provider that calls `check` when Nest has found every module and reads it, and `leave` when Nest builds it. */
function afterScan(check: () => void, leave: () => unknown): FactoryProvider {
  return Object.defineProperty({ provide: SCANNED, useFactory: leave }, 'scope', { get: check });
}

/** A signal and a watcher's remembered defaults belong to one load, and to one class. */
function lastingOptions(config: object): RunOptions {
  const options: { -readonly [Key in keyof RunOptions]: RunOptions[Key] } = { ...optionsOf(config) };
  delete options.signal;
  delete options.defaults;
  return options;
}

function checkedOptions(options: unknown): AsyncLoadOptions {
  // Settings or a source in their place would be ignored, and the class would load from the environment alone.
  if (isPlainObject(options) && Object.keys(options).every((key) => Object.hasOwn(LOAD_OPTIONS, key))) return options;
  throw new ConfigDefinitionError(
    'The useFactory of EnvModule.forRootAsync',
    'did not return load options',
    'return an object such as { sources: [...] }. The module loads the class itself.',
  );
}

function secondRoot(roots: readonly Root[]): ConfigDefinitionError {
  return new ConfigDefinitionError(
    'EnvModule',
    `has more than one root in this application: ${roots.map(({ type }) => type.name).join(', ')}`,
    'import forRoot or forRootAsync once. Load another class with forFeature, and replace a config in a test with overrideProvider.',
  );
}

function missingRoot(type: ConfigClass): never {
  throw new ConfigDefinitionError(
    `EnvModule.forFeature(${type.name})`,
    'has no root',
    'import EnvModule.forRoot() once in the application.',
  );
}
