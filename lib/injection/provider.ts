/** One thing to register in a container. */
export interface ConfigProvider {
  /** A class, or a `configToken`. */
  readonly provide: (new () => unknown) | symbol;
  /** The instance. For a class that is used twice, a stand-in that throws when a field is read. */
  readonly useValue: unknown;
  /** Returns `useValue`. For a class that is used twice it throws, so that the mistake shows on injection. */
  readonly useFactory: () => unknown;
}

export function provider(provide: ConfigProvider['provide'], useValue: unknown, refusal?: Error): ConfigProvider {
  const useFactory = (): unknown => {
    if (refusal) throw refusal;
    return useValue;
  };
  // Not enumerable, so that a container which takes the whole object sees only a value provider.
  return Object.defineProperty({ provide, useValue, useFactory }, 'useFactory', { enumerable: false });
}
