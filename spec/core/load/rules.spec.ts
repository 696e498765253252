import { Type } from 'class-transformer';
import * as v from 'class-validator';
import { Default, EnvVar, loadConfig, loadConfigAsync, Nested, read, Secret, type ConfigError } from 'envclass';
import { attempt, classOf, messages } from '../../support/load';

const Rule = (validate: (value, args) => unknown, message?: string | ((args) => string)) =>
  v.ValidateBy({ name: 'rule', validator: { validate: validate as never } }, message ? { message } : {});

test.each<[PropertyDecorator, unknown[]]>([
  [v.Max(5), [5, 6, 'a']],
  [v.IsEmail(), ['a@b.test', 'a']],
  [v.Length(2, 3), ['a', 'ab', 'abcd']],
  [v.IsIn(['a', 'b']), ['a', 'c']],
  [v.Matches(/^a/), ['a', 'b']],
  [v.Min(1, { each: true }), [[1], [1, 0], new Set([0]), new Map([['a', 1]]), 0]],
  [v.ArrayUnique(), [[1], [1, 1]]],
  [v.Max(1, { validateIf: (_object, value) => value !== 9 }), [9, 2]],
  [v.MaxLength(1, { message: '$target.$property: $value over $constraint1' }), ['ab']],
  [v.Max(1, { groups: ['other'] }), [2]],
])("a rule's verdict and words are those of validateSync (%#)", (rule, values) => {
  for (const value of values) {
    const Sample = classOf(['A'], { type: read.custom('given', () => value) }, rule);
    const theirs = v
      .validateSync(Object.assign(new Sample(), { A: value }))
      .flatMap(({ constraints = {} }) => Object.values(constraints));
    const ours = messages(Sample, { A: 'x' }).map((message) =>
      message.replace(/^A is "x" \(environment\)(?:, but|(:) )|\.$/g, (match, colon) =>
        colon || match === '.' ? '' : 'A',
      ),
    );
    expect(ours).toEqual(theirs);
  }
});

test('a number stands for $value in a message, though class-validator 0.14.0 leaves it', () => {
  expect(messages(classOf(['A'], { type: Number }, v.Max(1, { message: '$value is too many' })), { A: '2' })).toEqual([
    'A is "2" (environment): 2 is too many.',
  ]);
});

test('a condition that is written like @IsOptional(), but reads another property, does not make its field optional', () => {
  const other = 'user';
  class App {
    @EnvVar() user!: string;
    @EnvVar() @v.ValidateIf((app) => app[other] !== null && app[other] !== undefined) password!: string;
  }
  expect(messages(App, { USER: 'ann' })).toEqual(['PASSWORD is not set. Expected text.']);
});

test('every broken rule is reported, even two of one name, and one that throws stops no other', () => {
  class App {
    @EnvVar() @v.Matches(/a/) @v.Matches(/b/) @Rule(() => JSON.parse('')) @Rule(() => false) a!: string;
  }
  expect(messages(App, { A: 'x' })).toEqual([
    'A is "x" (environment), but must match /a/ regular expression.',
    'A is "x" (environment), but must match /b/ regular expression.',
    'A is "x" (environment): a rule on it threw: Unexpected end of JSON input.',
    'A is "x" (environment), but breaks the rule rule.',
  ]);
});

test('a default is checked, and an absent optional field is not, except by @IsDefined', () => {
  class App {
    @Default(9) @v.Max(5) a!: number;
    @EnvVar({ optional: true }) @v.Max(5) b?: number;
    @EnvVar() @v.IsOptional() @v.Max(5) c?: number;
    @EnvVar({ optional: true }) @v.IsDefined() d?: number;
  }
  expect(messages(App)).toEqual([
    'A is "9" (default), but must not be greater than 5.',
    'D is not set, but should not be null or undefined.',
  ]);
});

