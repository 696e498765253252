import Module, { createRequire, register } from 'node:module';
import { pathToFileURL } from 'node:url';
import { hookRequire, type CommonJs } from './require-hooks';
import { formatOf, needsCompiling } from './source-file';
import { compilerSettings } from './tsconfig';

/**
 * Runs a user's file, compiling it and what it imports in memory. It changes how this process
 * loads modules, for good. `script` is the file that exports the import hooks.
 */
export async function importModule(entry: string, tsconfig: string | undefined, script: string): Promise<unknown> {
  if (needsCompiling(entry)) {
    const project = { entry, settings: compilerSettings(entry, tsconfig) };
    process.setSourceMapsEnabled(true);
    hookRequire(Module as unknown as CommonJs, project);
    if (formatOf(entry) === 'commonjs') return createRequire(entry)(entry) as unknown;
    register(pathToFileURL(script), { data: project });
  }
  return (await import(pathToFileURL(entry).href)) as unknown;
}
