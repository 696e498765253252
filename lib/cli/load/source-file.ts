import { readFileSync, realpathSync, statSync } from 'node:fs';
import { dirname, join, relative, resolve, sep } from 'node:path';
import { resolveExports, resolveImports, type PathConditions, type PathConditionsMap } from 'resolve-pkg-maps';
import { CommandError } from '../result';
import type { Project } from './project';
import { nearestFile } from './tsconfig';

export type Format = 'commonjs' | 'module';

interface Manifest {
  readonly folder: string;
  readonly name?: string;
  readonly type?: string;
  readonly imports?: PathConditionsMap;
  readonly exports?: PathConditions;
}

const OUR_DECORATOR = /^[ \t]*(?:export\s+)?@(?:EnvVar|Config|Default|Enum|Nested|Secret)\(/m;
const ENDINGS = ['', '.ts', '.tsx', '.js', '.json', '/index.ts', '/index.tsx', '/index.js'];

/** TypeScript, the JavaScript that `allowJs` takes in, and the project's own JavaScript where it has decorators. */
export function needsCompiling(file: string, project?: Project): boolean {
  if (/\.(?:[cm]?ts|tsx)$/.test(file)) return true;
  if (!/\.[cm]?js$/.test(file) || isInstalled(file) || !isFile(file)) return false;
  return project?.includes(file) === true || OUR_DECORATOR.test(readFileSync(file, 'utf8'));
}

export function isInstalled(path: string): boolean {
  return /[\\/]node_modules(?:[\\/]|$)/.test(path);
}

/** By Node's rules. Where they leave it open, what only a module can hold decides, as in bundlers' projects. */
export function formatOf(file: string): Format {
  if (/\.[cm][jt]s$/.test(file)) return /\.m.s$/.test(file) ? 'module' : 'commonjs';
  const { type } = manifestOf(file);
  if (type !== undefined) return type === 'module' ? 'module' : 'commonjs';
  const code = readFileSync(file, 'utf8').replace(/^[ \t]*(?:\/\/|\/?\*).*/gm, '');
  return /\bimport\.meta\.|^(?:(?:export )?(?:const|let) [^=\n]+= )?await /m.test(code) ? 'module' : 'commonjs';
}

/** The project's own file that an import in a compiled file means. Other packages are left to Node. */
export function findSource(specifier: string, parent: string, project: Project): string | undefined {
  if (/^\.\.?(?:\/|$)/.test(specifier)) {
    // `.`, `..` and `./db/` mean the folder, even beside a db.ts.
    const base = resolve(dirname(parent), specifier);
    return firstFile([/(?:^|\/)\.{0,2}$/.test(specifier) ? join(base, 'index') : base]);
  }
  return firstFile(project.aliases(specifier)) ?? firstFile(packageTargets(specifier, parent, project));
}

/** What package.json maps a `#name`, or the package's own name, to. A file of the build stands for its source. */
function packageTargets(specifier: string, parent: string, project: Project): string[] {
  const { folder, name, imports, exports } = manifestOf(parent);
  const isOwnName = name !== undefined && `${specifier}/`.startsWith(`${name}/`);
  if (!isOwnName && !specifier.startsWith('#')) return [];
  const kind = formatOf(parent) === 'module' ? 'import' : 'require';
  const conditions = ['node', kind, ...(project.options.customConditions ?? [])];
  let targets: string[];
  try {
    targets = isOwnName
      ? resolveExports(exports ?? {}, specifier.slice(name.length + 1), conditions)
      : resolveImports(imports ?? {}, specifier, conditions);
  } catch {
    // Node meets the same mistake next, and words it.
    return [];
  }
  const files = targets.filter((target) => target.startsWith('./')).map((target) => join(folder, target));
  return files.flatMap((file) => [...sourcesOf(file, project), file]);
}

/** With no `rootDir`, the sources' root may be any folder from the tsconfig's down to the entry's, as tsc guesses. */
function sourcesOf(built: string, { entry, folder, options: { outDir, rootDir } }: Project): string[] {
  const inner = outDir === undefined ? undefined : relative(resolve(folder, outDir), built);
  if (inner === undefined || inner.split(sep)[0] === '..') return [];
  if (rootDir !== undefined) return [resolve(folder, rootDir, inner)];
  const steps = relative(folder, entry).split(sep);
  return steps.map((_, depth) => join(folder, ...steps.slice(0, depth), inner));
}

function firstFile(bases: readonly string[]): string | undefined {
  const found = bases
    .flatMap((base) => [
      base.replace(/\.([cm]?)js$/, '.$1ts'),
      base.replace(/\.jsx?$/, '.tsx'),
      ...ENDINGS.map((ending) => base + ending),
    ])
    .find((path) => !isDeclaration(path) && isFile(path));
  return found && realpathSync(found);
}

export function isDeclaration(file: string): boolean {
  return /\.d\.[cm]?ts$/.test(file);
}

const manifests = new Map<string, Manifest>();

function manifestOf(file: string): Manifest {
  let manifest = manifests.get(dirname(file));
  if (manifest) return manifest;
  const path = nearestFile(file, 'package.json');
  try {
    manifest = {
      ...(path && (JSON.parse(readFileSync(path, 'utf8').trim()) as object)),
      folder: dirname(path ?? file),
    };
  } catch {
    throw new CommandError(`${path} is not valid JSON.`);
  }
  manifests.set(dirname(file), manifest);
  return manifest;
}

function isFile(path: string): boolean {
  try {
    return statSync(path, { throwIfNoEntry: false })?.isFile() === true;
  } catch {
    return false;
  }
}

/** Gives JavaScript with an inline source map. It throws for wrong syntax, and not for wrong types. */
export type Compile = (file: string, format: Format) => string;