describe('cross-field rules', () => {
  class Range {
    @EnvVar() min!: number;
    @EnvVar()
    @Rule((max, { object }) => max >= object.min, ({ object }) => `$property must be at least ${object.min}`)
    max!: number;
    @v.Max(10) get width() {
      return this.max - this.min;
    }
  }
  class App {
    @Nested(() => Range) @Rule((range) => range.max !== 7, 'seven is unlucky') range!: Range;
    @Nested(() => Range, { each: 'list' }) @v.ArrayMaxSize(0) others!: Range[];
  }

  test.each([
    [{ RANGE_MIN: '5', RANGE_MAX: '1' }, 'range.max', 'RANGE_MAX is "1" (environment), but must be at least 5.'],
    [{ RANGE_MIN: '0', RANGE_MAX: '11' }, 'range.width', 'range.width must not be greater than 10.'],
    [{ RANGE_MIN: '0', RANGE_MAX: '7' }, 'range', 'range: seven is unlucky.'],
    [
      { RANGE_MIN: '0', RANGE_MAX: '1', OTHERS_0_MIN: '0', OTHERS_0_MAX: '0' },
      'others',
      'others must contain no more than 0 elements.\nHint: Its items are set by variables such as OTHERS_<N>_MIN.',
    ],
  ])('run on fields, getters and sections: %j', (env, path, message) => {
    expect(attempt(App, { env }).issues).toMatchObject([{ kind: 'invalid', path, message }]);
  });

  test.each([{ RANGE_MIN: 'x', RANGE_MAX: '1' }, { RANGE_MAX: '1' }, { RANGE_MIN: '1' }])(
    'add no noise to a field that failed: %j',
    (env) => {
      expect(messages(App, env)).toHaveLength(1);
    },
  );

  test('may stand on the class', () => {
    const Sample = classOf(['A']);
    v.registerDecorator({
      target: Sample,
      propertyName: undefined as never,
      validator: { validate: () => false, defaultMessage: () => 'never right' },
    });
    expect(attempt(Sample, { env: { A: 'a' } }).issues).toEqual([
      { kind: 'invalid', message: 'The configuration: never right.' },
    ]);
  });
});

describe('@ValidateIf', () => {
  class Smtp {
    @EnvVar() host!: string;
    @Default(99) @v.Max(1) retries!: number;
  }
  class App {
    @EnvVar() enabled!: boolean;
    @EnvVar() @v.ValidateIf((app) => app.enabled) @v.IsEmail() from?: string;
    @Nested(() => Smtp) @v.ValidateIf((app) => app.enabled) smtp!: Smtp;
  }

  test('excuses missing values and skips rules when it is false, in a whole section too', () => {
    expect(attempt(App, { env: { ENABLED: 'no' } }).value).toEqual({ enabled: false, smtp: { retries: 99 } });
  });

  test('excuses nothing when it is true', () => {
    expect(attempt(App, { env: { ENABLED: 'yes' } }).issues.map(({ path }) => path)).toEqual([
      'from',
      'smtp.host',
      'smtp.retries',
    ]);
  });

  test('never hides a malformed value', () => {
    expect(attempt(App, { env: { ENABLED: 'no', SMTP_RETRIES: 'x' } }).issues).toMatchObject([{ kind: 'unreadable' }]);
  });

  test('adds no noise when the field that it asks about failed', () => {
    expect(attempt(App, { env: { ENABLED: 'x' } }).issues.map(({ path }) => path)).toEqual(['enabled']);
  });

  test('can ask for one of two', () => {
    class Either {
      @EnvVar() @v.ValidateIf((either) => !either.b) a?: string;
      @EnvVar() @v.ValidateIf((either) => !either.a) b?: string;
    }
    expect([messages(Either).length, messages(Either, { B: 'b' }).length]).toEqual([2, 0]);
  });

  test('that throws is an issue', () => {
    expect(
      messages(
        classOf(
          ['A'],
          { type: String },
          v.ValidateIf(() => JSON.parse('')),
        ),
      ),
    ).toEqual(['A is not set: a rule on it threw: Unexpected end of JSON input.']);
  });
});

test("a subclass keeps its parent's rules unless it restates one, and loses @IsOptional on what it redeclares", () => {
  class Base {
    @EnvVar() @v.Min(1) @v.Max(5) a!: number;
    @EnvVar() @v.IsOptional() b?: number;
    @EnvVar() @v.IsOptional() c?: number;
  }
  class Child extends Base {
    @v.Max(50) override a = 0;
    @EnvVar() override b: number = undefined as never;
  }
  expect(messages(Child, { A: '20' })).toEqual(['B is not set. Expected a number.']);
  expect(messages(Child, { A: '0', B: '1' })).toEqual(['A is "0" (environment), but must not be less than 1.']);
  expect(messages(Base, { A: '20' })).toEqual(['A is "20" (environment), but must not be greater than 5.']);
});

test('@ValidateNested checks the objects in a field', () => {
  class Limit {
    @v.Max(5) max!: number;
    @v.IsOptional() @v.IsString() note?: string;
  }
  class App {
    @EnvVar({ type: read.json() }) @Type(() => Limit) @v.ValidateNested() limits!: Limit[];
  }
  expect(messages(App, { LIMITS: '[{"max":1},{"max":9}]' })).toEqual([
    `LIMITS is '[{"max":1},{"max":9}]' (environment): 1.max must not be greater than 5.`,
  ]);
});

