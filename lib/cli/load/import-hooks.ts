import type { LoadHook, ResolveHook } from 'node:module';
import { fileURLToPath, pathToFileURL } from 'node:url';
import { findCompiler, type Compile } from './compiler';
import { findSource, formatOf, needsCompiling } from './source-file';
import type { CompilerSettings } from './tsconfig';

export interface Project {
  readonly entry: string;
  readonly settings: CompilerSettings;
}

let project: Project;
let compile: Compile | undefined;

/** The hooks of `module.register`, which let `import` take files that must be compiled. */
export function initialize(data: Project): void {
  project = data;
  compile = undefined;
}

export const resolve: ResolveHook = async (specifier, context, next) => {
  const parent = compiledPath(context.parentURL);
  const source = parent && findSource(specifier, parent, project.settings);
  if (!source) return next(specifier, context);
  const url = pathToFileURL(source).href;
  // Bundlers import JSON without the attribute that Node asks for.
  return { url, shortCircuit: true, ...(url.endsWith('.json') && { importAttributes: { type: 'json' } }) };
};

export const load: LoadHook = async (url, context, next) => {
  const path = compiledPath(url);
  if (!path) return next(url, context);
  compile ??= findCompiler(project.entry, project.settings);
  const format = formatOf(path);
  return { format, source: compile(path, format), shortCircuit: true };
};

function compiledPath(url = ''): string | undefined {
  return url.startsWith('file:') && needsCompiling(fileURLToPath(url)) ? fileURLToPath(url) : undefined;
}
