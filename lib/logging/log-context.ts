import { maskFields } from '../masking/logged-values';

const scopes = new (process.getBuiltinModule('node:async_hooks').AsyncLocalStorage)<object>();

/**
 * Adds fields to every line that is logged inside `fn`, also after an `await`, and returns what
 * `fn` returns. Scopes nest, and the inner key wins. A call's own field wins over both.
 *
 * @example await withLogContext({ requestId }, () => handle(request));
 */
export function withLogContext<T>(fields: object, fn: () => T): T {
  return scopes.run({ ...scopes.getStore(), ...maskFields(fields) }, fn);
}

export function currentContext(): object | undefined {
  return scopes.getStore();
}
