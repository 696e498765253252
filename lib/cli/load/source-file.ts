import { readFileSync, realpathSync, statSync } from 'node:fs';
import { dirname, resolve } from 'node:path';
import type { Format } from './compiler';
import { nearestFile, type CompilerSettings } from './tsconfig';

const OUR_DECORATOR = /^[ \t]*(?:export\s+)?@(?:EnvVar|Config|Default|Enum|Nested|Secret)\(/m;
const ENDINGS = ['', '.ts', '.js', '.json', '/index.ts', '/index.js'];

/** TypeScript, and the project's own JavaScript where it has decorators, which Node cannot parse. */
export function needsCompiling(file: string): boolean {
  if (/\.[cm]?ts$/.test(file)) return true;
  if (!/\.[cm]?js$/.test(file) || /[\\/]node_modules[\\/]/.test(file)) return false;
  return isFile(file) && OUR_DECORATOR.test(readFileSync(file, 'utf8'));
}

/** By Node's rules. Where they leave it open, what only a module can hold decides, as in bundlers' projects. */
export function formatOf(file: string): Format {
  if (/\.[cm][jt]s$/.test(file)) return /\.m.s$/.test(file) ? 'module' : 'commonjs';
  const manifest = nearestFile(file, 'package.json');
  const { type } = JSON.parse(manifest ? readFileSync(manifest, 'utf8').trim() : '{}') as { type?: string };
  if (type !== undefined) return type === 'module' ? 'module' : 'commonjs';
  const code = readFileSync(file, 'utf8').replace(/^\s*(?:\/\/|\/?\*).*/gm, '');
  return /\bimport\.meta\.|^(?:(?:export )?(?:const|let) [^=\n]+= )?await /m.test(code) ? 'module' : 'commonjs';
}

/** The project's own file that an import in a compiled file means. Packages are left to Node. */
export function findSource(specifier: string, parent: string, settings: CompilerSettings): string | undefined {
  const isRelative = /^\.\.?(?:\/|$)/.test(specifier);
  const bases = isRelative ? [resolve(dirname(parent), specifier)] : aliasTargets(specifier, settings);
  const found = bases
    .flatMap((base) => [base.replace(/\.([cm]?)js$/, '.$1ts'), ...ENDINGS.map((ending) => base + ending)])
    .find((path) => !path.endsWith('.d.ts') && isFile(path));
  return found && realpathSync(found);
}

/** As in TypeScript, an exact pattern wins, and then the longest prefix before a `*`. */
function aliasTargets(specifier: string, { paths = {}, baseUrl }: CompilerSettings): string[] {
  const matches = Object.entries(paths).flatMap(([pattern, targets]) => {
    const [prefix = '', suffix] = pattern.split('*');
    if (suffix === undefined) return pattern === specifier ? [{ rank: Number.MAX_SAFE_INTEGER, targets }] : [];
    const rest = specifier.slice(prefix.length);
    if (!specifier.startsWith(prefix) || !rest.endsWith(suffix)) return [];
    const star = rest.slice(0, rest.length - suffix.length);
    return [{ rank: prefix.length, targets: targets.map((target) => target.replace('*', () => star)) }];
  });
  const [best] = matches.sort((a, b) => b.rank - a.rank);
  return [...(best?.targets ?? []), ...(baseUrl ? [resolve(baseUrl, specifier)] : [])];
}

function isFile(path: string): boolean {
  try {
    return statSync(path).isFile();
  } catch {
    return false;
  }
}
