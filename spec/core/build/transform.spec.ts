import { Exclude, Expose, plainToInstance, Transform, Type } from 'class-transformer';
import { Default, EnvVar, loadConfig, Nested, read } from 'envclass';
import { attempt, classOf, messages } from '../../support/load';

class Money {
  readonly #cents: number;
  constructor(text: string) {
    this.#cents = text.length;
  }
  get cents() {
    return this.#cents;
  }
}

test.each([
  [new URL('http://a')],
  [new Map([['a', new URL('http://a')]])],
  [new Set([/a/])],
  [/a/],
  [new Money('abc')],
  [[new URL('http://a')]],
  [{ constructor: 1 }],
  [new Date()],
  [Buffer.from('a')],
  [() => 1],
])('a value that a reader made reaches @Transform and the instance intact (%#)', (made) => {
  const seen: unknown[] = [];
  const spy = Transform(({ value, obj, key }) => (seen.push(value, obj[key]), value));
  const config = loadConfig(classOf(['A'], { type: read.custom('made', () => made) }, spy), { env: { A: 'x' } });
  expect([config['A'], ...seen].map((value) => value === made)).toEqual([true, true, true]);
});

test('@Transform runs once on each typed value, sees its siblings, and works in sections and subclasses', () => {
  class Base {
    @EnvVar() site!: URL;
    @Default(2) @Transform(({ value }) => value * 2) double!: number;
    @EnvVar() @Transform(({ value, obj }) => new URL(value, obj.site).href) page!: string;
    @EnvVar({ optional: true }) @Transform(({ value }) => value.trim()) absent?: string;
  }
  class Part extends Base {}
  class App {
    @Nested(() => Part, { prefix: '' }) part!: Part;
    @Nested(() => Part, { each: 'list' }) @Transform(({ value }) => value.concat('end')) all!: unknown[];
  }
  expect(loadConfig(App, { env: { SITE: 'http://a', PAGE: 'b' } })).toEqual({
    part: { site: new URL('http://a'), double: 4, page: 'http://a/b' },
    all: ['end'],
  });
});

test('getters, methods, private state and other properties work, and the constructor runs once a load', () => {
  let built = 0;
  class App {
    readonly #scheme = 'http';
    readonly count = ++built;
    @EnvVar() host!: string;
    get origin() {
      return `${this.#scheme}://${this.host}`;
    }
    link(path: string) {
      return this.origin + path;
    }
  }
  const [first, second] = [1, 2].map(() => loadConfig(App, { env: { HOST: 'a' } })) as [App, App];
  expect([first.link('/b'), second.count - first.count]).toEqual(['http://a/b', 1]);
});

test('@Type on a field is honoured, and on a section is not needed and does no harm', () => {
  class Limits {
    max!: number;
  }
  class Part {
    @EnvVar() site!: URL;
  }
  class App {
    @EnvVar({ type: read.json() }) @Type(() => Limits) limits!: Limits;
    @Nested(() => Part) @Type(() => Part) part!: Part;
  }
  const config = loadConfig(App, { env: { LIMITS: '{"max":1}', PART_SITE: 'http://a' } });
  expect([config.limits instanceof Limits, config.limits.max, config.part.site.host]).toEqual([true, 1, 'a']);
  expect(plainToInstance(App, { part: {} }).part).toBeInstanceOf(Part);
});

test('@Expose and @Exclude neither rename nor drop a field', () => {
  @Exclude()
  class App {
    @EnvVar() @Expose({ name: 'b' }) a!: string;
    @EnvVar() @Exclude() @Transform(({ value }) => `${value}!`) b!: string;
  }
  expect(loadConfig(App, { env: { A: 'a', B: 'b' } })).toEqual({ a: 'a', b: 'b!' });
});

test('every field of a large class is transformed', () => {
  const names = Array.from({ length: 150 }, (_, index) => `F${index}`);
  const config = loadConfig(
    classOf(
      names,
      { type: Number },
      Default(1),
      Transform(({ value }) => value + 1),
    ),
    { env: {} },
  );
  expect(Object.values(config)).toEqual(Array(150).fill(2));
});

test('a transform that throws is an issue of its field, and one that needs a failed field adds none', () => {
  class App {
    @EnvVar() @Transform(({ value }) => BigInt(value)) a!: string;
    @EnvVar() b!: number;
    @Default('c') @Transform(({ obj }) => obj.b.toFixed()) c!: string;
  }
  expect(messages(App, { A: 'x' })).toEqual([
    'A is "x" (environment), and its @Transform threw: Cannot convert x to a BigInt.',
    'B is not set. Expected a number.',
  ]);
});

test('an async transform is a definition error', () => {
  expect(() =>
    attempt(
      classOf(
        ['A'],
        { type: String },
        Transform(() => Promise.resolve()),
      ),
      { env: { A: 'a' } },
    ),
  ).toThrow('The @Transform on Sample.A returned a promise');
});

test('the result is frozen at every depth, unless freeze is false', () => {
  const Sample = classOf(['A'], { type: read.json() });
  const frozen = (freeze: boolean) => {
    const config = loadConfig(Sample, { env: { A: '{"list":[]}' }, freeze });
    return [config, config['A'], (config['A'] as { list: [] }).list].map(Object.isFrozen);
  };
  expect([frozen(true), frozen(false)]).toEqual([Array(3).fill(true), Array(3).fill(false)]);
});

test.each([
  ['true', (value: unknown) => value === 'true'],
  ['false', (value: unknown) => value !== 'false'],
  ['true', (value: unknown) => value === '1'],
])('a transform that would invert %s, by comparing it with text, is a definition error (%#)', (A, convert) => {
  const Sample = classOf(
    ['A'],
    { type: Boolean },
    Transform(({ value }) => convert(value)),
  );
  expect(() => loadConfig(Sample, { env: { A } })).toThrow(
    'Sample.A has a @Transform that compares a boolean with text.\nFix: remove it.',
  );
});

test.each([(value: unknown) => !value, () => false])('a transform may change a boolean on purpose (%#)', (convert) => {
  expect(
    loadConfig(
      classOf(
        ['A'],
        { type: Boolean },
        Transform(({ value }) => convert(value)),
      ),
      { env: { A: 'true' } },
    ),
  ).toEqual({ A: false });
});

test('a transform that expects text is told that it gets a value', () => {
  const Sample = classOf(
    ['A'],
    { type: read.list() },
    Transform(({ value }) => value.split(',')),
  );
  expect(messages(Sample, { A: 'a' })[0]).toContain('Hint: A @Transform is given the value after it is read');
});
