import type { Resolver } from 'envclass';

export function resolve(resolver: Resolver, name: string, params = {}, signal = new AbortController().signal) {
  return resolver.resolve({ name, params, signal });
}

/** The message of the rejection, which must carry nothing else that a log could print. */
export async function causeOf(resolving: Promise<unknown>) {
  const error = await resolving.then(
    () => Promise.reject(new Error('It resolved')),
    (thrown: Error) => thrown,
  );
  expect(Object.getOwnPropertyNames(error).sort()).toEqual(['message', 'stack']);
  return error.message;
}

/** A client's method that fails as SDKs do, with a secret in the error's message and among its properties. */
export function failing(properties: object) {
  return () => Promise.reject(Object.assign(new Error('near "hunter22"'), { request: 'Bearer hunter22' }, properties));
}
