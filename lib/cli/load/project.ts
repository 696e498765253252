import { createPathsMatcher, type TsConfigJson } from 'get-tsconfig';
import { dirname } from 'node:path';
import { fileMatcher, findTsconfigs, type Tsconfig } from './tsconfig';

/** The build that a file belongs to. */
export interface Project {
  readonly entry: string;
  /** The path of its tsconfig, if it has one. */
  readonly tsconfig: string | undefined;
  /** The paths in `options` are relative to this. */
  readonly folder: string;
  readonly options: TsConfigJson.CompilerOptions;
  /** Where `paths` and `baseUrl` look for an import. */
  aliases(specifier: string): string[];
  includes(file: string): boolean;
}

/** class-validator's decorators work only under these, and ours work under any. */
const WITHOUT_TSCONFIG: TsConfigJson.CompilerOptions = {
  experimentalDecorators: true,
  emitDecoratorMetadata: true,
  esModuleInterop: true,
  target: 'es2022',
  types: ['node'],
};

/** A tsconfig that only refers to others, as Vite's and Nx's do, gives way to the one that includes the file. */
export function findProject(entry: string, named: string | undefined): Project {
  let nearest: Tsconfig | undefined;
  for (const tsconfig of findTsconfigs(entry, named)) {
    if (fileMatcher(tsconfig)(entry)) return projectOf(entry, tsconfig);
    nearest ??= tsconfig;
  }
  return projectOf(entry, nearest);
}

export function projectOf(entry: string, tsconfig: Tsconfig | undefined): Project {
  return {
    entry,
    tsconfig: tsconfig?.path,
    folder: dirname(tsconfig?.path ?? entry),
    options: tsconfig?.config.compilerOptions ?? WITHOUT_TSCONFIG,
    aliases: (tsconfig && createPathsMatcher(tsconfig)) ?? (() => []),
    includes: tsconfig ? fileMatcher(tsconfig) : () => false,
  };
}
