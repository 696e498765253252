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
