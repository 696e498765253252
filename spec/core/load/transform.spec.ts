import { Exclude, Expose, plainToInstance, Transform, Type } from 'class-transformer';
import { IsArray, Max, ValidateIf, ValidateNested } from 'class-validator';
import { Default, EnvVar, loadConfig, Nested, read, type ConfigClass } from 'envclass';
import { ignoring } from '../../support/advice';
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
  ['on', (value: unknown) => value === 'on'],
  ['TRUE', (value: unknown) => value === 'TRUE'],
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

describe('a transform that leaves no value', () => {
  const splitText = Transform(({ value }) => (typeof value === 'string' ? value.split(',') : undefined));
  const drop = Transform(() => undefined);
  const env = { LEVELS: 'warn,error' };
  const lost = {
    kind: 'invalid',
    variable: 'LEVELS',
    path: 'LEVELS',
    origin: 'environment',
    message:
      'LEVELS is "warn,error" (environment), but its @Transform or @Type made it undefined.\n' +
      'Hint: A @Transform is given the value after it is read, and not its text.',
  };

  test('is one issue of a required field, whatever its rules', () => {
    expect(attempt(classOf(['LEVELS'], { type: read.list() }, splitText, IsArray()), { env }).issues).toEqual([lost]);
  });

  test('warns on an optional field, when the transform would have taken the text', () => {
    const { value, warned } = attempt(classOf(['LEVELS'], { type: read.list(), optional: true }, splitText), { env });
    expect([value, warned]).toEqual([{}, [lost]]);
  });

  test.each([
    [null, 'null'],
    [[], 'an empty list'],
    [{}, 'an empty object'],
  ])('warns when it falls back to %j, and would have taken the text', (fallback, words) => {
    const split = Transform(({ value }) => (typeof value === 'string' ? value.split(',') : fallback));
    const { value, warned } = attempt(classOf(['LEVELS'], { type: read.list() }, split), { env });
    expect([value, warned]).toEqual([
      { LEVELS: fallback },
      [{ ...lost, message: lost.message.replace('undefined', words) }],
    ]);
  });

  test('may empty a list on purpose', () => {
    const none = Transform(({ value }) => [...value].filter((level) => level === 'debug'));
    const { value, warned } = attempt(classOf(['LEVELS'], { type: read.list() }, none), { env });
    expect([value, warned]).toEqual([{ LEVELS: [] }, []]);
  });

  test.each([
    [read.int(), '-1', (value: number) => (value === -1 ? null : value * 1000), null],
    [read.list(), 'none', (value: string[]) => [...value].filter((item) => item !== 'none'), []],
  ])('may drop one value on purpose, even if it can make something of text (%#)', (type, A, convert, result) => {
    const dropping = Transform(({ value }) => convert(value as never));
    const { value, warned } = attempt(classOf(['A'], { type }, dropping), { env: { A } });
    expect([value, warned]).toEqual([{ A: result }, []]);
  });

  test('warns when a condition excuses the field, and is only an issue when it does not', () => {
    const under = (holds: boolean) =>
      attempt(
        classOf(
          ['LEVELS'],
          { type: read.list() },
          splitText,
          ValidateIf(() => holds),
        ),
        { env },
      );
    expect(under(false)).toMatchObject({ value: { LEVELS: undefined }, warned: [lost] });
    expect(under(true)).toMatchObject({ issues: [lost], warned: [] });
  });

  test.each([
    [String, 'none', (value) => (value === 'none' ? undefined : value)],
    [Number, '0', (value) => (value === 0 ? undefined : value * 1000)],
    [Number, '-1', (value) => (value === -1 ? undefined : value)],
  ])('may unset an optional field on purpose (%#)', (type, A, convert) => {
    const Sample = classOf(
      ['A'],
      { type, optional: true },
      Transform(({ value }) => convert(value)),
    );
    expect(attempt(Sample, { env: { A } })).toMatchObject({ value: { A: undefined }, warned: [] });
  });

  test.each([
    [Transform(({ value }) => parseInt(value)), 'NaN'],
    [Type(() => Number), 'NaN'],
    [Transform(({ value }) => ['1', value].map(Number)), 'a list that holds NaN'],
    [Type(() => Date), 'an invalid date'],
  ])('is an issue of an optional field too, when it gives a failed conversion (%#)', (convert, result) => {
    expect(messages(classOf(['A'], { type: String, optional: true }, convert), { A: 'soon' })).toEqual([
      `A is "soon" (environment), but its @Transform or @Type made it ${result}.`,
    ]);
  });

  test('gets advice only where a condition makes the field required', () => {
    class Part {
      @Default('c') @drop c!: string;
    }
    class App {
      @EnvVar() on!: boolean;
      @Default('a') @ValidateIf((app) => app.on) @drop a?: string;
      @EnvVar({ requiredWhen: (app: App) => app.on }) @drop b?: string;
      @Nested(() => Part) @ValidateIf((app) => app.on) part!: Part;
    }
    const { value, warned } = attempt(App, { env: { ON: 'no', B: 'b' } });
    expect([value, warned]).toEqual([{ on: false, part: {} }, []]);
    expect(attempt(App, { env: { ON: 'yes', B: 'b' }, strict: true }).warnings).toEqual([
      `A is "a" (default), but its @Transform or @Type made it undefined.\n${ignoring('A')}`,
      `B is "b" (environment), but its @Transform or @Type made it undefined.\n${ignoring('B')}`,
      `PART_C is "c" (default), but its @Transform or @Type made it undefined.\n${ignoring('PART_C')}`,
    ]);
    expect(messages(App, { B: 'b' })).toEqual(['ON is not set. Expected true or false (or 1/0, yes/no, on/off).']);
  });
});

