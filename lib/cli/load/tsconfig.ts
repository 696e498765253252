import { existsSync, readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { dirname, join, resolve } from 'node:path';
import { CommandError } from '../result';

/** The compiler options that change what a class does at run time. Paths in them are absolute. */
export interface CompilerSettings {
  readonly experimentalDecorators?: boolean;
  readonly emitDecoratorMetadata?: boolean;
  readonly useDefineForClassFields?: boolean;
  readonly esModuleInterop?: boolean;
  readonly strict?: boolean;
  readonly strictNullChecks?: boolean;
  readonly baseUrl?: string;
  readonly paths?: Readonly<Record<string, string[]>>;
}

interface Options extends CompilerSettings {
  readonly target?: string;
  readonly module?: string;
  /** The folder of the file that set `paths`. */
  readonly pathsFolder?: string;
}

/** class-validator's decorators work only under these, and ours work under any. */
const WITHOUT_TSCONFIG: Options = { experimentalDecorators: true, emitDecoratorMetadata: true, esModuleInterop: true };
const COMMENT = /("(?:[^"\\]|\\.)*")|\/\/.*|\/\*[^]*?\*\//g;
const TRAILING_COMMA = /("(?:[^"\\]|\\.)*")|,(?=\s*[\]}])/g;

/** It is read here, not by TypeScript, because a project that compiles with swc may have no TypeScript. */
export function compilerSettings(file: string, tsconfig = nearestFile(file, 'tsconfig.json')): CompilerSettings {
  if (tsconfig === undefined) return WITHOUT_TSCONFIG;
  const path = resolve(tsconfig);
  const options = readOptions(path, []);
  const {
    experimentalDecorators,
    emitDecoratorMetadata,
    strict,
    strictNullChecks,
    baseUrl,
    pathsFolder = '',
  } = options;
  const format = options.module ?? '';
  const target = options.target ?? (/^node/i.test(format) ? 'esnext' : undefined);
  const paths = Object.entries(options.paths ?? {}).map(([pattern, targets]): [string, string[]] => [
    pattern,
    targets.map((one) => resolve(baseUrl ?? pathsFolder, one)),
  ]);
  const settings = {
    experimentalDecorators,
    emitDecoratorMetadata,
    strict,
    strictNullChecks,
    baseUrl,
    paths: paths.length > 0 ? Object.fromEntries(paths) : undefined,
    // We compile for this Node, so what the project's own target and module imply is spelled out.
    useDefineForClassFields:
      options.useDefineForClassFields ?? (target && /^es(?:next|202[2-9]|20[3-9]\d)$/i.test(target)),
    esModuleInterop: options.esModuleInterop ?? (/^(?:node|es|preserve)/i.test(format) || undefined),
  };
  return Object.fromEntries(Object.entries(settings).filter(([, value]) => value !== undefined));
}

export function nearestFile(from: string, name: string): string | undefined {
  const folder = dirname(from);
  if (folder === from) return undefined;
  return existsSync(join(folder, name)) ? join(folder, name) : nearestFile(folder, name);
}

/** @param children The files that led here through `extends`, the project's own first. */
function readOptions(path: string, children: readonly string[]): Options {
  if (children.includes(path)) throw new CommandError(`${path} extends itself.`);
  const { extends: parents = [], compilerOptions: own = {} } = readJsonc(path, dirname(children[0] ?? path));
  const inherited = [parents].flat().map((parent) => readOptions(findParent(parent, path), [...children, path]));
  return Object.assign(
    {},
    ...inherited,
    own,
    own.baseUrl && { baseUrl: resolve(dirname(path), own.baseUrl) },
    own.paths && { pathsFolder: dirname(path) },
  ) as Options;
}

function readJsonc(path: string, configDir: string): { extends?: string | string[]; compilerOptions?: Options } {
  if (!existsSync(path)) throw new CommandError(`${path} does not exist.`);
  const json = readFileSync(path, 'utf8').replace(COMMENT, '$1').replace(TRAILING_COMMA, '$1').trim();
  try {
    return JSON.parse(json || '{}', (_key, value: unknown) =>
      typeof value === 'string' ? value.replace('${configDir}', () => configDir) : (value ?? undefined),
    ) as object;
  } catch {
    throw new CommandError(`${path} is not valid JSON.`);
  }
}

function findParent(name: string, child: string): string {
  for (const candidate of [name, `${name}.json`, `${name}/tsconfig.json`]) {
    try {
      const path = createRequire(child).resolve(candidate);
      if (path.endsWith('.json')) return path;
    } catch {
      continue;
    }
  }
  throw new CommandError(`${child} extends ${name}, which cannot be found.`);
}
