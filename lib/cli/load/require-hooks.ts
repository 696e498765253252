import { findCompiler, type Compile } from './compiler';
import type { Project } from './import-hooks';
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
export function hookRequire(commonJs: CommonJs, { entry, settings }: Project): void {
  const { _resolveFilename: resolveFilename, _extensions: loaders } = commonJs;
  const loadJavaScript = loaders['.js'];
  let compile: Compile | undefined;

  commonJs._resolveFilename = (specifier, parent, ...rest) => {
    const from = parent?.filename;
    const source = from && needsCompiling(from) ? findSource(specifier, from, settings) : undefined;
    return resolveFilename.call(commonJs, source ?? specifier, parent, ...rest);
  };
  for (const extension of ['.js', '.ts', '.cts', '.mts']) {
    loaders[extension] = (module, file) => {
      if (!needsCompiling(file)) return loadJavaScript(module, file);
      compile ??= findCompiler(entry, settings);
      return module._compile(compile(file, 'commonjs'), file);
    };
  }
}
