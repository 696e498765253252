import { lostBackslash } from '../../formats/lost-backslash';
import { findFieldIn, type Plan } from '../declare/plan';
import { asAdvice, type Finding, type Level, type Wording } from '../issues/finding';
import { lineEnd, readEnvValue } from './env-value';
import { failedLayer, mapLayer, type Entry, type Layer } from './layer';
import { NOT_UTF8, type FileText } from './text-file';

const MAX_ASSIGNMENTS = 200_000;
const MAX_FINDINGS = 100;
const HEAD = /^\s*(?:export\s+)?([\w.\xc0-\ufefe\ufffd-]+)(\s*=|\s*:(?=\s|$))?/;
const SWALLOWED = /\n[ \t]*(?:export )?([A-Z][A-Z\d_]*)=(?!=|\n|$)/g;

/**
 * Parses a .env file. No finding quotes a line, because any line may be a part of a secret.
 * `plans` say which variables are declared and which are secret, the one being loaded first.
 */
export function parseEnv({ text, damaged }: FileText, path: string, plans: readonly Plan[]): Layer {
  const file = text.replace(/\r\n?/g, '\n');
  const entries = new Map<string, Entry>();
  const findings: Finding[] = [];
  const counts = { problem: 0, warning: 0, advice: 0, assignments: 0 };
  // All origins share this string.
  const originStart = `${path}:`;
  let origin = '';
  let afterSecret = false;

  function report(say: string | Wording, name: string, level: Level = 'problem'): void {
    const count = ++counts[level];
    if (count > MAX_FINDINGS + 1) return;
    const field = findFieldIn(plans, name);
    const words = count > MAX_FINDINGS ? `${path} has more lines like these, from ${origin} on` : say;
    const finding: Finding = {
      kind: 'source',
      origin,
      warning: level === 'warning',
      variable: field && name,
      path: plans[0]?.byName.get(name)?.path,
      say: typeof words === 'string' ? (): string => words : words,
    };
    findings.push(level === 'advice' ? asAdvice(finding, { ignore: name }) : finding);
  }

  function bareLine(line: string, head: RegExpExecArray | null): void {
    const name = head?.[1] ?? '';
    const declared = findFieldIn(plans, name);
    if (head && /^(?:\s+#.*|\s*)$/s.test(line.slice(head[0].length))) {
      const at = origin;
      const safe = declared ?? (!afterSecret && /^[A-Z][A-Z\d_]{0,40}$/.test(name));
      const say: Wording = (show) => `${safe ? show.text(name) : 'A word'} (${at}) has no = and sets nothing`;
      // To Docker, a bare name passes the variable on. Any other word is likely to be the rest of a value.
      report(say, name, safe ? 'advice' : 'warning');
      return;
    }
    report(`${origin} is not an assignment. Write NAME=value, or start the line with # for a comment`, name);
    if (declared) entries.set(name, { text: '', origin, broken: true });
  }

  function assignment(name: string, start: number): number {
    const { end, unclosed, problem: valueProblem, escaped = '', ...value } = readEnvValue(file, start);
    const previous = entries.get(name);
    const at = origin;
    const problem = damaged && value.text.includes('\ufffd') ? NOT_UTF8 : valueProblem;
    if (unclosed) {
      const drive = /^\s*"[a-z]:\\/i.test(file.slice(start, end)) ? '. Put a Windows path in single quotes' : '';
      report((show) => `${show.text(name)} (${at}) opens a ${unclosed} quote that is never closed${drive}`, name);
    } else if (end > lineEnd(file, start)) {
      const inside = [...file.slice(start, end).matchAll(SWALLOWED)].map((match) => match[1] as string);
      const lost = inside.find((other) => findFieldIn(plans, other));
      const words = `has a quoted value that runs over ${lost ? `the line that sets ${lost}` : 'lines that look like assignments'}. Check its closing quote`;
      if (inside.length > 0) report((show) => `${show.text(name)} (${at}) ${words}`, name, lost ? 'problem' : 'advice');
      if (lost) {
        entries.set(name, { text: '', origin, broken: true });
        return end;
      }
    }
    if (previous && !previous.broken) {
      report((show) => `${show.text(name)} (${at}) is set again, and replaces ${previous.origin}`, name, 'advice');
    }
    const parseWarning = lostBackslash(escaped, 'nrt', name, 'put the value in single quotes');
    // An entry that starts with `...value` takes far more memory, which counts in a large file.
    entries.set(name, {
      text: value.text,
      literalDollars: value.literalDollars,
      quoted: value.quoted,
      literal: value.literal,
      origin,
      previous,
      ...(parseWarning && { parseWarning }),
      ...(unclosed && { broken: true }),
      ...(problem && { problem: { kind: 'unreadable', say: (): string => problem } }),
    });
    return end;
  }

  for (let start = 0, number = 1; start < file.length; number++) {
    let end = lineEnd(file, start);
    const line = file.slice(start, end);
    if (!/^\s*(?:#|$)/.test(line)) {
      origin = originStart + String(number);
      const head = HEAD.exec(line);
      if (head?.[2]) {
        if (++counts.assignments > MAX_ASSIGNMENTS) {
          return failedLayer(
            { origin, say: () => `${path} has more than the limit of ${MAX_ASSIGNMENTS} assignments` },
            [path],
          );
        }
        const name = head[1] as string;
        const last = assignment(name, start + head[0].length);
        for (; end < last; end = lineEnd(file, end + 1)) number++;
        afterSecret = findFieldIn(plans, name)?.secret === true;
      } else bareLine(line, head);
    }
    start = end + 1;
  }
  return mapLayer(entries, { kind: 'env file', findings, files: [path], text: file });
}
