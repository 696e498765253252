import { isObject } from '../masking/logged-values';

export interface TtyStyle {
  readonly color: boolean;
  readonly breakpoint: number;
}

export interface LogRecord {
  readonly time: number;
  readonly level: string;
  readonly fields: Readonly<Record<string, unknown>>;
}

type Attribute = readonly [key: string, value: string];

const LEVEL_WIDTH = 9;
const MESSAGE_WIDTH = 18;
const INDENT = '\n    ';
const DIM = '2';
const BOLD = '1';
const CYAN = '36';
const LEVEL_COLORS = new Map(
  Object.entries({ trace: '90', debug: '34', info: '32', warn: '33', error: '31', fatal: '1;31' }),
);
const CONTROLS = /[\p{Cc}\p{Zl}\p{Zp}\p{Bidi_Control}]/gu;
const NEEDS_QUOTES = /^$|[\s"=\\\p{Cc}]/u;

/** One record for people. Only its first line starts at the margin, so no text in it can pass for another record. */
export function ttyLine({ time, level, fields }: LogRecord, { color, breakpoint }: TtyStyle): string {
  const { msg = '', source, ...rest } = fields;
  const attributes: Attribute[] = [];
  const stacks: string[] = [];
  for (const [key, value] of Object.entries({ source, ...rest })) collect(key, value, attributes, stacks);

  const paint = (code: string, text: string): string => (color && text ? `\x1b[${code}m${text}\x1b[0m` : text);
  const stamp = localTime(time);
  const label = level.padEnd(LEVEL_WIDTH);
  const message = escape(typeof msg === 'string' ? msg : JSON.stringify(msg));
  const gap = ' '.repeat(Math.max(0, MESSAGE_WIDTH - width(message)));
  const visible = `${stamp} [${label}] ${message}${gap}${attributes.map(([key, value]) => ` ${key}=${value}`).join('')}`;
  const fits = width(visible) <= breakpoint;

  let line = `${paint(DIM, stamp)} [${paint(LEVEL_COLORS.get(level) ?? BOLD, label)}] ${paint(BOLD, message)}`;
  if (fits && attributes.length > 0) line += gap;
  for (const [key, value] of attributes) line += `${fits ? ' ' : INDENT}${paint(CYAN, key)}=${value}`;
  for (const frame of stacks.flatMap((stack) => stack.split(/\r?\n/))) line += INDENT + escape(frame);
  return `${line}\n`;
}

/** A serialized error gives its stack, and its other properties as attributes such as `err.code`. */
function collect(key: string, value: unknown, attributes: Attribute[], stacks: string[]): void {
  if (value === undefined) return;
  if (!isObject(value) || typeof value['stack'] !== 'string' || typeof value['message'] !== 'string') {
    attributes.push([show(key), show(value)]);
    return;
  }
  const { stack, message, aggregateErrors, ...rest } = value;
  delete rest['type'];
  if (stack !== '') stacks.push(stack);
  // pino joins the causes' messages with ": ", and the stack has each of them unless a message was changed.
  if (!message.split(': ').every((part) => stack.includes(part))) rest['message'] = message;
  const inner = Array.isArray(aggregateErrors) ? (aggregateErrors as unknown[]) : [];
  for (const [name, item] of [...Object.entries(rest), ...inner.entries()]) {
    collect(`${key}.${name}`, item, attributes, stacks);
  }
}

function show(value: unknown): string {
  return escape(typeof value === 'string' && !NEEDS_QUOTES.test(value) ? value : JSON.stringify(value));
}

function escape(text: string): string {
  return text.replace(CONTROLS, (char) =>
    char < ' ' ? JSON.stringify(char).slice(1, -1) : `\\u${char.charCodeAt(0).toString(16).padStart(4, '0')}`,
  );
}

/** A surrogate pair is one character, and a combining mark is none. */
function width(text: string): number {
  return text.replace(/\p{M}/gu, '').replace(/[\udc00-\udfff]/g, '').length;
}

function localTime(time: number): string {
  const shifted = new Date(time - new Date(time).getTimezoneOffset() * 60_000);
  return shifted.toISOString().slice(0, 19).replace('T', ' ');
}
