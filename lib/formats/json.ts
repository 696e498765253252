import { foreignSyntax, stringMistake, valueMistake, type JsonMistake } from './json-mistakes';
import { MAX_DEPTH } from './limits';
import type { Scalar, Tree } from './tree';

const WORD = /(?:-?(?:0|[1-9]\d*)(?:\.\d+)?(?:[eE][+-]?\d+)?|true|false|null)(?![\w.:-])/y;

/** Says where JSON is wrong. Unlike the error of `JSON.parse`, it never quotes the text. */
export class JsonSyntaxError extends Error {
  constructor(
    readonly mistake: JsonMistake,
    readonly line: number,
    readonly column: number,
  ) {
    super();
    this.message = this.at(`${line > 1 ? `line ${line}, column` : 'character'} ${column}`);
  }

  /** The message, with these words for the place. */
  at(place: string): string {
    const [problem, advice] = this.mistake;
    return `${problem} at ${place}${advice ? `. ${advice}` : ''}`;
  }
}

/**
 * Parses JSON and keeps what `JSON.parse` loses: the spelling of numbers, repeated keys and lines.
 * `relaxed` also allows comments and trailing commas.
 */
export function parseJson(text: string, relaxed = false): Tree {
  return parseJsonInto<Tree>(text, relaxed, {
    scalar: (scalar) => scalar,
    list: (items, line) => ({ kind: 'list', line, items }),
    map: (entries, line) => ({ kind: 'map', line, entries }),
  });
}

/** What to make of each part of a JSON text, from the inside out. */
interface JsonBuilder<T> {
  scalar(scalar: Scalar): T;
  list(items: T[], line: number): T;
  map(entries: [key: string, value: T, line: number][], line: number): T;
}

/** As `parseJson`, for a caller that needs no tree, which takes several times the memory of the values. */
export function parseJsonInto<T>(text: string, relaxed: boolean, build: JsonBuilder<T>): T {
  let at = 0;
  let line = 1;

  function fail(...mistake: JsonMistake): never {
    const column = at - (at === 0 ? -1 : text.lastIndexOf('\n', at - 1));
    throw new JsonSyntaxError(mistake, line, column);
  }

  function unexpected(...otherwise: JsonMistake): never {
    return fail(...(foreignSyntax(text.slice(at, at + 100), relaxed) ?? otherwise));
  }

  /** Skips spaces and comments, and returns the next character. */
  function peek(): string {
    for (;;) {
      let end = at + 1;
      if (relaxed && text.startsWith('//', at)) end = text.indexOf('\n', at) + 1 || text.length;
      else if (relaxed && text.startsWith('/*', at)) {
        end = text.indexOf('*/', at + 2) + 2;
        if (end === 1) fail('a comment is not closed');
      } else if (at >= text.length || !' \t\r\n'.includes(text.charAt(at))) return text.charAt(at);
      for (; at < end; at++) if (text[at] === '\n') line++;
    }
  }

  function take(char: string): boolean {
    const found = peek() === char;
    if (found) at++;
    return found;
  }

  function string(): string {
    let end = at + 1;
    while (end < text.length && text[end] !== '"') end += text[end] === '\\' ? 2 : 1;
    try {
      const decoded = JSON.parse(text.slice(at, end + 1)) as string;
      at = end + 1;
      return decoded;
    } catch {
      const [where, mistake] = stringMistake(text, at);
      at = where;
      return fail(...mistake);
    }
  }

  function stringValue(): Scalar {
    const start = at + 1;
    const scalar = { kind: 'string', line, text: string(), quoted: true } as const;
    return scalar.text.length === at - 1 - start ? scalar : { ...scalar, escaped: text.slice(start, at - 1) };
  }

  function sequence<Item>(close: string, item: () => Item): Item[] {
    const items: Item[] = [];
    if (take(close)) return items;
    for (;;) {
      items.push(item());
      if (take(close)) return items;
      if (!take(',')) unexpected(`a comma or ${close} is missing`);
      if (relaxed && take(close)) return items;
      if (peek() === close) fail(`there is a comma before the ${close}`, 'Remove it');
    }
  }

  function entry(depth: number): [string, T, number] {
    if (peek() !== '"') unexpected('a key in double quotes is missing');
    const keyLine = line;
    const key = string();
    if (!take(':')) unexpected('a colon is missing');
    return [key, value(depth), keyLine];
  }

  function value(depth: number): T {
    if (peek() === '"') return build.scalar(stringValue());
    if (depth > MAX_DEPTH) fail(`nesting is deeper than ${MAX_DEPTH} levels`);
    const firstLine = line;
    // An array that grew by push() reserves 17 places. A copy has only its items, which counts in many short lists.
    if (take('[')) return build.list(sequence(']', () => value(depth + 1)).slice(), firstLine);
    if (take('{'))
      return build.map(
        sequence('}', () => entry(depth + 1)),
        firstLine,
      );
    WORD.lastIndex = at;
    const word = WORD.exec(text)?.[0] ?? unexpected(...valueMistake(text.slice(at, at + 100)));
    at += word.length;
    const kind = word === 'null' ? 'null' : word === 'true' || word === 'false' ? 'boolean' : 'number';
    return build.scalar({ kind, line, text: word });
  }

  const whole = value(0);
  return peek() === '' ? whole : unexpected('more text follows the JSON value');
}
