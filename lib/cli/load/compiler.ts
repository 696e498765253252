import { readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { stripVTControlCharacters } from 'node:util';
import type * as Swc from '@swc/core';
import type * as TypeScript from 'typescript';
import { messageOf } from '../../text/message-of';
import { CommandError } from '../result';
import type { CompilerSettings } from './tsconfig';

export type Format = 'commonjs' | 'module';

/** Gives JavaScript with an inline source map. It throws for wrong syntax, and not for wrong types. */
export type Compile = (file: string, format: Format) => string;

/** The compiler that the project of `entry` has. */
export function findCompiler(entry: string, settings: CompilerSettings): Compile {
  const ts = optional(entry, 'typescript') as Partial<typeof TypeScript> | undefined;
  // TypeScript 7 is a native program, without this API.
  if (ts?.createProgram) return withTypeScript(ts as typeof TypeScript, settings);
  const swc = optional(entry, '@swc/core') as typeof Swc | undefined;
  if (swc) return withSwc(swc, settings);
  throw new CommandError(
    `${entry} must be compiled, and its project has neither typescript (up to version 6) nor @swc/core.`,
    'Run "npm install --save-dev @swc/core", or name the compiled JavaScript file.',
  );
}

function optional(entry: string, name: string): unknown {
  try {
    return createRequire(entry)(name);
  } catch {
    return undefined;
  }
}

/** A whole program, because one file alone cannot tell the `design:type` of an imported alias or enum. */
function withTypeScript(ts: typeof TypeScript, settings: CompilerSettings): Compile {
  const programs = new Map<Format, TypeScript.Program>();

  function programFor(file: string, format: Format): TypeScript.Program {
    const known = programs.get(format);
    const source = known?.getSourceFile(file);
    if (known && source && !known.isSourceFileFromExternalLibrary(source)) return known;
    const { options } = ts.convertCompilerOptionsFromJson(
      {
        ...settings,
        target: 'es2022',
        module: format === 'module' ? 'esnext' : 'commonjs',
        moduleResolution: 'bundler',
        lib: ['es5'],
        types: [],
        allowJs: true,
        noCheck: true,
        inlineSourceMap: true,
      },
      '/',
    );
    // Nothing is written, so a JavaScript file may be emitted under its own name. An outDir would skew the source map.
    const program = ts.createProgram([file], { ...options, suppressOutputPathCheck: true });
    programs.set(format, program);
    return program;
  }

  return (file, format) => {
    const program = programFor(file, format);
    const source = program.getSourceFile(file);
    const [mistake] = program.getSyntacticDiagnostics(source);
    if (mistake) {
      const { line, character } = mistake.file.getLineAndCharacterOfPosition(mistake.start);
      const reason = ts.flattenDiagnosticMessageText(mistake.messageText, ' ');
      throw new SyntaxError(`${file}:${line + 1}:${character + 1}: ${reason}`);
    }
    let code = '';
    program.emit(source, (_name, text) => (code = text));
    return code;
  };
}

function withSwc(swc: typeof Swc, settings: CompilerSettings): Compile {
  const { experimentalDecorators = false, emitDecoratorMetadata = false, useDefineForClassFields = true } = settings;
  return (file, format) => {
    try {
      return swc.transformSync(readFileSync(file, 'utf8'), {
        filename: file,
        swcrc: false,
        sourceMaps: 'inline',
        module: { type: format === 'module' ? 'es6' : 'commonjs' },
        jsc: {
          target: 'es2022',
          keepClassNames: true,
          parser: { syntax: 'typescript', decorators: true },
          experimental: { keepImportAttributes: true },
          transform: experimentalDecorators
            ? { legacyDecorator: true, decoratorMetadata: emitDecoratorMetadata, useDefineForClassFields }
            : { decoratorVersion: '2022-03' },
        },
      }).code;
    } catch (thrown) {
      // swc's own message quotes the lines around the mistake, which may hold a secret's default.
      const report = stripVTControlCharacters(messageOf(thrown));
      const [, reason = 'swc cannot compile it', place = ''] = /[x×] (.+)\n.*?(:\d+):\d+\]/.exec(report) ?? [];
      // eslint-disable-next-line preserve-caught-error -- the cause holds those lines
      throw new SyntaxError(`${file}${place}: ${reason}`);
    }
  };
}