test('a message is written from masked values, or gives way if it cannot be', () => {
  class App {
    @Secret() @v.MinLength(9, { message: 'got $value' }) a!: string;
    @EnvVar() @Rule(() => false, ({ object }) => `beside ${object.a}`) b!: string;
    @Secret() @Rule(() => false, ({ value }) => value.toFixed()) c!: number;
  }
  expect(messages(App, { A: 'abc', B: 'b', C: '1' })).toEqual([
    'A is ******** (environment): got ********.',
    'B is "b" (environment): beside ********.',
    'C is ******** (environment), but breaks the rule rule.',
  ]);
});

describe('async rules', () => {
  @v.ValidatorConstraint({ name: 'reachable', async: true })
  class Reachable {
    validate(host: string) {
      return host === 'bad' ? Promise.reject(new Error('no route')) : Promise.resolve(host === 'up');
    }
  }
  class App {
    @EnvVar({ optional: true }) @v.Validate(Reachable) host?: string;
    @Default(1) port!: number;
  }
  const issues = (env: Record<string, string>) =>
    loadConfigAsync(App, { env }).then(
      () => [],
      (error: ConfigError) => error.issues.map(({ message }) => message),
    );

  test('run in loadConfigAsync, in one report with the rest', async () => {
    expect(await issues({ HOST: 'up' })).toEqual([]);
    expect(await issues({ HOST: 'bad' })).toEqual(['HOST is "bad" (environment): a rule on it threw: no route.']);
    expect(await issues({ HOST: 'down', PORT: 'x' })).toEqual([
      'HOST is "down" (environment), but breaks the rule reachable.',
      'PORT is "x" (environment). Expected a number.',
    ]);
  });

  test('are refused by loadConfig, declared as async or not', () => {
    expect(() => loadConfig(App, { env: {} })).toThrow(
      'App.host has the async rule reachable.\nFix: load with await loadConfigAsync().',
    );
    expect(() =>
      messages(
        classOf(
          ['A'],
          { type: String },
          Rule(() => Promise.resolve(false)),
        ),
        { A: 'a' },
      ),
    ).toThrow('has the async rule');
  });
});

test('a rule that passes only text checks the text of a number or a URL', () => {
  class App {
    @EnvVar() @v.IsPort() port!: number;
    @EnvVar() @v.IsUrl({ protocols: ['https'] }) site!: URL;
  }
  expect(messages(App, { PORT: '80', SITE: 'https://example.com' })).toEqual([]);
  expect(messages(App, { PORT: '70000', SITE: 'ftp://example.com' })).toHaveLength(2);
});

test('a rule that passes only text is given no other text', () => {
  class Inner {
    @v.IsPort() port!: string;
  }
  class App {
    @EnvVar({ type: read.json() }) @v.IsUrl({ require_tld: false }) site!: string;
    @EnvVar({ type: read.json() }) @Type(() => Inner) @v.ValidateNested() inner!: Inner;
    @EnvVar() @v.IsDateString() since!: Date;
  }
  expect(messages(App, { SITE: 'null', INNER: '{"port":80}', SINCE: '2026-01-01' })).toEqual([
    'SITE is "null" (environment), but must be a URL address.',
    `INNER is '{"port":80}' (environment): port must be a port.`,
  ]);
});

describe('@ValidateNested', () => {
  class Upstream {
    @v.IsString() host!: string;
  }
  class Unruled {}
  const nested = (...more: PropertyDecorator[]) =>
    classOf(['A'], { type: read.json() }, v.ValidateNested({ each: true }), ...more);
  const typed = nested(Type(() => Upstream));
  const FORGOTTEN = 'is a plain object, which @ValidateNested cannot check. Name its class with @Type(() => Class).';

  test.each([
    [typed, '["a"]', `A is '["a"]' (environment): 0 must be either object or array.`],
    [typed, '[[null]]', 'A is "[[null]]" (environment): 0.0 must be either object or array.'],
    [typed, '[null]', 'A is "[null]" (environment): 0 must be either object or array.'],
    [typed, '5', 'A is "5" (environment), but must be either object or array.'],
    [nested(), '[{}]', `A is "[{}]" (environment): 0 ${FORGOTTEN}`],
    [nested(), '{}', `A is "{}" (environment), but it ${FORGOTTEN}`],
    [
      nested(Type(() => Unruled)),
      '{}',
      'A is "{}" (environment), but it is of the class Unruled, which has no rules for @ValidateNested to check.',
    ],
  ])('refuses what it cannot check (%#)', (type, A, message) => {
    expect(attempt(type, { env: { A } }).issues).toEqual([
      { kind: 'invalid', variable: 'A', path: 'A', origin: 'environment', message },
    ]);
  });

  test("follows a getter, and does not check a section's rules twice", () => {
    class Part {
      @Default(9) @v.Max(1) n!: number;
    }
    class App {
      @Nested(() => Part, { each: 'map' }) @v.ValidateNested() parts!: Record<string, Part>;
      @v.ValidateNested() get all() {
        return [...Object.values(this.parts), new Upstream()];
      }
    }
    expect(messages(App, { PARTS_A_N: '2' })).toEqual([
      'PARTS_A_N is "2" (environment), but must not be greater than 1.',
      'all.1.host must be a string.',
    ]);
  });
});

