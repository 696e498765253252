import { formatDecimal } from '../../formats/decimal';
import { ConfigDefinitionError } from '../issues/errors';
import { textReader, type Reader, type ReadOptions } from './reader';
import { refuse } from './refusal';

const INTEGER = /^[+-]?\d+$/;
const DECIMAL = /^[+-]?(\d+(?:\.\d*)?|\.\d+)([eE][+-]?\d+)?$/;
const MAX_BIGINT_DIGITS = 10_000;

/** Bounds, both inclusive. */
export interface NumberRange {
  readonly min?: number;
  readonly max?: number;
}

/** A decimal number such as `-1.5` or `2e3`. */
export function number(range: NumberRange = {}): Reader<number> {
  return bounded('number', 'a number', range, parseDecimal);
}

/** A whole decimal number that a JavaScript number holds exactly. It may have an exponent, as in `1.048576e+06`. */
export function int(range: NumberRange = {}): Reader<number> {
  return bounded('integer', 'a whole number', range, parseInteger);
}

/** A port from 0 to 65535. */
export function port(): Reader<number> {
  return bounded('port', 'a port', { min: 0, max: 65535 }, parseInteger);
}

/** A whole decimal number of up to 10,000 digits. */
export function bigint(): Reader<bigint> {
  return textReader({
    name: 'bigint',
    kind: 'bigint',
    expects: 'a whole number',
    numeric: true,
    parse(text, options) {
      if (text.length > MAX_BIGINT_DIGITS) refuse(`it has more than ${MAX_BIGINT_DIGITS} digits`);
      return INTEGER.test(text) ? BigInt(text) : BigInt(parseScientific(text, options));
    },
  });
}

export function parseDecimal(text: string): number {
  if (isCanonicalInteger(text)) return Number(text);
  const [, digits = '', exponent] = DECIMAL.exec(text) ?? refuse();
  const value = Number(text);
  if (Math.abs(value) > (exponent ? Number.MAX_VALUE : Number.MAX_SAFE_INTEGER)) {
    refuse('it is too large to be held exactly');
  }
  return value === 0 && /[1-9]/.test(digits) ? refuse('it is too small to be told from 0') : value;
}

/** Most numbers are like this, and start-up is then spared compiling a regular expression. */
function isCanonicalInteger(text: string): boolean {
  return Number.isSafeInteger(Number(text)) && String(Number(text)) === text;
}

function parseInteger(text: string, options: ReadOptions): number {
  // Adding 0 turns -0 into 0.
  return isCanonicalInteger(text) || INTEGER.test(text) ? parseDecimal(text) + 0 : parseScientific(text, options);
}

/** Helm writes a million as `1e+06`. Past 2^53 such a number has been rounded on its way. */
function parseScientific(text: string, { usualSpellingOnly }: ReadOptions): number {
  if (usualSpellingOnly) refuse();
  const [, digits = '', exponent = refuse()] = DECIMAL.exec(text) ?? refuse();
  const [whole = '', fraction = ''] = digits.split('.');
  const afterPoint = (whole + fraction).slice(Math.max(0, whole.length + Number(exponent.slice(1))));
  if (/[1-9]/.test(afterPoint)) refuse();
  return Number.isSafeInteger(Number(text)) ? Number(text) + 0 : refuse('it is too large to be held exactly');
}

function bounded(
  kind: 'number' | 'integer' | 'port',
  noun: string,
  range: NumberRange,
  parse: (text: string, options: ReadOptions) => number,
): Reader<number> {
  const { min = -Infinity, max = Infinity } = range;
  if (!(min <= max)) {
    throw new ConfigDefinitionError(
      `The ${kind} reader`,
      `has min ${min} and max ${max}`,
      'give a min that is at most max.',
    );
  }
  let expects = noun;
  if (min > -Infinity) expects += max < Infinity ? ` from ${min} to ${max}` : ` of at least ${min}`;
  else if (max < Infinity) expects += ` of at most ${max}`;
  return textReader({
    name: kind,
    kind,
    expects,
    bounds: kind === 'port' ? undefined : range,
    numeric: true,
    parse(text, options) {
      const value = parse(text, options);
      return value >= min && value <= max ? value : refuse();
    },
    format: formatDecimal,
  });
}
