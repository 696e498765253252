import { isStorable } from './tables';

type Check = (name: string, value: unknown) => void;

/** An unknown option is refused, because a misspelt `ifRevision` or `scope` would write where it must not. */
export function checkOptions(options: unknown, checks: Readonly<Record<string, Check | undefined>>): void {
  if (typeof options !== 'object' || options === null) throw new TypeError('The options must be an object.');
  for (const [name, value] of Object.entries(options)) {
    if (!Object.hasOwn(checks, name))
      throw new TypeError(`There is no option ${JSON.stringify(name)}. Use ${Object.keys(checks).join(', ')}.`);
    if (value !== undefined) checks[name]?.(name, value);
  }
}

export function checkText(name: string, value: unknown): void {
  if (typeof value !== 'string' || !isStorable(value))
    throw new TypeError(`${name} must be text, with no NUL and no lone surrogate.`);
}

export function checkCount(name: string, value: unknown): void {
  if (!Number.isSafeInteger(value) || (value as number) < 0)
    throw new TypeError(`${name} must be a whole number, 0 or more.`);
}

export function checkDate(name: string, value: unknown): void {
  const { types } = process.getBuiltinModule('node:util');
  if (!types.isDate(value) || Number.isNaN(value.getTime())) throw new TypeError(`${name} must be a valid Date.`);
}
