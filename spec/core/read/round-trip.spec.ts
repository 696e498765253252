import { read, type Reader } from 'envclass';
import fc from 'fast-check';

const text = fc.oneof(fc.string({ unit: 'binary' }), fc.string({ unit: fc.constantFrom(...'a1,;: []{}"\\\n') }));
const filled = text.filter((value) => value !== '');
const count = fc.maxSafeNat();
const double = fc.double({ noNaN: true, noDefaultInfinity: true });
const record = <T>(value: fc.Arbitrary<T>) => fc.dictionary(text, value, { noNullPrototype: true });
const json = fc.jsonValue().map((value) => JSON.parse(JSON.stringify(value)));
const between = (min: string, max: string) => fc.date({ min: new Date(min), max: new Date(max), noInvalidDate: true });

enum Level {
  Low,
  High,
}

const CASES: [keyof typeof read, Reader<unknown>, fc.Arbitrary<unknown>][] = [
  ['string', read.string(), text],
  ['nonEmpty', read.nonEmpty(), filled],
  ['char', read.char(), fc.string({ unit: 'grapheme', minLength: 1, maxLength: 1 })],
  ['boolean', read.boolean(), fc.boolean()],
  ['flag', read.flag({ off: 'a', on: 'b' }), fc.constantFrom('a', 'b')],
  ['switch', read.switch(), fc.boolean()],
  ['number', read.number(), double],
  ['int', read.int(), fc.maxSafeInteger()],
  ['bigint', read.bigint(), fc.bigInt()],
  ['port', read.port(), fc.nat(65535)],
  ['url', read.url(), fc.webUrl({ withQueryParameters: true, withFragments: true }).map((url) => new URL(url))],
  ['urlText', read.urlText(), fc.webUrl({ withQueryParameters: true, withFragments: true })],
  ['origin', read.origin(), fc.webUrl().map((url) => new URL(url).origin)],
  [
    'pem',
    read.pem(),
    fc
      .uint8Array({ maxLength: 40 })
      .map((bytes) => `-----BEGIN A-----\n${btoa(String.fromCharCode(1, ...bytes))}\n-----END A-----\n`),
  ],
  ['host', read.host(), fc.oneof(fc.domain(), fc.ipV4(), fc.ipV6())],
  ['email', read.email(), fc.emailAddress()],
  ['base64', read.base64(), fc.uint8Array().map((bytes) => Buffer.from(bytes))],
  ['json', read.json(), json],
  ['date', read.date(), fc.date({ noInvalidDate: true })],
  ['time', read.time('%F %T.%L%z'), between('0001-01-01', '9999-12-31')],
  ['time', read.time('%e %b %B %y %I:%M:%S.%L %p'), between('1969-01-01', '2068-12-31')],
  ['timeout', read.timeout(), count],
  ['duration', read.duration(), count],
  [
    'bytes',
    read.bytes(),
    fc.oneof(
      count,
      fc.nat().map((n) => n * 1024),
      fc.nat().map((n) => n * 1000),
    ),
  ],
  ['list', read.list(read.string()), fc.array(text)],
  ['list', read.list(read.string(), { separator: ' ' }), fc.array(text)],
  ['list', read.list(read.list(), { separator: ';;' }), fc.array(fc.array(filled))],
  ['list', read.list(read.json()), fc.array(json)],
  ['keyValues', read.keyValues(read.string()), record(text)],
  ['keyValues', read.keyValues(read.number()), record(double)],
  ['keyValues', read.keyValues(read.string(), { separator: '=' }), record(text)],
  ['keyValues', read.keyValues(read.string(), { separator: '->' }), record(text)],
  ['enum', read.enum(Level), fc.constantFrom(Level.Low, Level.High)],
  ['oneOf', read.oneOf(read.duration(), read.enum(['never'])), fc.oneof(count, fc.constant('never'))],
  ['custom', read.custom('hex', (hex) => parseInt(hex, 16), { format: (n) => n.toString(16) }), count],
];

test('every reader has a case', () => {
  expect(new Set(CASES.map(([name]) => name))).toEqual(new Set(Object.keys(read)));
});

test.each(CASES)('%s parses what it formats (%#)', (_name, reader, values) => {
  fc.assert(
    fc.property(values, (value) => {
      expect(reader.parse(reader.format(value))).toEqual(value);
    }),
    { seed: 1, numRuns: 200 },
  );
});

test('json accepts no text that JSON.parse refuses, and gives the same value', () => {
  const pieces = fc.constantFrom(...'[]{},: \n"\\-.e01', '"a"', '"b":', 'true', 'null');
  fc.assert(
    fc.property(fc.string({ unit: pieces, maxLength: 7 }), (source) => {
      const outcome = (parse: (source: string) => unknown) => {
        try {
          return parse(source);
        } catch {
          return 'refused';
        }
      };
      expect(outcome((input) => read.json().parse(input))).toEqual(outcome(JSON.parse));
    }),
    { seed: 1, numRuns: 2000 },
  );
});
