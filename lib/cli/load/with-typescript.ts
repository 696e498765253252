import { pathToFileURL } from 'node:url';
import type * as TypeScript from 'typescript';
import { needsWholeProgram } from './needs-whole-program';
import type { Project } from './project';
import type { Compile, Format } from './source-file';
import type { Program, TypeScriptApi } from './typescript-api';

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
export function withTypeScript(api: TypeScriptApi, project: Project): Compile {
  const { ts } = api;
  const config = api.readConfig(project);
  const programs = new Map<string, Program>();

  function programFor(file: string, format: Format, whole: boolean, nodeNext = false): Program {
    const key = `${format} ${whole} ${nodeNext}`;
    const known = programs.get(key);
    const source = known?.getSourceFile(file);
    if (known && source && !known.isSourceFileFromExternalLibrary(source)) return known;
    const options = {
      ...optionsFor(api, config.options, format),
      ...(nodeNext && { module: ts.ModuleKind.NodeNext, moduleResolution: ts.ModuleResolutionKind.NodeNext }),
    };
    const program = programOf(api, file, options, whole ? config.fileNames : undefined);
    programs.set(key, program);
    return program;
  }

  return (file, format) => {
    let program = programFor(file, format, false);
    const source = program.getSourceFile(file);
    if (!source) throw new Error(`${file} cannot be read`);
    program.checkSyntax(source);
    // In an ES module, only `nodenext` emits `import a = require()`.
    const nodeNext =
      format === 'module' &&
      source.statements.some(
        (one) => ts.isImportEqualsDeclaration(one) && ts.isExternalModuleReference(one.moduleReference),
      );
    if (nodeNext || needsWholeProgram(ts, program, source)) program = programFor(file, format, true, nodeNext);
    let code = '';
    let map = '';
    for (const [name, text] of program.emit(program.getSourceFile(file) as TypeScript.SourceFile)) {
      if (name.endsWith('.map')) map = text;
      else code = text;
    }
    // The compiler's own map leads to the source from the outDir, where the code is not.
    const fromHere = { ...(JSON.parse(map) as object), sourceRoot: '', sources: [pathToFileURL(file).href] };
    const inline = `data:application/json;base64,${Buffer.from(JSON.stringify(fromHere)).toString('base64')}`;
    return code.replace(/(?<=^\/\/# sourceMappingURL=).*(?![^])/m, inline);
  };
}

/** With `projectFiles`, the project's whole program. Without, a quick one: the file, its imports and the oldest library. */
export function programOf(
  api: TypeScriptApi,
  file: string,
  options: TypeScript.CompilerOptions,
  projectFiles: readonly string[] | undefined,
): Program {
  return projectFiles
    ? api.createProgram([file, ...projectFiles], options)
    : api.createProgram([file], { ...options, lib: ['lib.es5.d.ts'], types: [] });
}

/** We compile for this Node, so what the project's own target and module imply is spelled out. */
export function optionsFor(
  { ts, defaults }: TypeScriptApi,
  own: TypeScript.CompilerOptions,
  format: Format,
): TypeScript.CompilerOptions {
  const { JsxEmit, ModuleKind, ModuleResolutionKind, ScriptTarget } = ts;
  const module = format === 'module' ? ModuleKind.ESNext : ModuleKind.CommonJS;
  const ownModule = own.module ?? ModuleKind.CommonJS;
  const isForNode = ownModule >= ModuleKind.Node16 && ownModule <= ModuleKind.NodeNext;
  const target = own.target ?? (isForNode ? undefined : defaults.target) ?? ScriptTarget.ES2022;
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
