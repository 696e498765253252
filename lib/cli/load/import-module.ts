import Module, { createRequire } from 'node:module';
import { pathToFileURL } from 'node:url';
import { initialize, load, resolve } from './import-hooks';
import { findProject } from './project';
import { hookRequire, type CommonJs } from './require-hooks';
import { formatOf, needsCompiling } from './source-file';

/**
 * Runs a user's file, compiling it and what it imports in memory. It changes how this process
 * loads modules, for good. `script` is the file that exports the import hooks.
 */
export async function importModule(entry: string, tsconfig: string | undefined, script: string): Promise<unknown> {
  if (needsCompiling(entry)) {
    const project = findProject(entry, tsconfig);
    process.setSourceMapsEnabled(true);
    hookRequire(Module as unknown as CommonJs, project);
    if (formatOf(entry) === 'commonjs') return createRequire(entry)(entry) as unknown;
    hookImport({ entry, tsconfig: project.tsconfig }, script);
  }
  return (await import(pathToFileURL(entry).href)) as unknown;
}

/** Node 26 warns of `register`, and Node 20 has nothing else. */
function hookImport(data: Parameters<typeof initialize>[0], script: string): void {
  const { registerHooks } = Module as { registerHooks?: (hooks: object) => unknown };
  if (!registerHooks) return Module.register(pathToFileURL(script), { data });
  initialize(data);
  registerHooks({ resolve, load });
}
