import { stripVTControlCharacters } from 'node:util';
import type * as Swc from '@swc/core';
import { messageOf } from '../../messages/values';

export interface Parsed {
  readonly items: Swc.ModuleItem[];
  /** The text in UTF-8, since that is what swc counts. */
  readonly bytes: Buffer;
  /** A span's start or end, less this, is a place in `bytes`. */
  readonly base: number;
}

export function syntaxOf(file: string): Swc.TsParserConfig {
  return { syntax: 'typescript', decorators: true, tsx: !/\.[cm]?ts$/.test(file) };
}

export function swcParse(swc: typeof Swc, file: string, text: string): Parsed {
  const code = text.replace(/^\ufeff/, '').replace(/^#!/, '//');
  // Some versions count on from the files that they parsed before. A first statement shows where this one starts.
  const { span, body } = wordingMistakes(file, () => swc.parseSync(`;${code}`, syntaxOf(file)));
  return { items: body, bytes: Buffer.from(code), base: span.start + 1 };
}

/** swc's own message quotes the lines around the mistake, which may hold a secret's default. */
export function wordingMistakes<T>(file: string, work: () => T): T {
  try {
    return work();
  } catch (thrown) {
    const report = stripVTControlCharacters(messageOf(thrown));
    const [, reason = 'swc cannot compile it', line] = /[x×] (.+)\n(?:[^]*?(\d+)(?::\d+\]| [|│]))?/.exec(report) ?? [];
    // eslint-disable-next-line preserve-caught-error -- the cause holds those lines
    throw new SyntaxError(`${file}${line ? `:${line}` : ''}: ${reason}`);
  }
}
