import type { FactoryProvider, Scope, ValueProvider } from '@nestjs/common';
import type { DiscoveryService } from '@nestjs/core';
import { ConfigDefinitionError, injectionPart, type ConfigClass } from '../core/index';
import { Boot, type Application } from './boot';
import { quietStandIn } from './stand-in';

/** The token under which the root gives every module the application's `Boot`. A class, because `useMocker` recipes mock only those. */
export class EnvRoot {}

/** A class as a provider's value. Bare, it would pass for a function, which an `instanceDecorator` may wrap. */
interface Held {
  readonly type: ConfigClass;
}

/** In each module: its config class. */
const CLASS = Symbol('EnvModule class');
/** In each module: the `Boot`. With no root it is `undefined`, or what `useMocker` gave for `EnvRoot`. */
const BOOT = Symbol('EnvModule boot');

/** `Scope.TRANSIENT`. Nest calls such a factory only for something that injects it. */
const ON_INJECTION = 1 as Scope;

/** What a root or a feature provides and exports: its class, and its sections, which follow an override of the class. */
export function classProviders(type: ConfigClass): {
  providers: (FactoryProvider | ValueProvider)[];
  exports: FactoryProvider['provide'][];
} {
  const exported = [{ provide: type, inject: [CLASS, BOOT], useFactory: configOf }, ...sectionProviders(type)];
  return {
    providers: [
      { provide: CLASS, useValue: { type } },
      { provide: BOOT, inject: [{ token: EnvRoot, optional: true }], useFactory: (boot: unknown) => boot },
      ...exported,
    ],
    exports: exported.map(({ provide }) => provide),
  };
}

/** Finds those providers in an application. */
export function applicationOf(discovery: DiscoveryService): Application {
  const providers = discovery.getProviders();
  // overrideProvider replaces the factory.
  const toLoad = providers.filter(({ metatype }) => metatype === configOf).map(({ token }) => token as ConfigClass);
  return { classes: [...new Set(classesUnder(CLASS, discovery))], toLoad: [...new Set(toLoad)] };
}

/** The classes that an application's modules hold under one token. */
export function classesUnder(wanted: symbol, discovery: DiscoveryService): ConfigClass[] {
  // `instance` is a getter, which in NestJS 11.0 can overflow the stack for a provider that is not built.
  const holders = discovery.getProviders().filter(({ token }) => token === wanted);
  return holders.map(({ instance }) => (instance as Held).type);
}

function configOf({ type }: Held, boot: unknown): unknown {
  if (boot instanceof Boot) return boot.get(type);
  // With the root mocked there are no sources, so its mock stands for the config.
  if (boot !== undefined) return boot;
  throw new ConfigDefinitionError(
    `EnvModule.forFeature(${type.name})`,
    'has no root',
    `import EnvModule.forRoot() once in the application, with options that need no feature. A test may use overrideProvider(${type.name}) instead.`,
  );
}

function sectionProviders(type: ConfigClass): FactoryProvider[] {
  const bindings = injectionPart().bindings(type);
  return bindings.map((binding) => {
    const refused = binding.repeated && typeof binding.token === 'function';
    return {
      provide: binding.token,
      inject: [type, BOOT],
      ...(refused && { scope: ON_INJECTION }),
      useFactory(config: unknown, boot: unknown) {
        const { value, refusal } = binding.take(config, boot instanceof Boot ? boot.classes : []);
        if (refusal && refused) throw refusal;
        // Another config has the same section class. Nest runs this factory even if nothing injects it, so only reading
        // a field throws.
        if (refusal) return quietStandIn(value as object, refusal);
        // The sections of a mock are mocks.
        return config === boot ? (value ?? config) : value;
      },
    };
  });
}
