import { createFilesMatcher, parseTsconfig, type TsConfigResult } from 'get-tsconfig';
import { existsSync, readFileSync, realpathSync, statSync } from 'node:fs';
import { dirname, join, resolve } from 'node:path';
import { messageOf } from '../../messages/values';
import { CommandError } from '../result';

export type Tsconfig = TsConfigResult;

const COMMENT = /("(?:[^"\\]|\\.)*")|\/\/.*|\/\*[^]*?\*\//g;
const TRAILING_COMMA = /("(?:[^"\\]|\\.)*")|,(?=\s*[\]}])/g;

/**
 * The tsconfig that is named, or else the nearest to a file, and then all that it refers to. They are
 * not read by TypeScript, because a project that compiles with swc may have no TypeScript. Each is read only
 * when it is asked for, so a broken one that the caller does not need does no harm.
 */
export function* findTsconfigs(file: string, named = nearestFile(file, 'tsconfig.json')): Generator<Tsconfig> {
  const found = new Set<string>();
  function* from(given: string): Generator<Tsconfig, void> {
    if (!existsSync(given)) throw new CommandError(`${given} does not exist.`);
    if (statSync(given).isDirectory()) return yield* from(join(given, 'tsconfig.json'));
    const path = realpathSync(given);
    if (found.has(path)) return;
    found.add(path);
    const config = read(path);
    yield { path, config };
    // An image often holds one package of a workspace, without those that it refers to.
    const references = (config.references ?? []).map((reference) => resolve(dirname(path), reference.path));
    for (const reference of references.filter((one) => existsSync(one))) yield* from(reference);
  }
  if (named !== undefined) yield* from(resolve(named));
}

/** Whether `files`, or `include` less `exclude`, names a file. */
export function fileMatcher(tsconfig: Tsconfig): (file: string) => boolean {
  // Left to find out whether case matters, the library may write a file.
  const match = createFilesMatcher(tsconfig, !['darwin', 'win32'].includes(process.platform));
  return (file) => match(file) !== undefined;
}

export function nearestFile(from: string, name: string): string | undefined {
  const folder = dirname(from);
  if (folder === from) return undefined;
  return existsSync(join(folder, name)) ? join(folder, name) : nearestFile(folder, name);
}

function read(path: string): Tsconfig['config'] {
  try {
    // The library takes what it can from a broken file, and a lost setting would change what the class loads.
    JSON.parse(readFileSync(path, 'utf8').replace(COMMENT, '$1').replace(TRAILING_COMMA, '$1').trim() || '{}');
    return parseTsconfig(path);
  } catch (thrown) {
    throw new CommandError(
      thrown instanceof SyntaxError ? `${path} is not valid JSON.` : `${path} cannot be used: ${messageOf(thrown)}`,
    );
  }
}
