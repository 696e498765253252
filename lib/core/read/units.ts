import { ConfigDefinitionError } from '../issues/errors';
import { refuseUnlessStored, textReader, type Reader, type ReadOptions } from './reader';
import { refuse } from './refusal';

export type DurationUnit = 'w' | 'd' | 'h' | 'm' | 's' | 'ms';

const MILLISECONDS = { w: 604_800_000, d: 86_400_000, h: 3_600_000, m: 60_000, s: 1000, ms: 1 };
const AMOUNT = '(\\d{1,20}(?:\\.\\d{1,20})?(?:[eE]\\+?\\d\\d?)?)';

/** Seconds, or milliseconds with `ms`: `10` and `10s` give 10000, and `10ms` gives 10. */
export function timeout(): Reader<number> {
  const pattern = new RegExp(`^${AMOUNT}(m?s)?$`);
  return textReader({
    name: 'timeout',
    kind: 'timeout',
    timeUnit: 'milliseconds',
    bareUnit: 's',
    numeric: true,
    expects: 'seconds or milliseconds, such as 10, 10s or 500ms',
    parse(text, readOptions) {
      const [, amount = '', unit] = pattern.exec(text) ?? refuse();
      return total([[amount, unit === 'ms' ? 1 : 1000]], 'milliseconds', readOptions);
    },
    format: (ms) => (ms % 1000 === 0 ? `${ms / 1000}s` : `${ms}ms`),
  });
}

/**
 * `1h30m`, `250ms` or `7d`, as milliseconds. With `to: 's'` it gives whole seconds, as a JWT's `expiresIn` and Redis
 * want them, and its default is in seconds too. A bare number is refused unless `unit` says what it counts.
 *
 * @example `@EnvVar({ type: read.duration({ to: 's' }) }) @Default(15 * 60) tokenSeconds!: number;`
 */
export function duration(options: { readonly unit?: DurationUnit; readonly to?: 's' | 'ms' } = {}): Reader<number> {
  const { unit: bareUnit, to = 'ms' } = options;
  if (!['s', 'ms'].includes(to))
    throw new ConfigDefinitionError('read.duration()', `cannot give the unit ${to}`, "write to: 's' or to: 'ms'.");
  const inSeconds = to === 's';
  const timeUnit = inSeconds ? 'seconds' : 'milliseconds';
  if (bareUnit !== undefined && !Object.hasOwn(MILLISECONDS, bareUnit)) {
    throw new ConfigDefinitionError('read.duration()', `has the unknown unit ${bareUnit}`, 'use w, d, h, m, s or ms.');
  }
  const units = Object.entries(MILLISECONDS);
  const bare = new RegExp(`^${AMOUNT}$`);
  const pattern = new RegExp(`^${units.map(([unit]) => `(?:${AMOUNT} ?${unit} ?)?`).join('')}$`);
  return textReader({
    name: 'duration',
    kind: 'duration',
    timeUnit,
    bareUnit,
    numeric: true,
    expects: `a duration ${inSeconds ? 'of whole seconds, such as' : 'such as 250ms,'} 30s, 1h30m or 7d${bareUnit ? ` (a bare number is in ${bareUnit})` : ''}`,
    parse(text, readOptions) {
      const spelled = bare.test(text) ? text + (bareUnit ?? refuse('it has no unit')) : text || refuse();
      const match = pattern.exec(spelled) ?? refuse();
      const ms = total(
        units.map(([, size], index) => [match[index + 1] ?? '0', size]),
        timeUnit,
        readOptions,
      );
      return ms % MILLISECONDS[to] === 0 ? ms / MILLISECONDS[to] : refuse('it is not a whole number of seconds');
    },
    format(count) {
      if (!Number.isSafeInteger(count) || count < 0) return `${count}${to}`;
      let rest = count * MILLISECONDS[to];
      let text = '';
      for (const [unit, size] of units.slice(1)) {
        if (rest >= size) text += `${(rest - (rest % size)) / size}${unit}`;
        rest %= size;
      }
      return text || '0s';
    },
  });
}

/** `512`, `10MB` (powers of 1000) or `512KiB` (powers of 1024), as bytes. */
export function bytes(): Reader<number> {
  const pattern = new RegExp(`^${AMOUNT} ?(?:([kmgtp])(i)?b|b)?$`, 'i');
  return textReader({
    name: 'bytes',
    kind: 'bytes',
    numeric: true,
    expects: 'a size such as 512, 10MB or 64KiB',
    parse(text, readOptions) {
      const [, amount = '', letter = ' ', binary] = pattern.exec(text) ?? refuse();
      if (letter === ' ' && /^[1-9]\d{0,2}\.000$/.test(amount))
        refuseUnlessStored('its point may be a thousands separator', readOptions);
      return total([[amount, (binary ? 1024 : 1000) ** ' KMGTP'.indexOf(letter.toUpperCase())]], 'bytes', readOptions);
    },
    format(count) {
      for (let power = 5; power > 0 && count > 0; power--) {
        const letter = ' KMGTP'.charAt(power);
        if (count % 1024 ** power === 0) return `${count / 1024 ** power}${letter}iB`;
        if (count % 1000 ** power === 0) return `${count / 1000 ** power}${letter}B`;
      }
      return `${count}B`;
    },
  });
}

/** Sums amounts of units in integers, because 1.1 * 3600000 is not whole in floating point. */
function total(terms: (readonly [amount: string, size: number])[], noun: string, options: ReadOptions): number {
  let sum = 0n;
  for (const [amount, size] of terms) {
    const [digits = '', exponent] = amount.toLowerCase().split('e');
    if (exponent && options.usualSpellingOnly) refuse();
    const [whole = '', fraction = ''] = digits.split('.');
    const scaled = BigInt(whole + fraction) * BigInt(size) * 10n ** BigInt(exponent ?? 0);
    const divisor = 10n ** BigInt(fraction.length);
    if (scaled % divisor !== 0n) refuse(`it is not a whole number of ${noun}`);
    sum += scaled / divisor;
  }
  return sum > Number.MAX_SAFE_INTEGER ? refuse('it is too large to be held exactly') : Number(sum);
}
