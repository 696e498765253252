import type * as Toml from 'smol-toml' with { 'resolution-mode': 'require' };
import { MAX_DEPTH } from '../data/limits';
import type { Tree } from '../data/tree';
import { formatDecimal } from '../text/format-decimal';
import { SyntaxProblem } from './syntax-problem';

export function parseToml(text: string): Tree {
  // eslint-disable-next-line @typescript-eslint/no-require-imports -- loaded only for a TOML file
  const toml = require('smol-toml') as typeof Toml;
  let table: unknown;
  try {
    table = toml.parse(text, { integersAsBigInt: true, maxDepth: MAX_DEPTH });
  } catch (thrown) {
    // The lines after the first quote the file.
    const [problem = ''] = (thrown as Toml.TomlError).message.split('\n');
    throw new SyntaxProblem(problem.replace('Invalid TOML document: ', ''), (thrown as Toml.TomlError).line);
  }
  return convert(table, 0, lostSpellings(text));
}

/**
 * The parser reads 30 February as 2 March, and +1555 or 0o755 as a plain integer. This maps each
 * value that could come about so to the line that spells it.
 */
function lostSpellings(text: string): Map<string | bigint, number> {
  const lost = new Map<string | bigint, number>();
  text.split('\n').forEach((whole, index) => {
    const line = whole.replace(/"(?:[^"\\]|\\.)*(?:"|$)|'[^']*'|#.*/g, '');
    for (const [written] of line.matchAll(/\b\d{4}-(?:0[1-9]|1[0-2])-(?:29|30|31)/g)) {
      const day = new Date(written).toISOString().slice(0, 10);
      if (day !== written) lost.set(day, index + 1);
    }
    for (const [written] of line.matchAll(
      /(?<![\w:.+-])(?:[+-]?\d[\d_]*|0x[\da-fA-F][\da-fA-F_]*|0o[0-7][0-7_]*|0b[01][01_]*)(?![\w:.-])/g,
    )) {
      const value = BigInt(written.replaceAll('_', ''));
      if (String(value) !== written) lost.set(value, index + 1);
    }
  });
  return lost;
}

function convert(value: unknown, depth: number, lost: ReadonlyMap<string | bigint, number>): Tree {
  if (depth > MAX_DEPTH) throw new SyntaxProblem(`nesting is deeper than ${MAX_DEPTH} levels`);
  if (typeof value === 'string') return { kind: 'string', text: value };
  if (typeof value === 'boolean') return { kind: 'boolean', text: String(value) };
  if (typeof value === 'bigint') return { kind: 'number', text: String(value), respelled: lost.has(value) };
  // The parser gives 1.10 as 1.1, and adds milliseconds to a time.
  if (typeof value === 'number') return { kind: 'number', text: formatDecimal(value), respelled: true };
  if (value instanceof Date) {
    const text = value.toISOString();
    const line = lost.get(text.slice(0, 10));
    if (line) throw new SyntaxProblem('there is no such day', line);
    return { kind: 'string', text, respelled: text.includes(':') };
  }
  if (Array.isArray(value)) return { kind: 'list', items: value.map((item) => convert(item, depth + 1, lost)) };
  return {
    kind: 'map',
    entries: Object.entries(value as object).map(([key, item]) => [key, convert(item, depth + 1, lost)]),
  };
}
