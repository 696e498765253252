import type * as Toml from 'smol-toml' with { 'resolution-mode': 'require' };
import { formatDecimal } from '../formats/decimal';
import { MAX_DEPTH } from '../formats/limits';
import type { Scalar, Tree } from '../formats/tree';
import { SyntaxProblem } from './syntax-problem';

/** A comment, a string of each of the four kinds, a word (a date may hold a space), or one other character. */
const TOKEN =
  /#[^\n]*|"""(?:[^"\\]+|\\[^]|"(?!""))*"{3,5}|'{3}[^]*?'{3,5}|"(?:[^"\\]+|\\.)*"|'[^']*'|(?:\d{4}-\d\d-\d\d (?=\d))?[\w.:+-]+|\S|\n/g;

/** A value as the file has it. */
interface Written {
  readonly text: string;
  readonly line: number;
}

/**
 * The parser keeps neither spellings nor lines: it gives `1.10` as 1.1, and 30 February as 2 March. So
 * the text is parsed again with a serial number for each value, which says where that value is written.
 */
export function parseToml(text: string): Tree {
  const table = parse(text);
  const written: Written[] = [];
  const serials = parse(replaceValues(text, (value) => written.push(value) - 1));

  function convert(value: unknown, serial: unknown, depth: number): Tree {
    if (depth > MAX_DEPTH) throw new SyntaxProblem(`nesting is deeper than ${MAX_DEPTH} levels`);
    if (typeof serial === 'bigint') return scalar(value, written[Number(serial)] as Written);
    const entries = Object.entries(value as object).map(([key, item]) => {
      const tree = convert(item, (serial as Record<string, unknown>)[key], depth + 1);
      return [key, tree, tree.line] as const;
    });
    // A table or an array is placed at its first value.
    const line = entries[0]?.[2];
    return Array.isArray(value)
      ? { kind: 'list', line, items: entries.map(([, item]) => item) }
      : { kind: 'map', line, entries };
  }

  return convert(table, serials, 0);
}

function parse(text: string): unknown {
  // eslint-disable-next-line @typescript-eslint/no-require-imports -- loaded only for a TOML file
  const toml = require('smol-toml') as typeof Toml;
  try {
    return toml.parse(text, { integersAsBigInt: true, maxDepth: MAX_DEPTH });
  } catch (thrown) {
    // The lines after the first quote the file.
    const [first = ''] = (thrown as Toml.TomlError).message.split('\n');
    const problem = first.replace('Invalid TOML document: ', '');
    const advice = problem.includes('escape') ? '. Put text with backslashes in single quotes' : '';
    throw new SyntaxProblem(problem + advice, (thrown as Toml.TomlError).line);
  }
}

/** Replaces each value of valid TOML that is not a table or an array. Keys stay. */
function replaceValues(text: string, replace: (value: Written) => number): string {
  const open: ('array' | 'table')[] = [];
  let previous = '';
  let line = 1;
  return text.replace(TOKEN, (token) => {
    const at = line;
    line += token.split('\n').length - 1;
    if (token === '\n' || token.startsWith('#')) return token;
    const isValue = previous === '=' || open.at(-1) === 'array';
    previous = token;
    if (token === '[' || token === '{') open.push(token === '[' && isValue ? 'array' : 'table');
    else if (token === ']' || token === '}') open.pop();
    else if (isValue && token !== ',') return String(replace({ text: token, line: at }));
    return token;
  });
}

function scalar(value: unknown, { text: written, line }: Written): Scalar {
  if (typeof value === 'string') {
    return { kind: 'string', text: value, line, quoted: true, escaped: /^("""|")([^]*)\1$/.exec(written)?.[2] };
  }
  if (typeof value === 'boolean') return { kind: 'boolean', text: written, line };
  if (value instanceof Date) {
    const iso = value.toISOString();
    if (iso[4] === '-' && iso.slice(0, 10) !== written.slice(0, 10))
      throw new SyntaxProblem('there is no such day', line);
    return { kind: 'string', text: written, json: JSON.stringify(iso), line };
  }
  return { kind: 'number', text: typeof value === 'number' ? formatDecimal(value) : String(value), written, line };
}
