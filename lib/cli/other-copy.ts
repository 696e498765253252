import { existsSync, realpathSync } from 'node:fs';
import { createRequire } from 'node:module';
import { dirname, join } from 'node:path';
import { CommandError } from './result';

/**
 * The command of the envclass that a file imports, unless that is this one. Only the copy that
 * made a class's readers can load it, so a global or `npx` install must step aside.
 */
export function otherCopy(file: string, script: string): string | undefined {
  let folder: string;
  try {
    folder = dirname(createRequire(file).resolve('envclass/package.json'));
  } catch {
    return undefined;
  }
  const theirs = join(folder, 'dist/cli.js');
  if (!existsSync(theirs)) {
    throw new CommandError(`${file} imports the envclass in ${folder}, which has no command. Reinstall it.`);
  }
  return realpathSync(theirs) === realpathSync(script) ? undefined : theirs;
}
