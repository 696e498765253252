import { existsSync, realpathSync, statSync } from 'node:fs';
import { CommandError } from '../result';

/** Parts `FILE#ExportName`, and finds the file. A `#` in the name of a file that exists is a part of it. */
export function splitTarget(target: string): { file: string; path: string; exportName: string | undefined } {
  const [, file = target, exportName] = (existsSync(target) ? null : /^(.+)#([^#/\\]+)$/s.exec(target)) ?? [];
  if (!existsSync(file)) throw new CommandError(`${file} does not exist.`);
  if (!/\.[cm]?[jt]s$/.test(file) || !statSync(file).isFile()) {
    const hint = /\.env\b/.test(file) ? ' A .env file goes after -e.' : '';
    throw new CommandError(
      `${file} is not a TypeScript or JavaScript file.`,
      `Name the file that exports the config class.${hint}`,
    );
  }
  return { file, path: realpathSync(file), exportName };
}
