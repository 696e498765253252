import tty from 'node:tty';
import { stripVTControlCharacters } from 'node:util';
import { withEnv } from 'envclass/testing';
import fc from 'fast-check';
import type { Logger } from 'pino';
import { logFile } from '../support/log-file';

const STAMP = '2026-01-01 09:30:00';

beforeEach(() => jest.spyOn(Date, 'now').mockReturnValue(new Date(2026, 0, 1, 9, 30).getTime()));
afterEach(() => jest.restoreAllMocks());

function shown(call: (logger: Logger) => void, env: Record<string, string> = {}) {
  const { logger, text } = logFile({ LOG_FORMAT: 'tty', ...env });
  call(logger);
  return text();
}

const started = (logger: Logger) =>
  logger.child({ app: 'shop' }).child({ source: 'http' }).info({ port: 3000 }, 'Server started');
const STARTED = `${STAMP} [info     ] Server started     source=http app=shop port=3000\n`;
const errorWith = (message: string, fields = {}) =>
  Object.assign(new Error(message), { stack: `Error: ${message}\n    at job.js:1:1` }, fields);

test('gives the local time, the level, the message, the source and the other fields', () => {
  expect(shown(started)).toBe(STARTED);
});

test.each<[string, (logger: Logger) => void, string]>([
  ['a message alone', (logger) => logger.warn('Slow'), '[warn     ] Slow'],
  ['no message', (logger) => logger.info({ a: 1 }), '[info     ]                    a=1'],
  ['a number as the message', (logger) => logger.info(42), '[info     ] 42'],
  ['a symbol as the message', (logger) => logger.info(Symbol()), '[info     ] {"msg":undefined}'],
  [
    'text that needs quotes',
    (logger) => logger.info({ a: '', b: 'x y', c: 'x=y', 'd e': '"' }, 'A message that is long'),
    '[info     ] A message that is long a="" b="x y" c="x=y" "d e"="\\""',
  ],
  [
    'data',
    (logger) =>
      logger.info(
        { a: null, b: [1, { c: true }], d: 9007199254740993n, e: '"12345678901234567890"', f: 0.1 + 0.2 },
        'Data',
      ),
    '[info     ] Data               a=null b=[1,{"c":true}] d=9007199254740993 e="\\"12345678901234567890\\"" f=0.30000000000000004',
  ],
  [
    'fields named like the head',
    (logger) => logger.info({ level: 60, time: 0 }, 'Mine'),
    '[info     ] Mine               level=60 time=0',
  ],
  ['a custom level', (logger) => logger.child({}, { customLevels: { audit: 35 } }).audit('Seen'), '[audit    ] Seen'],
  [
    'line breaks and escape codes',
    (logger) => logger.info({ a: '\x9b2J\u202e' }, `x\r\n${STAMP} \x1b[2J\u2028`),
    `[info     ] x\\r\\n${STAMP} \\u001b[2J\\u2028 a="\\u009b2J\\u202e"`,
  ],
  [
    'an error',
    (logger) => logger.error(errorWith('Gone\nfor good', { code: 'E1' })),
    '[error    ] Gone\\nfor good     err.code=E1\n    Error: Gone\n    for good\n        at job.js:1:1',
  ],
  [
    'an error whose message was changed',
    (logger) => logger.error({ err: errorWith('Gone', { message: 'Lost' }) }, 'Failed'),
    '[error    ] Failed             err.message=Lost\n    Error: Gone\n        at job.js:1:1',
  ],
  [
    'an error with no stack',
    (logger) => logger.error({ err: { message: 'Gone' } }, 'Failed'),
    '[error    ] Failed             err.message=Gone',
  ],
  [
    'errors in an error',
    (logger) =>
      logger.error(
        { err: Object.assign(new AggregateError([errorWith('One'), 2]), { stack: 'AggregateError' }) },
        'Failed',
      ),
    '[error    ] Failed             err.1=2\n    AggregateError\n    Error: One\n        at job.js:1:1',
  ],
])('shows %s', (_name, call, expected) => {
  expect(shown(call, { LOG_BREAKPOINT: '200' })).toBe(`${STAMP} ${expected}\n`);
});

test('no text can start a line or send a control code', () => {
  const { logger, text } = logFile({ LOG_FORMAT: 'tty' });
  const unit = fc.constantFrom(...'\n\r\x1b\x9b\x85\u2028\0"\\ =a', STAMP);
  fc.assert(
    fc.property(fc.string({ unit }), (input) => {
      const before = text().length;
      logger.child({ source: input }).error({ [input]: [input], err: errorWith(input) }, input);
      expect(text().slice(before)).toMatch(/^2026[ -~]*\n(?: {4}[ -~]*\n)+$/);
    }),
    { seed: 1 },
  );
});

describe('the breakpoint', () => {
  const length = STARTED.length - 1;

  test.each(['never', 'always'])('counts visible characters, with colour %s', (LOG_COLOR) => {
    const at = (limit: number) => stripVTControlCharacters(shown(started, { LOG_COLOR, LOG_BREAKPOINT: `${limit}` }));
    expect(at(length)).toBe(STARTED);
    expect(at(length - 1)).toBe(`${STAMP} [info     ] Server started\n    source=http\n    app=shop\n    port=3000\n`);
  });

  test('counts a surrogate pair and an accented letter as one each', () => {
    const call = (logger: Logger) => logger.info({ a: '😀e\u0301' }, 'x');
    expect(shown(call, { LOG_BREAKPOINT: '55' })).toBe(`${STAMP} [info     ] x                  a=😀e\u0301\n`);
  });
});

test('colours the parts of a line', () => {
  expect(shown((logger) => logger.warn({ a: 1 }, 'Slow'), { LOG_COLOR: 'always' })).toBe(
    `\x1b[2m${STAMP}\x1b[0m [\x1b[33mwarn     \x1b[0m] \x1b[1mSlow\x1b[0m               \x1b[36ma\x1b[0m=1\n`,
  );
});

test.each([
  ['auto', true, {}, true],
  ['auto', true, { NO_COLOR: '' }, true],
  ['auto', true, { NO_COLOR: '1' }, false],
  ['auto', true, { TERM: 'dumb' }, false],
  ['auto', false, {}, false],
  ['always', false, { NO_COLOR: '1' }, true],
  ['never', true, {}, false],
])('LOG_COLOR=%s, with a terminal %s and %j, colours: %s', (LOG_COLOR, isTerminal, env, expected) => {
  jest.spyOn(tty, 'isatty').mockReturnValue(isTerminal);
  const text = withEnv({ NO_COLOR: undefined, TERM: 'xterm', ...env }, () => shown(started, { LOG_COLOR }));
  expect(text.includes('\x1b')).toBe(expected);
});
