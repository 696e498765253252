import { join } from 'node:path';
import type * as TypeScript from 'typescript';
import { impliedConfig, syntaxError, type TypeScriptApi } from './typescript-api';

/** TypeScript 5 or 6. */
export function typeScript6(ts: typeof TypeScript): TypeScriptApi {
  function throwFirst([mistake]: readonly TypeScript.DiagnosticWithLocation[]): void {
    if (!mistake) return;
    const { file, start, messageText } = mistake;
    const reason = ts.flattenDiagnosticMessageText(messageText, ' ');
    throw syntaxError(file.fileName, file.getLineAndCharacterOfPosition(start), reason);
  }

  return {
    ts,
    defaults: { target: ts.getDefaultCompilerOptions().target, strict: parseInt(ts.version) >= 6 },
    readConfig(project) {
      const { tsconfig, folder } = project;
      const json: unknown = tsconfig
        ? ts.readConfigFile(tsconfig, (path) => ts.sys.readFile(path)).config
        : impliedConfig(project);
      return ts.parseJsonConfigFileContent(json, ts.sys, folder, undefined, tsconfig ?? join(folder, 'tsconfig.json'));
    },
    parse(file, text) {
      const source = ts.createSourceFile(file, text, ts.ScriptTarget.Latest, true);
      // The public way to these is a program, which costs far more than the parse.
      throwFirst((source as unknown as { parseDiagnostics: TypeScript.DiagnosticWithLocation[] }).parseDiagnostics);
      return source;
    },
    createProgram(files, options) {
      const program = ts.createProgram(files, options);
      return {
        getSourceFile: (file) => program.getSourceFile(file),
        getTypeChecker: () => program.getTypeChecker(),
        isSourceFileFromExternalLibrary: (source) => program.isSourceFileFromExternalLibrary(source),
        checkSyntax: (source) => throwFirst(program.getSyntacticDiagnostics(source)),
        emit(source) {
          const output = new Map<string, string>();
          program.emit(source, (name, text) => output.set(name, text));
          return output;
        },
        membersOf: (type) => (type.isUnion() ? type.types : [type]),
        declarationOf: (symbol) => symbol.valueDeclaration,
      };
    },
  };
}
