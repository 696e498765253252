import type { DynamicModule } from '@nestjs/common';
import type * as Core from '@nestjs/core';

/**
 * The token of Nest's `DiscoveryService`, which lists the providers of one application. It gives `undefined` where the
 * application runs on another copy of @nestjs/core, as with a linked package or after `jest.resetModules()`.
 */
export const DISCOVERY = Symbol('DiscoveryService');

class EnvDiscoveryModule {}

export async function discoveryModule(): Promise<DynamicModule> {
  const { DiscoveryService, ModulesContainer } = await nestCore();
  const useFactory = (modules: unknown): Core.DiscoveryService | undefined =>
    modules instanceof ModulesContainer ? new DiscoveryService(modules) : undefined;
  return {
    module: EnvDiscoveryModule,
    providers: [{ provide: DISCOVERY, inject: [{ token: ModulesContainer, optional: true }], useFactory }],
    exports: [DISCOVERY],
  };
}

/** Jest has no `import()` in its CommonJS mode, and in its ESM mode cannot `require` NestJS 12. Nor can an ESM bundle. */
async function nestCore(): Promise<typeof Core> {
  try {
    // eslint-disable-next-line @typescript-eslint/no-require-imports -- See above.
    return require('@nestjs/core') as typeof Core;
  } catch {
    // With a `catch`, a bundler lets the optional peer be absent.
    return import('@nestjs/core').catch((cause: unknown) => {
      throw new Error('envclass/nest could not load @nestjs/core. Install it beside @nestjs/common.', { cause });
    });
  }
}
