// What the command needs of TypeScript. Versions 5 and 6 are a library. Version 7 is a native program with a client,
// whose syntax tree and type checker have the same names. So only the operations here are written twice.

import type * as TypeScript from 'typescript';
import type { Project } from './project';

type Module = typeof TypeScript;

/** The tests on syntax nodes, and the enums. */
export type Names = Pick<
  Module,
  | (keyof Module & `is${string}`)
  | 'forEachChild'
  | 'getCombinedModifierFlags'
  | 'getDecorators'
  | 'tokenToString'
  | 'JsxEmit'
  | 'ModifierFlags'
  | 'ModuleKind'
  | 'ModuleResolutionKind'
  | 'NodeFlags'
  | 'ScriptTarget'
  | 'SymbolFlags'
  | 'SyntaxKind'
  | 'TypeFlags'
>;

export interface TypeScriptApi {
  readonly ts: Names;
  /** What this version assumes where a tsconfig says nothing. */
  readonly defaults: { readonly target: TypeScript.ScriptTarget | undefined; readonly strict: boolean };
  readConfig(project: Project): Pick<TypeScript.ParsedCommandLine, 'options' | 'fileNames'>;
  /** @throws SyntaxError */
  parse(file: string, text: string): TypeScript.SourceFile;
  createProgram(files: readonly string[], options: TypeScript.CompilerOptions): Program;
}

export interface Program extends Pick<
  TypeScript.Program,
  'getSourceFile' | 'getTypeChecker' | 'isSourceFileFromExternalLibrary'
> {
  /** @throws SyntaxError */
  checkSyntax(source: TypeScript.SourceFile): void;
  /** The files that a source compiles to, by name. Nothing is written. */
  emit(source: TypeScript.SourceFile): ReadonlyMap<string, string>;
  /** The members of a union. Any other type is its own only member. */
  membersOf(type: TypeScript.Type): readonly TypeScript.Type[];
  declarationOf(symbol: TypeScript.Symbol): TypeScript.Declaration | undefined;
}

/** It names the place, and does not quote the line, which may hold a secret's default. */
export function syntaxError(
  file: string,
  { line, character }: TypeScript.LineAndCharacter,
  reason: string,
): SyntaxError {
  return new SyntaxError(`${file}:${line + 1}:${character + 1}: ${reason}`);
}

/** What stands for the tsconfig of a project that has none. */
export function impliedConfig({ entry, options }: Project): object {
  return { compilerOptions: options, files: [entry] };
}
