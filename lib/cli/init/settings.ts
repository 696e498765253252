import { Expander, NOT_UTF8, parseEnv, type Entry, type Finding, type Layer } from '../../internal';

/** One variable of a .env file. */
export interface Setting {
  readonly name: string;
  /** With `${}` expanded. It is `undefined` when the value cannot be read. */
  readonly text: string | undefined;
  /** The value as it is written, and those that it replaces. */
  readonly written: readonly string[];
  /** The variables that its `${}` name. */
  readonly references: readonly string[];
  /** The comment lines just above it, without their `#`. */
  readonly above: readonly string[];
  /** The comment after it on its line. */
  readonly beside: string | undefined;
}

/** The last line of a wrapped base64 value looks like an assignment, and its "name" is a part of a secret. */
const BASE64_NAME = /^(?=.*[a-z])(?=.*[A-Z])(?=.*\d)[A-Za-z\d]{15,}$/;

/** The variables in the order of the file, and what a load would say about their values. */
export function readSettings(layer: Layer, text: string, path: string): { settings: Setting[]; findings: Finding[] } {
  const lines = text.split(/\r\n?|\n/);
  const lineOf = ({ origin }: Entry): number => Number(origin.slice(path.length + 1)) - 1;
  const histories = [...layer.names()].map((name) => ({ name, entries: history(layer.get(name)) }));
  // A line inside a quoted value is no comment, even when it starts with #.
  for (const entry of histories.flatMap(({ entries }) => entries)) {
    const line = lineOf(entry);
    if (valueOn(lines[line]) === undefined) lines.fill('', line + 1, line + entry.text.split('\n').length);
  }

  const expander = new Expander([layer]);
  const findings: Finding[] = [];
  const settings = histories.map(({ name, entries }): Setting => {
    const entry = entries[0] as Entry;
    const { origin } = entry;
    const { text: expanded, failure } = expander.expand({ name, entry, level: 0 });
    const problem = failure?.at.entry === entry ? failure.problem : undefined;
    if (problem) {
      const say: Finding['say'] = (show) => `${name} (${origin}) ${problem.say(show)}`;
      findings.push({ kind: problem.kind, origin, secret: true, warning: true, say });
    }
    if (BASE64_NAME.test(name) && /^=?$/.test(entry.text)) {
      const say = (): string => `${origin} looks like the end of a value of several lines. Put that value in quotes`;
      findings.push({ kind: 'source', origin, say });
    }
    const above = entries.map((one) => commentsAbove(lines, lineOf(one))).findLast(({ length }) => length > 0) ?? [];
    const beside = commentBeside(lines[lineOf(entry)] as string);
    if (!problem && [...above, beside].join().includes('\ufffd')) {
      const say = (): string => `The comment on ${name} (${origin}) ${NOT_UTF8}`;
      findings.push({ kind: 'source', origin, warning: true, say });
    }
    const references = entry.literalDollars ? (entry.text.match(/(?<=\$\{)[\w.]+/g) ?? []) : [];
    const written = entries.map((one) => one.text);
    return { name, text: failure ? undefined : expanded, written, references, above, beside };
  });
  return { settings, findings };
}

function history(last: Entry | undefined): Entry[] {
  const entries: Entry[] = [];
  for (let entry = last; entry; entry = entry.previous) entries.push(entry);
  return entries;
}

function commentsAbove(lines: readonly string[], line: number): string[] {
  let first = line;
  while (/^\s*#/.test(lines[first - 1] ?? '')) first--;
  return lines.slice(first, line).map((text) => text.trim().slice(1));
}

/** It starts at the first `#` that is not in the value, if the parser gives the same value without it. */
function commentBeside(line: string): string | undefined {
  const value = valueOn(line);
  if (value === undefined) return undefined;
  const skipped = value.split('#').length;
  const parts = line.split('#');
  return parts.length > skipped && valueOn(parts.slice(0, skipped).join('#')) === value
    ? parts.slice(skipped).join('#')
    : undefined;
}

function valueOn(line = ''): string | undefined {
  const layer = parseEnv({ text: line, damaged: false }, '', []);
  const [entry] = [...layer.names()].map((name) => layer.get(name));
  return entry?.broken || entry?.problem ? undefined : entry?.text;
}
