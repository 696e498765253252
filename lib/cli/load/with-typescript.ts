import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import type * as TypeScript from 'typescript';
import { needsWholeProgram } from './needs-whole-program';
import type { Project } from './project';
import type { Compile, Format } from './source-file';

/** In place of the project's own: one file of JavaScript for each source, which runs by itself. */
const OUTPUT: TypeScript.CompilerOptions = {
  allowJs: true,
  composite: false,
  declaration: false,
  declarationMap: false,
  emitBOM: false,
  emitDeclarationOnly: false,
  importHelpers: false,
  inlineSourceMap: false,
  inlineSources: false,
  noCheck: true,
  noEmit: false,
  noEmitHelpers: false,
  noEmitOnError: false,
  outFile: '',
  rewriteRelativeImportExtensions: false,
  sourceMap: true,
  // Nothing is written, so a JavaScript file may be emitted under its own name.
  suppressOutputPathCheck: true,
};

/**
 * A program, because one file alone cannot tell the `design:type` of an imported alias, nor which imports
 * are types. The project's whole program takes seconds to read, so one of the file's imports is tried first.
 */
export function withTypeScript(ts: typeof TypeScript, project: Project): Compile {
  const { options: own, fileNames } = readConfig(ts, project);
  const programs = new Map<string, TypeScript.Program>();

  function programFor(file: string, format: Format, whole: boolean, nodeNext = false): TypeScript.Program {
    const key = `${format} ${whole} ${nodeNext}`;
    const known = programs.get(key);
    const source = known?.getSourceFile(file);
    if (known && source && !known.isSourceFileFromExternalLibrary(source)) return known;
    const options = {
      ...optionsFor(ts, own, format),
      ...(nodeNext && { module: ts.ModuleKind.NodeNext, moduleResolution: ts.ModuleResolutionKind.NodeNext }),
    };
    const program = whole
      ? ts.createProgram([file, ...fileNames], options)
      : ts.createProgram([file], { ...options, lib: ['lib.es5.d.ts'], types: [] });
    programs.set(key, program);
    return program;
  }

  return (file, format) => {
    let program = programFor(file, format, false);
    const source = program.getSourceFile(file);
    if (!source) throw new Error(`${file} cannot be read`);
    const [mistake] = program.getSyntacticDiagnostics(source);
    if (mistake) throw syntaxError(ts, mistake);
    // In an ES module, only `nodenext` emits `import a = require()`.
    const nodeNext =
      format === 'module' &&
      source.statements.some(
        (one) => ts.isImportEqualsDeclaration(one) && ts.isExternalModuleReference(one.moduleReference),
      );
    if (nodeNext || needsWholeProgram(ts, program, source)) program = programFor(file, format, true, nodeNext);
    let code = '';
    let map = '';
    program.emit(program.getSourceFile(file), (name, text) => (name.endsWith('.map') ? (map = text) : (code = text)));
    // The compiler's own map leads to the source from the outDir, where the code is not.
    const fromHere = { ...(JSON.parse(map) as object), sourceRoot: '', sources: [pathToFileURL(file).href] };
    const inline = `data:application/json;base64,${Buffer.from(JSON.stringify(fromHere)).toString('base64')}`;
    return code.replace(/(?<=^\/\/# sourceMappingURL=).*(?![^])/m, inline);
  };
}

/** It names the place, and does not quote the line, which may hold a secret's default. */
export function syntaxError(ts: typeof TypeScript, mistake: TypeScript.DiagnosticWithLocation): SyntaxError {
  const { line, character } = mistake.file.getLineAndCharacterOfPosition(mistake.start);
  const reason = ts.flattenDiagnosticMessageText(mistake.messageText, ' ');
  return new SyntaxError(`${mistake.file.fileName}:${line + 1}:${character + 1}: ${reason}`);
}

function readConfig(
  ts: typeof TypeScript,
  { entry, tsconfig, folder, options }: Project,
): TypeScript.ParsedCommandLine {
  const json: unknown = tsconfig
    ? ts.readConfigFile(tsconfig, (path) => ts.sys.readFile(path)).config
    : { compilerOptions: options, files: [entry] };
  return ts.parseJsonConfigFileContent(json, ts.sys, folder, undefined, tsconfig ?? join(folder, 'tsconfig.json'));
}

/** We compile for this Node, so what the project's own target and module imply is spelled out. */
function optionsFor(
  ts: typeof TypeScript,
  own: TypeScript.CompilerOptions,
  format: Format,
): TypeScript.CompilerOptions {
  const { JsxEmit, ModuleKind, ModuleResolutionKind, ScriptTarget } = ts;
  const module = format === 'module' ? ModuleKind.ESNext : ModuleKind.CommonJS;
  const ownModule = own.module ?? ModuleKind.CommonJS;
  const isForNode = ownModule >= ModuleKind.Node16 && ownModule <= ModuleKind.NodeNext;
  const target = own.target ?? (isForNode ? undefined : ts.getDefaultCompilerOptions().target) ?? ScriptTarget.ES2022;
  const keepsResolution = own.module === module && (module === ModuleKind.CommonJS || own.moduleResolution);
  return {
    useDefineForClassFields: target >= ScriptTarget.ES2022,
    ...(ownModule >= ModuleKind.ES2015 && { esModuleInterop: true }),
    ...own,
    ...OUTPUT,
    ...(!keepsResolution && { moduleResolution: ModuleResolutionKind.Bundler }),
    ...(isForNode && { customConditions: ['node', ...(own.customConditions ?? [])] }),
    ...(own.jsx !== JsxEmit.React && { jsx: JsxEmit.ReactJSX }),
    module,
    target: ScriptTarget.ES2022,
  };
}
