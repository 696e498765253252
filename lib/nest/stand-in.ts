/** Nest calls these on every provider's value. On a stand-in they would read a field, though nothing injects it. */
const NO_HOOKS = {
  onModuleInit: { value: undefined },
  onApplicationBootstrap: { value: undefined },
  onModuleDestroy: { value: undefined },
  beforeApplicationShutdown: { value: undefined },
  onApplicationShutdown: { value: undefined },
};

/**
 * What stands for a section class that two configs share. Libraries look through the values of every provider, so it
 * lists no fields. To read one by its name still throws, and so does a copy, which would otherwise be empty in silence.
 *
 * @param standIn Its fields are getters that throw.
 */
export function quietStandIn(standIn: object, refusal: Error): object {
  const refuse = (): never => {
    throw refusal;
  };
  const empty = Object.create(Object.getPrototypeOf(standIn) as object, {
    ...NO_HOOKS,
    toJSON: { value: refuse },
    // A spread and Object.assign read symbols, and Object.values does not.
    [Symbol('ambiguous section')]: { get: refuse, enumerable: true },
  }) as object;
  return new Proxy(empty, {
    get: (target, key, receiver): unknown => Reflect.get(Object.hasOwn(standIn, key) ? standIn : target, key, receiver),
  });
}
