import { mkdirSync, symlinkSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { folder, ROOT } from '../support/folder';

/** A new folder with these files, in which only these of our packages are installed. */
export function withPackages(names: string[], files: Record<string, string>) {
  const path = folder(files);
  for (const name of names) {
    mkdirSync(dirname(join(path, 'node_modules', name)), { recursive: true });
    symlinkSync(join(ROOT, 'node_modules', name), join(path, 'node_modules', name));
  }
  return path;
}
