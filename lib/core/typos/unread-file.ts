import { readEnvFile } from '../expand/read-env-file';
import type { Context } from '../resolve/context';
import type { Gap } from './gaps';

/** Many expect ./.env to be read without asking. This says so, once, if it has a variable that is missing. */
export function hintAtUnreadFile(gaps: readonly Gap[], { options, layers }: Context): void {
  const missing = gaps.filter(({ issue }) => issue?.kind === 'missing');
  if (missing.length === 0 || options.env || layers.some(({ files }) => files?.length)) return;
  const names = namesInFile();
  const first = missing.find(({ field }) => field.names.some((name) => names.has(name)));
  first?.issue?.hints?.push(() => './.env sets it, but nothing reads that file. Load with { sources: [envFiles()] }');
}

function namesInFile(): Set<string> {
  try {
    // Opening a named pipe, as 1Password mounts one, would wait for its writer.
    const isFile = process.getBuiltinModule('node:fs').statSync('.env').isFile();
    return new Set(isFile ? readEnvFile('.env').variables.map(({ name }) => name) : []);
  } catch {
    return new Set();
  }
}
