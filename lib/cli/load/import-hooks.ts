import type { LoadHook, ResolveHook } from 'node:module';
import { fileURLToPath, pathToFileURL } from 'node:url';
import { compilerOf } from './compiler';
import { findProject, type Project } from './project';
import { findSource, formatOf, needsCompiling, type Compile } from './source-file';

let project: Project;
let compile: Compile;

/**
 * The hooks that let `import` take files that must be compiled. None waits for `next`, so that they
 * suit both `module.register` and `module.registerHooks`.
 */
export function initialize({ entry, tsconfig }: Pick<Project, 'entry' | 'tsconfig'>): void {
  project = findProject(entry, tsconfig);
  compile = compilerOf(project);
}

export const resolve: ResolveHook = (specifier, context, next) => {
  const parent = compiledPath(context.parentURL, context.conditions);
  const source = parent && findSource(specifier, parent, project);
  if (!source) return next(specifier, context);
  const url = pathToFileURL(source).href;
  // Bundlers import JSON without the attribute that Node asks for.
  return { url, shortCircuit: true, ...(url.endsWith('.json') && { importAttributes: { type: 'json' } }) };
};

export const load: LoadHook = (url, context, next) => {
  const path = compiledPath(url, context.conditions);
  if (!path) return next(url, context);
  const format = formatOf(path);
  return { format, source: compile(path, format), shortCircuit: true };
};

/** `module.registerHooks` shows the hooks each `require` too, which has hooks of its own. */
function compiledPath(url = '', conditions: Iterable<string> = []): string | undefined {
  if (!url.startsWith('file:') || [...conditions].includes('require')) return undefined;
  return needsCompiling(fileURLToPath(url), project) ? fileURLToPath(url) : undefined;
}
