// A text that stands for another is right where the program's own reader or transform puts that other in its place.
import { createSecretKey } from 'node:crypto';
import { Transform } from 'class-transformer';
import { envFile, Nested, read, Secret, type EnvVarOptions } from 'envclass';
import { z } from 'zod';
import { inFolder } from '../../support/folder';
import { attempt, classOf } from '../../support/load';

const ENCRYPTED = 'encrypted:BDqDBibm4wsYqMpCjTQ6BsDHmMadg9K3dAt+Z9H=';
const STAND_INS = [
  ENCRYPTED,
  'ENC[AES256_GCM,data:abc=]',
  '{{resolve:secretsmanager:jwt}}',
  '@Microsoft.KeyVault(SecretUri=https://v.test/secrets/jwt)',
];

const transformed = (convert: (value: string) => unknown) =>
  classOf(
    ['A'],
    { type: String },
    Secret(),
    Transform(({ value }) => convert(value)),
  );
const readBy = (type: EnvVarOptions['type'] & {}) => classOf(['A'], { type }, Secret());
const decrypt = () => 'hunter22';

test.each([...STAND_INS, 'op://app/db/password', 'vault://shop/db', '${KEY}'])(
  'the secret %j loads without a word when a transform replaces it',
  (A) => {
    expect(attempt(transformed(decrypt), { env: { A } })).toMatchObject({ value: { A: 'hunter22' }, warned: [] });
    const toObject = transformed(() => ({ password: decrypt() }));
    expect(attempt(toObject, { env: { A } })).toMatchObject({ messages: [], warned: [] });
  },
);

test.each([
  ['a custom reader', readBy(read.custom('sealed', decrypt))],
  ['map()', readBy(read.string().map(decrypt))],
  ['a schema', readBy(z.string().transform(decrypt))],
  ["a list's reader", readBy(read.list(read.custom('sealed', decrypt)))],
  ['a transform to JSON', transformed(() => ({ password: decrypt() }))],
  ['a transform to a URL', transformed(() => new URL(`pg://u:${decrypt()}@h`))],
])('so it does when %s decrypts it', (_, type) => {
  expect(attempt(type, { env: { A: ENCRYPTED } })).toMatchObject({ messages: [], warned: [] });
});

test.each([Buffer.from(decrypt()), createSecretKey(decrypt(), 'utf8')])(
  'it loads with advice when the result does not show whether it was decrypted: %#',
  (A) => {
    const { value, warned } = attempt(
      transformed(() => A),
      { env: { A: ENCRYPTED }, strict: true },
    );
    expect([value?.['A'], warned.map(({ advice }) => advice)]).toEqual([A, [true]]);
  },
);

test("a section's transform may decrypt it, and one that only copies the section has not", () => {
  const Part = classOf(['A'], { type: String }, Secret());
  function load(convert: (part: object) => object) {
    class App {
      @Nested(() => Part) @Transform(({ value }) => convert(value)) one!: object;
      @Nested(() => Part, { each: 'list' }) @Transform(({ value }) => value.map(convert)) many!: object[];
    }
    const { issues, warned } = attempt(App, { env: { ONE_A: ENCRYPTED, MANY_0_A: ENCRYPTED } });
    return [...issues, ...warned].map(({ variable, advice }) => [variable, advice]);
  }
  expect(load(() => ({ A: decrypt() }))).toEqual([]);
  expect(load((part) => ({ ...part, ssl: true }))).toEqual([
    ['ONE_A', undefined],
    ['MANY_0_A', undefined],
  ]);
});

test("a section's transform may decrypt the items of a list", () => {
  const Part = classOf(['A'], { type: read.list() }, Secret());
  class App {
    @Nested(() => Part) @Transform(({ value }) => ({ A: value.A.map(decrypt) })) one!: object;
  }
  const env = { ONE_A: `${ENCRYPTED},${ENCRYPTED}` };
  expect(attempt(App, { env })).toMatchObject({ value: { one: { A: ['hunter22', 'hunter22'] } }, warned: [] });
});

