// What differs between Node, Deno, Bun and the edge runtimes.

interface NodeModules {
  'node:fs': typeof import('node:fs');
  'node:util': typeof import('node:util');
}

/** One of Node's modules, or `undefined` in a runtime that lacks it. */
export function nodeModule<Id extends keyof NodeModules>(id: Id): NodeModules[Id] | undefined {
  try {
    return process.getBuiltinModule(id);
  } catch {
    // There is no `process`, or a stand-in whose functions throw.
    return undefined;
  }
}

export function hasFileSystem(): boolean {
  return nodeModule('node:fs') !== undefined;
}

/** Gives a `ConfigWarning` where the runtime's operator will see it. */
export function warn(message: string): void {
  if (!emitted(message)) console.warn(`ConfigWarning: ${message}`);
}

function emitted(message: string): boolean {
  // workerd's `emitWarning` prints nothing.
  if ((globalThis as { navigator?: { userAgent?: string } }).navigator?.userAgent === 'Cloudflare-Workers')
    return false;
  try {
    process.emitWarning(message, 'ConfigWarning');
    return true;
  } catch {
    // There is no `process`, or a stand-in whose functions throw.
    return false;
  }
}

/** Writes to stderr and exits. `process.stderr.write` could lose the end of a long text on a pipe. */
export function exitWith(text: string, code: number): never {
  const fs = nodeModule('node:fs');
  // An edge runtime has no process to end, and logs what is thrown.
  if (!fs) throw new Error(text);
  const bytes = Buffer.from(text);
  for (let written = 0; written < bytes.length;) {
    try {
      written += fs.writeSync(2, bytes, written);
    } catch (thrown) {
      if ((thrown as NodeJS.ErrnoException).code !== 'EAGAIN') break;
    }
  }
  return process.exit(code);
}

/** Uses the environment or a file, and gives `undefined` where Deno's permissions forbid that use. */
export function ifPermitted<T>(use: () => T, onRefusal?: () => void): T | undefined {
  try {
    return use();
  } catch (thrown) {
    if ((thrown as Error | undefined)?.name !== 'NotCapable') throw thrown;
    onRefusal?.();
    return undefined;
  }
}

/** Whether a file can be read with no question to the user. Deno asks at a terminal, unless it has the permission. */
export function mayReadQuietly(path: string): boolean {
  type Query = (descriptor: { name: 'read'; path: string }) => { state: string };
  const { Deno } = globalThis as { Deno?: { permissions: { querySync: Query } } };
  return !Deno || Deno.permissions.querySync({ name: 'read', path }).state === 'granted';
}
