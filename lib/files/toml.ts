import type * as Toml from 'smol-toml' with { 'resolution-mode': 'require' };
import { formatDecimal, MAX_DEPTH, type Tree } from '../internal';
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
  return convert(table, 0, rolledDays(text));
}

/** The parser reads 30 February as 2 March. This maps each day that could come about so to where it is written. */
function rolledDays(text: string): Map<string, number> {
  const days = new Map<string, number>();
  text.split('\n').forEach((line, index) => {
    for (const [written] of line.matchAll(/(?<!["'\d])\d{4}-(?:0[1-9]|1[0-2])-(?:29|30|31)/g)) {
      const day = new Date(written).toISOString().slice(0, 10);
      if (day !== written) days.set(day, index + 1);
    }
  });
  return days;
}

function convert(value: unknown, depth: number, rolled: ReadonlyMap<string, number>): Tree {
  if (depth > MAX_DEPTH) throw new SyntaxProblem(`nesting is deeper than ${MAX_DEPTH} levels`);
  if (typeof value === 'string') return { kind: 'string', text: value };
  if (typeof value === 'boolean') return { kind: 'boolean', text: String(value) };
  if (typeof value === 'bigint') return { kind: 'number', text: String(value) };
  // The parser gives 1.10 as 1.1, and adds milliseconds to a time.
  if (typeof value === 'number') return { kind: 'number', text: formatDecimal(value), respelled: true };
  if (value instanceof Date) {
    const text = value.toISOString();
    const line = rolled.get(text.slice(0, 10));
    if (line) throw new SyntaxProblem('there is no such day', line);
    return { kind: 'string', text, respelled: text.includes(':') };
  }
  if (Array.isArray(value)) return { kind: 'list', items: value.map((item) => convert(item, depth + 1, rolled)) };
  return {
    kind: 'map',
    entries: Object.entries(value as object).map(([key, item]) => [key, convert(item, depth + 1, rolled)]),
  };
}
