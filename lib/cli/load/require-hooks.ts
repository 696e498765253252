import { compilerOf } from './compiler';
import type { Project } from './project';
import { findSource, needsCompiling } from './source-file';

interface LoadingModule {
  readonly filename?: string | null;
  _compile(code: string, file: string): unknown;
}

type Loader = (module: LoadingModule, file: string) => unknown;

/** The parts of `node:module` that ts-node and its like use too. Node 20 has no public way to do this. */
export interface CommonJs {
  _extensions: Record<string, Loader> & { '.js': Loader };
  _resolveFilename: (specifier: string, parent: LoadingModule | undefined, ...rest: unknown[]) => string;
}

/** Lets `require` take files that must be compiled. */
export function hookRequire(commonJs: CommonJs, project: Project): void {
  const { _resolveFilename: resolveFilename, _extensions: loaders } = commonJs;
  const loadJavaScript = loaders['.js'];
  const compile = compilerOf(project);

  commonJs._resolveFilename = (specifier, parent, ...rest) => {
    const from = parent?.filename;
    const source = from && needsCompiling(from, project) ? findSource(specifier, from, project) : undefined;
    return resolveFilename.call(commonJs, source ?? specifier, parent, ...rest);
  };
  for (const extension of ['.js', '.ts', '.tsx', '.cts', '.mts']) {
    loaders[extension] = (module, file) => {
      if (!needsCompiling(file, project)) return loadJavaScript(module, file);
      return module._compile(compile(file, 'commonjs'), file);
    };
  }
}
