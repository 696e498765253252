import { textReader, type Reader } from './reader';
import { usable } from './refusal';

export interface CustomReaderOptions<T> {
  /** Completes the sentence "Expected …". The default is "a valid" and the reader's name. */
  readonly expects?: string;
  /** Writes a value as text that `parse` reads back. Defaults are checked only when it is given. */
  readonly format?: (value: T) => string;
  /** `false` passes surrounding spaces to `parse`. */
  readonly trim?: boolean;
}

/**
 * A reader of your own. `parse` returns the value or throws; `undefined` and `NaN` count as
 * failures. The thrown message is shown as the reason, unless the field is a secret.
 *
 * @example read.custom('pattern', (text) => new RegExp(text), { format: (re) => re.source })
 */
export function custom<T>(name: string, parse: (text: string) => T, options: CustomReaderOptions<T> = {}): Reader<T> {
  const { expects = `a valid ${name}`, format, trim = true } = options;
  const read = (text: string): T => usable(parse(text), `The ${name} reader`);
  return textReader<T>({
    name,
    expects,
    verbatim: !trim,
    // Help takes any reader named "boolean" to have these two values. It must go on doing so, or generated files would
    // change.
    allTexts: name === 'boolean' ? ['true', 'false'] : undefined,
    takesJson: true,
    custom: true,
    oneWay: !format,
    parse: read,
    format,
    check(value) {
      if (format) read(format(value));
      return value;
    },
  });
}
