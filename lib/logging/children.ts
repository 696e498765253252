import type { IncomingMessage, ServerResponse } from 'node:http';
import type { Bindings, ChildLoggerOptions, Logger, SerializerFn } from 'pino';
import { isObject, maskFields, maskHttp, maskOtherHttp } from '../masking/logged-values';
import type { Levels } from './levels';
import type { Pino } from './load-pino';

type Serializers = Record<string, SerializerFn>;

/**
 * Makes a logger, and all that descend from it, mask their bindings and the headers of requests,
 * and take the level of their `source`. A pino child inherits from its parent, so once is enough.
 */
export function superviseChildren(pino: Pino, root: Logger, { sources }: Levels): void {
  const serializersOf = (logger: Logger): Serializers =>
    Reflect.get(logger, pino.symbols.serializersSym) as Serializers;
  // Not enumerable, or Fastify would take them in place of its own, which know its requests and replies.
  Object.defineProperties(serializersOf(root), {
    req: {
      value: (req: unknown) =>
        has(req, 'socket') ? maskHttp(pino.stdSerializers.req(req as IncomingMessage)) : maskOtherHttp(req),
    },
    res: {
      value: (res: unknown) =>
        has(res, 'setHeader') ? maskHttp(pino.stdSerializers.res(res as ServerResponse)) : maskOtherHttp(res),
    },
  });

  function masking(parent: Logger, given: Serializers): Serializers {
    const { req, res } = serializersOf(parent);
    const serializers = { req, res } as Serializers;
    // Inherited keys too, as pino does: Fastify chains a route's serializers to its plugin's.
    for (const key in given) {
      const serialize = given[key];
      if (serialize) serializers[key] = (value) => maskHttp(serialize(value));
    }
    return serializers;
  }

  function takeLevel(logger: Logger, { source }: Bindings): void {
    const level = typeof source === 'string' && sources.get(source.toLowerCase());
    if (level) logger.level = level;
  }

  /** pino 9 gives each child a copy of its parent's level and methods. Without them it inherits both. */
  function followParent(child: Logger): void {
    const { levelValSym } = pino.symbols;
    if (!Object.hasOwn(child, levelValSym)) return;
    for (const key of [levelValSym, ...Object.keys(child.levels.values)]) Reflect.deleteProperty(child, key);
  }

  const base = Object.getPrototypeOf(root) as {
    child(bindings: Bindings | undefined, options?: ChildLoggerOptions): Logger;
    setBindings(bindings: Bindings): void;
  };
  Object.assign(root, {
    child(this: Logger, bindings: Bindings | undefined, options?: ChildLoggerOptions): Logger {
      const fields = bindings && maskFields(bindings);
      const serializers = options?.serializers && masking(this, options.serializers);
      const child = base.child.call(this, fields, serializers ? { ...options, serializers } : options);
      // pino 10 lets a child follow its parent when it is given the level that the parent has.
      if (options?.level) child.level = options.level;
      else if (fields) {
        if (!options?.customLevels) followParent(child);
        takeLevel(child, fields);
      }
      return child;
    },
    setBindings(this: Logger, bindings: Bindings): void {
      const fields = maskFields(bindings);
      base.setBindings.call(this, fields);
      takeLevel(this, fields);
    },
  });
}

function has(value: unknown, key: string): boolean {
  return isObject(value) && key in value;
}