test.each<[PropertyDecorator, string, string]>([
  [v.Length(10, 12), 'x'.repeat(23), ', but must be shorter than or equal to 12 characters'],
  [v.Length(10, 12), 'x'.repeat(9), ', but must be longer than or equal to 10 characters'],
  [v.Length(4, 6), 'xyz', ', but must be longer than or equal to 4 characters'],
  [v.Length(8, 8), 'x'.repeat(9), ', but must be shorter than or equal to 8 characters'],
  [
    Rule(
      () => false,
      ({ value }) => `${value} is weak`,
    ),
    'k9',
    ': ******** is weak',
  ],
  [
    Rule(
      () => false,
      ({ value }) => `it has ${value.length} characters`,
    ),
    'xyz',
    ', but breaks the rule rule',
  ],
  [
    Rule(
      () => false,
      ({ value }) => `it starts with ${value.slice(0, 2)}`,
    ),
    'xyz',
    ', but breaks the rule rule',
  ],
])('what a message says of a secret is true of it, and shows none of it (%#)', (rule, A, words) => {
  expect(messages(classOf(['A'], { type: String }, Secret(), rule), { A })).toEqual([
    `A is ******** (environment)${words}.`,
  ]);
});

describe('a rule with { context: { warning: true } }', () => {
  const warning = { context: { warning: true } };
  class Limit {
    @v.Max(5, warning) soft!: number;
    @v.Max(5) hard!: number;
  }
  class App {
    @Default(1) @v.Max(10, warning) @v.Max(100) workers!: number;
    @EnvVar({ optional: true }) @Secret() @v.MinLength(32, warning) key?: string;
    @EnvVar({ type: read.json(), optional: true }) @Type(() => Limit) @v.ValidateNested() limit?: Limit;
    @EnvVar({ type: read.json(), optional: true }) @Type(() => Limit) @v.ValidateNested(warning) old?: Limit;
    @v.NotEquals(14, warning) get threads() {
      return this.workers * 2;
    }
  }
  const tooMany = {
    kind: 'invalid',
    variable: 'WORKERS',
    path: 'workers',
    origin: 'environment',
    message: 'WORKERS is "50" (environment), but must not be greater than 10.',
  };

  test('warns, and keeps the value', () => {
    const { value, warned } = attempt(App, { env: { WORKERS: '50' } });
    expect([value, warned]).toEqual([{ workers: 50 }, [tooMany]]);
  });

  test('is a problem under strict', () => {
    expect(attempt(App, { env: { WORKERS: '50' }, strict: true }).issues).toEqual([tooMany]);
  });

  test.each([
    [{ KEY: 'short' }, [], ['KEY is ******** (environment), but must be longer than or equal to 32 characters.']],
    [{ WORKERS: '7' }, [], ['threads should not be equal to 14.']],
    [
      { WORKERS: '500' },
      ['WORKERS is "500" (environment), but must not be greater than 100.'],
      ['WORKERS is "500" (environment), but must not be greater than 10.'],
    ],
    [
      { LIMIT: '{"soft":6,"hard":6}' },
      [`LIMIT is '{"soft":6,"hard":6}' (environment): hard must not be greater than 5.`],
      [`LIMIT is '{"soft":6,"hard":6}' (environment): soft must not be greater than 5.`],
    ],
    [
      { OLD: '{"soft":1,"hard":6}' },
      [],
      [`OLD is '{"soft":1,"hard":6}' (environment): hard must not be greater than 5.`],
    ],
  ])('works beside other rules, on secrets, on getters and inside values: %j', (env, messages, warnings) => {
    expect(attempt(App, { env })).toMatchObject({ messages, warnings });
  });

  test('only warns when it throws, and when it is async', async () => {
    const rule = (validate) => v.ValidateBy({ name: 'rule', validator: { validate } }, warning);
    const Sample = classOf(
      ['A'],
      { type: String },
      rule(() => Promise.resolve(false)),
      rule(() => JSON.parse('')),
    );
    const warnings: string[] = [];
    const config = await loadConfigAsync(Sample, {
      env: { A: 'a' },
      onWarning: ({ message }) => warnings.push(message),
    });
    expect([config, warnings]).toEqual([
      { A: 'a' },
      [
        'A is "a" (environment): a rule on it threw: Unexpected end of JSON input.',
        'A is "a" (environment), but breaks the rule rule.',
      ],
    ]);
  });
});
