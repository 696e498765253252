import { cpSync, mkdirSync, readdirSync, readFileSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { folder, ROOT } from './folder';

/** A user's project: these files, the built package in node_modules, and our own dependencies beside it. */
export function project(files: Record<string, string> = {}) {
  const path = folder(files);
  const modules = join(path, 'node_modules');
  mkdirSync(join(modules, '.bin'), { recursive: true });
  for (const name of readdirSync(join(ROOT, 'node_modules')).filter((name) => !name.startsWith('.'))) {
    symlinkSync(join(ROOT, 'node_modules', name), join(modules, name));
  }
  for (const name of ['package.json', 'dist'])
    cpSync(join(ROOT, name), join(modules, 'envclass', name), { recursive: true });
  const { bin = {} } = JSON.parse(readFileSync(join(ROOT, 'package.json'), 'utf8'));
  for (const [name, file] of Object.entries<string>(bin))
    symlinkSync(join(modules, 'envclass', file), join(modules, '.bin', name));
  return path;
}
