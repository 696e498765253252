import { createRequire } from 'node:module';
import type * as Swc from '@swc/core';
import type * as TypeScript from 'typescript';
import { messageOf } from '../../messages/values';
import { CommandError } from '../result';
import type { Project } from './project';
import type { Compile } from './source-file';
import { typeScript6 } from './typescript-6';
import { typeScript7, type AstModule, type SyncModule } from './typescript-7';
import type { TypeScriptApi } from './typescript-api';
import { withSwc } from './with-swc';
import { withTypeScript } from './with-typescript';

export type Compiler = { readonly api: TypeScriptApi } | { readonly swc: typeof Swc };

/** Version 7.0 has no API that can compile. */
export const USABLE_TYPESCRIPT = 'typescript (5, 6, or 7.1 and newer)';

/**
 * The compiler that the project of `entry` has.
 *
 * @param need What it is needed for, and `otherwise`, the way to do without it. Both are for the refusal.
 */
export function findCompiler(entry: string, need: string, otherwise = ''): Compiler {
  const failures: string[] = [];
  // TypeScript 7 comes after swc, because it refuses code and options that released projects compile with swc.
  const hasFiveOrSix = (optional('typescript', entry, []) as Partial<typeof TypeScript> | undefined)?.createProgram;
  const swc = hasFiveOrSix ? undefined : (optional('@swc/core', entry, failures) as typeof Swc | undefined);
  if (swc) return { swc };
  const api = findTypeScript(entry, failures);
  if (api) return { api };
  throw new CommandError(
    `${need}, and its project has neither ${USABLE_TYPESCRIPT} nor @swc/core.`,
    ...failures,
    `Run "npm install --save-dev typescript@latest"${otherwise}.`,
  );
}

/** @param failures Takes the reason if the package is installed and cannot be loaded. */
export function findTypeScript(entry: string, failures: string[]): TypeScriptApi | undefined {
  const ts = optional('typescript', entry, failures) as Partial<typeof TypeScript> | undefined;
  if (ts?.createProgram) return typeScript6(ts as typeof TypeScript);
  if (!ts || ts.version?.startsWith('7.0.')) return undefined;
  const sync = optional('typescript/sync', entry, failures) as SyncModule | undefined;
  const ast = sync && (optional('typescript/ast', entry, failures) as AstModule | undefined);
  try {
    return ast && typeScript7(sync, ast);
  } catch (thrown) {
    // Its native program is an optional package, which an install may have left out.
    failures.push(`typescript fails to start: ${messageOf(thrown).split('\n', 1).join('')}`);
    return undefined;
  }
}

function optional(name: string, entry: string, failures: string[]): unknown {
  try {
    return createRequire(entry)(name);
  } catch (thrown) {
    const [reason = ''] = messageOf(thrown).split('\n');
    if (!reason.includes(`Cannot find module '${name}'`)) failures.push(`${name} fails to load: ${reason}`);
    return undefined;
  }
}

/** The compiler is loaded when the first file needs it. */
export function compilerOf(project: Project): Compile {
  function open(): Compile {
    const { entry } = project;
    const compiler = findCompiler(entry, `${entry} must be compiled`, ', or name the compiled JavaScript file');
    return 'api' in compiler ? withTypeScript(compiler.api, project) : withSwc(compiler.swc, project);
  }
  let compile: Compile | undefined;
  return (file, format) => (compile ??= open())(file, format);
}
