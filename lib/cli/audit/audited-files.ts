import { existsSync, readdirSync, realpathSync, statSync } from 'node:fs';
import { dirname, join, resolve } from 'node:path';
import { projectOf, type Project } from '../load/project';
import { isDeclaration, isInstalled } from '../load/source-file';
import type { Tsconfig } from '../load/tsconfig';
import { CommandError } from '../result';

/** Whether a file holds code of the project's own. */
export function isAudited(file: string): boolean {
  return /\.(?:[cm]?[jt]s|[jt]sx)$/.test(file) && !isDeclaration(file) && !isInstalled(file);
}

/** The code at these paths. The build's output is a copy of the sources, and is left out unless it is named. */
export function filesAt(paths: readonly string[], projects: readonly Project[]): string[] {
  const outDirs = projects.flatMap(({ folder, options: { outDir } }) => (outDir ? resolve(folder, outDir) : []));
  return paths.flatMap((path) => {
    if (!existsSync(path)) throw new CommandError(`${path} does not exist.`);
    const files = walk(resolve(path), new Set(outDirs.filter((outDir) => outDir !== realpathSync(path))));
    if (files.length > 0) return files;
    throw new CommandError(
      `${path} holds no TypeScript or JavaScript outside node_modules, so nothing would be audited.`,
    );
  });
}

/** The code that a tsconfig's `files` and `include` name. */
export function filesOf(entry: string, tsconfig: Tsconfig): string[] {
  const { files = [], include = tsconfig.config.files ? [] : ['.'] } = tsconfig.config;
  const project = projectOf(entry, tsconfig);
  // All of a pattern that comes before the folder with its first wildcard.
  const roots = [...files, ...include].map((pattern) =>
    resolve(dirname(tsconfig.path), pattern.replace(/[^/]*[*?].*/, '')),
  );
  return [...new Set(roots)].flatMap((root) => walk(root, new Set())).filter((file) => project.includes(file));
}

/** Follows links, as the compiler does. `skipped` takes each folder that is visited, since a link may lead back. */
function walk(path: string, skipped: Set<string>): string[] {
  if (!existsSync(path)) return [];
  if (!statSync(path).isDirectory()) return isAudited(path) ? [path] : [];
  const real = realpathSync(path);
  if (isInstalled(path) || skipped.has(real)) return [];
  skipped.add(real);
  const names = readdirSync(path).filter((name) => !name.startsWith('.'));
  return names.flatMap((name) => walk(join(path, name), skipped));
}
