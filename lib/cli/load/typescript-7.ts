import { join } from 'node:path';
import type * as TypeScript from 'typescript';
import { impliedConfig, syntaxError, type Names, type TypeScriptApi } from './typescript-api';

// envclass is built with TypeScript 6, so these types are written here. compat/command/run holds them to the real ones.

/** The module `typescript/sync`. It also has the enums of the type checker and of the compiler's options. */
export interface SyncModule {
  readonly API: new () => Client;
}

/** The module `typescript/ast`. It has the other names, but for two that it spells differently and two that it lacks. */
export interface AstModule {
  readonly isParameterDeclaration: Names['isParameter'];
  readonly isStringLiteralLikeNode: Names['isStringLiteralLike'];
}

type Config = ReturnType<TypeScriptApi['readConfig']>;

interface Client {
  parseConfigFile(file: string): Config;
  parseJsonConfigFileContent(json: object, place: { configFileName: string }): Config;
  createSourceFile(file: string, text: string): { sourceFile: TypeScript.SourceFile; dispose(): void };
  transpileModule(text: string, options: { fileName: string; reportDiagnostics: true }): { diagnostics?: Diagnostic[] };
  createProgram(files: readonly string[], options: TypeScript.CompilerOptions): NativeProgram;
}

interface NativeProgram extends Pick<TypeScript.Program, 'getSourceFile' | 'isSourceFileFromExternalLibrary'> {
  getProject(): { checker: TypeScript.TypeChecker };
  getSyntacticDiagnostics(file: string): Diagnostic[];
  getJavaScriptEmit(files: string[]): { outputFiles: Map<string, { text: string }> };
}

interface Diagnostic {
  readonly text: string;
  readonly startPosition?: TypeScript.LineAndCharacter;
}

interface NativeType {
  isUnionType(): boolean;
  getTypes(): TypeScript.Type[];
}

interface NodeHandle {
  resolve(project: object): TypeScript.Declaration | undefined;
}

/** TypeScript 7.1 or newer. Its client starts the compiler as a child process, which ends with this one. */
export function typeScript7(sync: SyncModule, ast: AstModule): TypeScriptApi {
  const client = new sync.API();
  const missing: Partial<Names> = {
    isParameter: ast.isParameterDeclaration,
    isStringLiteralLike: ast.isStringLiteralLikeNode,
    forEachChild: (node, visit) => node.forEachChild(visit),
    getDecorators(node) {
      const decorators = node.modifiers?.filter(ts.isDecorator);
      return decorators?.length ? decorators : undefined;
    },
  };
  const ts = { ...sync, ...ast, ...missing } as Names;

  function throwFirst(file: string, diagnostics: readonly Diagnostic[] = []): void {
    for (const { startPosition, text } of diagnostics) if (startPosition) throw syntaxError(file, startPosition, text);
  }

  return {
    ts,
    defaults: { target: ts.ScriptTarget.ESNext, strict: true },
    readConfig: (project) =>
      project.tsconfig
        ? client.parseConfigFile(project.tsconfig)
        : client.parseJsonConfigFileContent(impliedConfig(project), {
            configFileName: join(project.folder, 'tsconfig.json'),
          }),
    parse(file, text) {
      // A parsed file does not list its mistakes.
      throwFirst(file, client.transpileModule(text, { fileName: file, reportDiagnostics: true }).diagnostics);
      const parsed = client.createSourceFile(file, text);
      // This frees the compiler's copy. The tree has been sent whole.
      parsed.dispose();
      return parsed.sourceFile;
    },
    createProgram(files, options) {
      const program = client.createProgram(files, options);
      const project = program.getProject();
      return {
        getSourceFile: (file) => program.getSourceFile(file),
        getTypeChecker: () => project.checker,
        isSourceFileFromExternalLibrary: (source) => program.isSourceFileFromExternalLibrary(source),
        checkSyntax: ({ fileName }) => throwFirst(fileName, program.getSyntacticDiagnostics(fileName)),
        emit: ({ fileName }) =>
          new Map([...program.getJavaScriptEmit([fileName]).outputFiles].map(([name, { text }]) => [name, text])),
        membersOf(type) {
          const native = type as unknown as NativeType;
          return native.isUnionType() ? native.getTypes() : [type];
        },
        declarationOf: (symbol) => (symbol.valueDeclaration as NodeHandle | undefined)?.resolve(project),
      };
    },
  };
}
