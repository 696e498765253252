import { NOT_UTF8, readEnvLine, type EnvFileContent, type EnvVariable, type Finding } from '../../core/index';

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

type Assignment = EnvVariable['written'][number];

/** The last line of a wrapped base64 value looks like an assignment, and its "name" is a part of a secret. */
const BASE64_NAME = /^(?=.*[a-z])(?=.*[A-Z])(?=.*\d)[A-Za-z\d]{15,}$/;

/** The variables in the order of the file, and what a load would say about their values. */
export function readSettings(
  { source = '', variables }: EnvFileContent,
  path: string,
): { settings: Setting[]; findings: Finding[] } {
  const lines = source.split(/\r\n?|\n/);
  const lineOf = ({ origin }: Assignment): number => Number(origin.slice(path.length + 1)) - 1;
  // A line inside a quoted value is no comment, even when it starts with #.
  for (const entry of variables.flatMap(({ written }) => written)) {
    const line = lineOf(entry);
    if (valueOn(lines[line]) === undefined) lines.fill('', line + 1, line + entry.text.split('\n').length);
  }

  const findings: Finding[] = [];
  const settings = variables.map(({ name, text, problem: cause, written: entries, references }): Setting => {
    const entry = entries[0] as Assignment;
    const { origin } = entry;
    const problem = cause?.origin === origin ? cause : undefined;
    if (problem) findings.push({ ...problem, warning: true });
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
    const written = entries.map((one) => one.text);
    return { name, text, written, references, above, beside };
  });
  return { settings, findings };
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
  return readEnvLine(line)?.text;
}
