import { NOT_UTF8, readEnvLine, type EnvFileContent, type Finding } from '../../core/index';

/** One variable of a .env file. */
export interface Setting {
  readonly name: string;
  /** With `${}` expanded. It is `undefined` when the value cannot be read. */
  readonly text: string | undefined;
  /** The value as it is written, and then those that it replaces and those that are commented out. */
  readonly written: readonly string[];
  /** Only comments set it, as in `#PORT=80`. */
  readonly commentedOut: boolean;
  /** The variables that its `${}` name. */
  readonly references: readonly string[];
  /** The comment lines just above it, without their `#`. */
  readonly above: readonly string[];
  /** The comment after it on its line. */
  readonly beside: string | undefined;
}

type Placed = Setting & { readonly line: number };
type Assignment = EnvFileContent['variables'][number]['written'][number];

/** The last line of a wrapped base64 value looks like an assignment, and its "name" is a part of a secret. */
const BASE64_NAME = /^(?=.*[a-z])(?=.*[A-Z])(?=.*\d)[A-Za-z\d]{15,}$/;
/** With spaces around the `=`, only a name with a `_` counts: `# N = 4` is prose. */
const COMMENTED_OUT = /^\s*#+\s*((?:export\s+)?([A-Za-z_][\w.]*)(?:=|(?<=_\w+) += *)(?!=)(.*))$/;
/** Laravel and Symfony read the word as no value. Here it is text, as it is in `process.env`. */
export const NULL = /^(?:null|\(null\))$/i;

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
  const commented = commentedSettings(
    lines,
    variables.some(({ name }) => name !== name.toUpperCase()),
  );
  const placed = variables.map(({ name, text, problem: cause, written: entries, references }): Placed => {
    const entry = entries[0] as Assignment;
    const { origin } = entry;
    const problem = cause?.origin === origin ? cause : undefined;
    if (problem) findings.push({ ...problem, warning: true });
    if (BASE64_NAME.test(name) && /^=?$/.test(entry.text)) {
      const say = (): string => `${origin} looks like the end of a value of several lines. Put that value in quotes`;
      findings.push({ kind: 'source', origin, say });
    }
    if (NULL.test(text ?? '')) {
      const say = (): string => `${name} (${origin}) is null, which loads as that text. For no value, leave it empty`;
      findings.push({ kind: 'source', origin, warning: true, say });
    }
    const above = entries.map((one) => commentsAbove(lines, lineOf(one))).findLast(({ length }) => length > 0) ?? [];
    const beside = commentBeside(lines[lineOf(entry)] as string);
    if (!problem && [...above, beside].join().includes('\ufffd')) {
      const say = (): string => `The comment on ${name} (${origin}) ${NOT_UTF8}`;
      findings.push({ kind: 'source', origin, warning: true, say });
    }
    const written = [...entries.map((one) => one.text), ...(commented.get(name)?.written ?? [])];
    commented.delete(name);
    const line = lineOf(entries.at(-1) as Assignment);
    return { name, text, written, commentedOut: false, references, above, beside, line };
  });
  return { settings: [...placed, ...commented.values()].sort((a, b) => a.line - b.line), findings };
}

/** A name in lower case counts only in a file that has such names: `# key=value` is prose. */
function commentedSettings(lines: readonly string[], anyCase: boolean): Map<string, Placed> {
  const settings = new Map<string, Placed>();
  lines.forEach((comment, line) => {
    const [, assignment, name = '', raw = ''] = COMMENTED_OUT.exec(comment) ?? [];
    if (assignment === undefined || (!anyCase && name !== name.toUpperCase())) return;
    if (BASE64_NAME.test(name) || /^\s*#\s*[A-Za-z\d+/]{40,}$/.test(lines[line - 1] ?? '')) return;
    const { text: value, references = [] } = readEnvLine(assignment) ?? {};
    const first = settings.get(name) ?? {
      name,
      // Words after an unquoted value are more likely a remark than a part of it.
      text: references.length > 0 || (value?.includes(' ') && raw.startsWith(value)) ? undefined : value,
      written: [],
      commentedOut: true,
      references,
      above: commentsAbove(lines, line),
      beside: commentBeside(assignment),
      line,
    };
    settings.set(name, { ...first, written: [...first.written, value ?? raw] });
  });
  return settings;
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
