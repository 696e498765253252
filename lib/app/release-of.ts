const { asyncDispose, dispose } = Symbol as unknown as Record<'asyncDispose' | 'dispose', symbol>;
const METHODS = [asyncDispose, 'close', 'end', 'destroy', dispose];

/** The usual way to release a resource, if it has one. */
export function releaseOf(resource: unknown): (() => unknown) | undefined {
  const { finished } = process.getBuiltinModule('node:stream/promises');
  const { Writable } = process.getBuiltinModule('node:stream');
  if (resource instanceof Writable) {
    // They belong to the process, and the last log lines still need them.
    if (resource === process.stdout || resource === process.stderr) return () => undefined;
    // A stream's own ways either drop what it has not written yet, or do not wait for it.
    return () => resource.destroyed || finished(resource.end(), { readable: false });
  }
  const members = Object(resource) as Record<PropertyKey, unknown>;
  const method = METHODS.map((key) => members[key]).find((member) => typeof member === 'function');
  // A pg.Pool and a PGlite throw when they are closed twice, which would fail an action that closed its own.
  const isClosed = (): boolean => members['ending'] === true || members['closed'] === true;
  return method && ((): unknown => isClosed() || Reflect.apply(method, resource, []));
}
