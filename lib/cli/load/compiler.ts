import { createRequire } from 'node:module';
import type * as Swc from '@swc/core';
import type * as TypeScript from 'typescript';
import { messageOf } from '../../messages/values';
import { CommandError } from '../result';
import type { Project } from './project';
import type { Compile } from './source-file';
import { withSwc } from './with-swc';
import { withTypeScript } from './with-typescript';

export type Compiler = { readonly ts: typeof TypeScript } | { readonly swc: typeof Swc };

/**
 * The compiler that the project of `entry` has.
 *
 * @param need What it is needed for, and `otherwise`, the way to do without it. Both are for the refusal.
 */
export function findCompiler(entry: string, need: string, otherwise = ''): Compiler {
  const require = createRequire(entry);
  const failures: string[] = [];
  function optional(name: string): unknown {
    try {
      return require(name);
    } catch (thrown) {
      const [reason = ''] = messageOf(thrown).split('\n');
      if (!reason.includes(`Cannot find module '${name}'`)) failures.push(`${name} fails to load: ${reason}`);
      return undefined;
    }
  }
  const ts = optional('typescript') as Partial<typeof TypeScript> | undefined;
  // TypeScript 7 is a native program, without this API.
  if (ts?.createProgram) return { ts: ts as typeof TypeScript };
  const swc = optional('@swc/core') as typeof Swc | undefined;
  if (swc) return { swc };
  throw new CommandError(
    `${need}, and its project has neither typescript (up to version 6) nor @swc/core.`,
    ...failures,
    `Run "npm install --save-dev @swc/core"${otherwise}.`,
  );
}

/** The compiler is loaded when the first file needs it. */
export function compilerOf(project: Project): Compile {
  function open(): Compile {
    const { entry } = project;
    const compiler = findCompiler(entry, `${entry} must be compiled`, ', or name the compiled JavaScript file');
    return 'ts' in compiler ? withTypeScript(compiler.ts, project) : withSwc(compiler.swc, project);
  }
  let compile: Compile | undefined;
  return (file, format) => (compile ??= open())(file, format);
}
