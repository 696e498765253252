import { abortable, type Resolver } from '../core/index';

/** The resolvers of classes that load together. A secret that several of them refer to is fetched once. */
export class SharedResolvers {
  readonly #shared = new Map<Resolver, Resolver>();

  /** The resolvers of `own`, and those of `inherited` for other schemes. What is malformed is left for the load to refuse. */
  of(own: readonly Resolver[], inherited: readonly Resolver[] = []): readonly Resolver[] {
    for (const list of [own, inherited]) if (!isResolverList(list)) return list;
    const schemes = new Set(own.map(({ scheme }) => scheme.toLowerCase()));
    return [...own, ...inherited.filter(({ scheme }) => !schemes.has(scheme.toLowerCase()))].map((resolver) => {
      const shared = this.#shared.get(resolver) ?? fetchOnce(resolver);
      this.#shared.set(resolver, shared);
      return shared;
    });
  }
}

function fetchOnce(resolver: Resolver): Resolver {
  const secrets = new Map<string, ReturnType<Resolver['resolve']>>();
  return {
    scheme: resolver.scheme,
    resolve(reference) {
      const id = JSON.stringify([reference.name, Object.entries(reference.params).sort()]);
      // When the first class's time is up, the others hear that, and not a client's own word for an abort.
      const secret = secrets.get(id) ?? abortable(Promise.resolve(resolver.resolve(reference)), reference.signal);
      secrets.set(id, secret);
      return secret;
    },
  };
}

function isResolverList(list: unknown): boolean {
  const isResolver = (one: Partial<Resolver> | undefined): boolean =>
    typeof one?.scheme === 'string' && typeof one.resolve === 'function';
  return Array.isArray(list) && list.every(isResolver);
}