test("@ValidateNested checks what a transform puts in a section's place", () => {
  class Part {
    @EnvVar() @Max(5) n!: number;
  }
  class App {
    @Nested(() => Part) @ValidateNested() @Transform(() => Object.assign(new Part(), { n: 6 })) a!: Part;
    @Nested(() => Part) @ValidateNested() @Transform(() => 'text') b!: Part;
    @Nested(() => Part, { each: 'map' }) @ValidateNested() c!: Record<string, Part>;
  }
  expect(attempt(App, { env: { A_N: '1', B_N: '1', C_X_N: '1' } })).toMatchObject({
    messages: ['a.n must not be greater than 5.'],
    warnings: [`b must be either object or array.\n${ignoring('b')}`],
  });
});

test('@ValidateNested accepts a copy of a valid section, and an object without rules in its place', () => {
  class Part {
    @EnvVar() @Max(5) n!: number;
    @EnvVar({ optional: true }) @Max(5) unset?: number;
  }
  class App {
    @Nested(() => Part) @ValidateNested() @Transform(({ value }) => Object.assign(new Part(), value)) a!: Part;
    @Nested(() => Part) @ValidateNested() @Transform(({ value }) => ({ ...value, ssl: true })) b!: Part;
  }
  const { value, warnings } = attempt(App, { env: { A_N: '1', B_N: '2' } });
  expect([value, warnings]).toEqual([{ a: { n: 1 }, b: { n: 2, ssl: true } }, []]);
});

describe('the class that @Type names', () => {
  @Exclude()
  class Upstream {
    @Expose() host!: string;
    @Expose() @Transform(({ value }) => value.toFixed()) port = '80';
    @Expose({ name: 'max_conns' }) maxConns?: number;
  }
  class Pool {
    @Type(() => Upstream) members!: Upstream[];
  }
  class Login {
    user!: string;
    @Exclude() password!: string;
  }
  const load = (type: ConfigClass, A: string, ...more: PropertyDecorator[]) =>
    loadConfig(
      classOf(
        ['A'],
        { type: read.json() },
        Type(() => type),
        ...more,
      ),
      { env: { A } },
    )['A'];

  test('gets the values that it exposes, when the class is excluded', () => {
    const upstreams = load(Upstream, '[{"host":"a","port":81},{"host":"b","max_conns":2,"other":1}]') as object[];
    expect(upstreams).toEqual([
      { host: 'a', port: '81' },
      { host: 'b', port: '80', maxConns: 2 },
    ]);
    expect(upstreams[0]).toBeInstanceOf(Upstream);
    expect(load(Pool, '{"members":[{"host":"a"}]}')).toEqual({ members: [{ host: 'a', port: '80' }] });
  });

  test("has them before the field's own transform runs", () => {
    const hosts = Transform(({ value }) => value.map(({ host }) => host));
    expect(load(Upstream, '[{"host":"a"}]', hosts)).toEqual(['a']);
  });

  test('keeps a property that is excluded from its output', () => {
    expect(load(Login, '{"user":"u","password":"p"}')).toEqual({ user: 'u', password: 'p' });
  });

  test('leaves plain data for a transform that returns what was given', () => {
    const given = load(
      Upstream,
      '{"other":1}',
      Transform(({ obj, key }) => obj[key]),
    );
    expect(Object.getOwnPropertyDescriptor(given, 'other')).toMatchObject({ value: 1 });
  });

  test("is built whatever the field's and its siblings' own @Expose and @Exclude say", () => {
    class App {
      @EnvVar({ type: read.json() }) @Type(() => Upstream) @Expose({ name: 'site' }) a!: Upstream;
      @EnvVar({ type: read.json() }) @Type(() => Login) @Exclude() b!: Login;
      @EnvVar() @Expose() site!: URL;
    }
    expect(loadConfig(App, { env: { A: '{"host":"a"}', B: '{"user":"u"}', SITE: 'http://a' } })).toEqual({
      a: { host: 'a', port: '80' },
      b: { user: 'u' },
      site: new URL('http://a'),
    });
  });

  test('reports a transform of its own that throws', () => {
    expect(
      messages(
        classOf(
          ['A'],
          { type: read.json() },
          Type(() => Upstream),
        ),
        { A: '{"port":"x"}' },
      ),
    ).toEqual([
      `A is '{"port":"x"}' (environment), and its @Transform threw: value.toFixed is not a function.\n` +
        'Hint: A @Transform is given the value after it is read, and not its text.',
    ]);
  });
});
