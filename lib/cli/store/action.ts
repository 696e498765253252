import { read, type Reader } from '../../core/index';
import { messageOf } from '../../messages/values';
import type { HistoryOptions, WriteOptions } from '../../postgres/index';
import type { Arguments, Option } from '../arguments';

/** What `envclass store` is to do. Times are in milliseconds, since it is sent to the worker as JSON. */
export type StoreAction =
  | { readonly name: 'set'; readonly texts: Readonly<Record<string, string>>; readonly options: WriteOptions }
  | { readonly name: 'unset'; readonly variables: readonly string[]; readonly options: WriteOptions }
  | { readonly name: 'rollback'; readonly revision: number; readonly options: WriteOptions }
  | {
      readonly name: 'history';
      readonly since: number | undefined;
      readonly until: number | undefined;
      readonly options: Omit<HistoryOptions, 'since' | 'until'>;
    };

export const STORE_ACTIONS = ['set', 'unset', 'history', 'rollback'] as const;

const DAY = 86_400_000;

export function readAction(name: StoreAction['name'], line: Arguments): StoreAction {
  const count = read.int({ min: 0 });
  function typed<T>(label: string, text: string, reader: Reader<T>): T {
    try {
      return reader.parse(text);
    } catch (thrown) {
      return line.refuse(`${label} is "${text}". ${messageOf(thrown)}`);
    }
  }
  function option<T>(flag: Option, reader: Reader<T>): T | undefined {
    const text = line.text(flag);
    return text === undefined ? undefined : typed(`--${flag}`, text, reader);
  }

  const author = line.text('author');
  if (name === 'history') {
    const order = option('order', read.enum(['asc', 'desc']));
    const paging = { order, limit: option('limit', count), offset: option('offset', count) };
    const until = line.text('until');
    // A day with no time is included whole.
    const restOfDay = /^\d+-\d+-\d+$/.test(until ?? '') ? DAY - 1 : 0;
    return {
      name,
      since: option('since', read.date())?.getTime(),
      until: until === undefined ? undefined : typed('--until', until, read.date()).getTime() + restOfDay,
      options: { variable: line.text('variable'), author, ...paging },
    };
  }
  const options = { author, note: line.text('note'), ifRevision: option('if-revision', count) };
  if (name === 'rollback') return { name, revision: typed('REVISION', line.word('REVISION'), count), options };
  const words = [line.word(name === 'set' ? 'NAME=text' : 'NAME'), ...line.words.splice(0)];
  if (name === 'set') return { name, texts: assignments(words, line), options };
  if (words.some((word) => word.includes('='))) line.refuse('unset takes names, without values');
  return { name, variables: words, options };
}

/** A word that is no assignment is not shown, since it may be a value, and so a secret. */
function assignments(words: readonly string[], line: Arguments): Record<string, string> {
  const texts = new Map<string, string>();
  words.forEach((word, index) => {
    const [, name = '', text = ''] =
      /^([^=]+)=(.*)$/s.exec(word) ?? line.refuse(`setting ${index + 1} is not NAME=text`);
    if (texts.has(name)) line.refuse(`${name} is given twice`);
    texts.set(name, text);
  });
  return Object.fromEntries(texts);
}
