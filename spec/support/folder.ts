import { mkdirSync, mkdtempSync, realpathSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';

export const ROOT = join(__dirname, '../..');

const folders: string[] = [];

afterAll(() => {
  process.chdir(ROOT);
  for (const path of folders) rmSync(path, { recursive: true, force: true });
});

/** A new folder with these files. It is removed after the spec file has run. */
export function folder(files: Record<string, string | Uint8Array> = {}) {
  const path = realpathSync(mkdtempSync(join(tmpdir(), 'envclass-')));
  folders.push(path);
  for (const [name, content] of Object.entries(files)) {
    mkdirSync(dirname(join(path, name)), { recursive: true });
    writeFileSync(join(path, name), content);
  }
  return path;
}

/** Like `folder`, and works in it, so that origins are short: `.env:1`. */
export function inFolder(files: Record<string, string | Uint8Array> = {}) {
  const path = folder(files);
  process.chdir(path);
  return path;
}
