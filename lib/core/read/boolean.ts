import { textReader, type Reader } from './reader';
import { refuse } from './refusal';

const TRUE = ['true', '1', 'yes', 'on', 't', 'y'];
const FALSE = ['false', '0', 'no', 'off', 'f', 'n'];

/** true/false, 1/0, yes/no, on/off, t/f or y/n, in any letter case. */
export function boolean(): Reader<boolean> {
  return textReader({
    name: 'boolean',
    kind: 'boolean',
    expects: 'true or false (or 1/0, yes/no, on/off)',
    allTexts: ['true', 'false'],
    toggle: { on: 'true', off: 'false' },
    parse(text) {
      const word = text.toLowerCase();
      return TRUE.includes(word) || (FALSE.includes(word) ? false : refuse());
    },
  });
}

export function isFalseWord(text: string): boolean {
  return FALSE.includes(text.trim().toLowerCase());
}

/** Never fails: unset or empty gives `off`, and any other text, even `false`, gives `on`. */
export function flag<const Off, const On>(values: { readonly off: Off; readonly on: On }): Reader<Off | On> {
  return presence<Off | On>('flag', values.off, values.on);
}

/** Never fails: unset or empty gives `false`, and any other text, even `false`, gives `true`. */
export function onOff(): Reader<boolean> {
  return presence('switch', false, true);
}

function presence<T>(name: string, off: T, on: T): Reader<T> {
  return textReader<T>({
    name,
    expects: 'any text for on, or nothing for off',
    toggle: { on: 'on', off: '' },
    whenUnset: () => off,
    parse: (text) => (text === '' ? off : on),
    format: (value) => (Object.is(value, off) ? '' : 'on'),
    check: (value) => (Object.is(value, off) || Object.is(value, on) ? value : refuse('it is neither on nor off')),
  });
}