test('it loads with advice when it is kept beside a new text', () => {
  const type = transformed((sealed) => ({ sealed, plain: decrypt() }));
  const { value, warned } = attempt(type, { env: { A: ENCRYPTED }, strict: true });
  expect([value?.['A'], warned.map(({ advice }) => advice)]).toEqual([
    { sealed: ENCRYPTED, plain: 'hunter22' },
    [true],
  ]);
});

test.each([
  [ENCRYPTED, (text: string) => text.split(':')],
  ['{{resolve:secretsmanager:dev/postgres}}', () => ({ password: 'postgres' })],
])('%j loads with advice when only parts of it are left', (A, convert) => {
  const { messages, warned } = attempt(transformed(convert), { env: { A }, strict: true });
  expect([messages, warned.map(({ advice }) => advice)]).toEqual([[], [true]]);
});

test('a copy of JSON has not decrypted it, whatever escapes the JSON has', () => {
  const copy = Transform(({ value }) => ({ ...value }));
  const env = { A: JSON.stringify({ cert: 'a\nb', password: ENCRYPTED }) };
  expect(attempt(classOf(['A'], { type: read.json() }, Secret(), copy), { env }).messages).toEqual([
    expect.stringContaining('An item is still encrypted'),
  ]);
});

test('a transform that moves it to another item has not silenced it', () => {
  const Part = classOf(['A'], { type: String }, Secret());
  class App {
    @Nested(() => Part, { each: 'list' }) @Transform(({ value }) => [...value].reverse()) many!: object[];
  }
  const { warned } = attempt(App, { env: { MANY_0_A: ENCRYPTED, MANY_1_A: decrypt() } });
  expect(warned.map(({ variable, advice }) => [variable, advice])).toEqual([['MANY_0_A', true]]);
});

test('an item that a transform only passes on fails the load', () => {
  const type = transformed((text) => new Set(text.split(',')));
  expect(attempt(type, { env: { A: `hunter22,${ENCRYPTED}` } }).messages).toEqual([
    expect.stringContaining('An item is still encrypted'),
  ]);
});

test('it loads when it came by ${}', () => {
  inFolder({ '.env': 'A=${SEALED}' });
  const options = { env: { SEALED: ENCRYPTED }, sources: [envFile('.env')] };
  expect(attempt(transformed(decrypt), options)).toMatchObject({ value: { A: 'hunter22' }, warned: [] });
});

describe.each([
  ['trims it', transformed((text) => text.trim())],
  ['puts it into other text', transformed((text) => `Bearer ${text}`)],
  ['makes bytes of it', transformed((text) => Buffer.from(text))],
  ['decodes it as base64', transformed((text) => Buffer.from(text, 'base64'))],
  ['decodes it to ASCII', transformed((text) => Buffer.from(text, 'base64').toString('ascii'))],
  ['decodes it as hex', readBy(read.string().map((text) => Buffer.from(text, 'hex').toString()))],
  ['encodes it for a URL', transformed(encodeURIComponent)],
  ['splits it', transformed((text) => text.split(','))],
  ['puts it into other text in an object', transformed((text) => ({ authorization: `Bearer ${text}` }))],
  ['decodes it into an object', transformed((text) => ({ secret: Buffer.from(text, 'base64') }))],
  ['only checks it', readBy(z.string().min(8))],
])('code that %s has not decrypted it', (_, type) => {
  test.each(STAND_INS)('%j fails the load', (text) => {
    expect(attempt(type, { env: { A: `${text}\n` } }).messages).toEqual([
      expect.stringMatching(/^A \(environment\) is wrong\./),
    ]);
  });
});

test('nor has a built-in reader', () => {
  expect(attempt(readBy(read.keyValues()), { env: { A: ENCRYPTED } }).messages).toEqual([
    'A (environment) is wrong. It is still encrypted. Start the program with dotenvx run, and give that its private key.',
  ]);
});
