import * as rule from 'class-validator';
import { configHelp, describeConfig, Enum, EnvVar, read, Secret, type EnvVarOptions } from 'envclass';
import * as v from 'valibot';
import { z } from 'zod';

type Type = NonNullable<EnvVarOptions['type']>;

function classOf(type: Type, decorators: PropertyDecorator[] = []) {
  class One {}
  for (const decorate of [EnvVar({ type }) as PropertyDecorator, ...decorators.toReversed()])
    decorate(One.prototype, 'x');
  return One;
}

/** The lines of help on the one variable, joined. */
const helpOn = (type: Type, decorators?: PropertyDecorator[]) =>
  configHelp(classOf(type, decorators)).replace('Variables:\n  X  ', '').replace(/\n +/g, ' | ');

enum Color {
  Red = 'red',
  Blue = 'blue',
}
enum Level {
  Low,
  High,
}

describe('help shows', () => {
  test.each<[Type, string]>([
    [read.int({ min: 1, max: 9 }), 'integer, from 1 to 9, required'],
    [read.number({ min: 0.5, max: Infinity }), 'number, at least 0.5, required'],
    [
      read.int({ max: 9 }).map(
        (n) => n * 1000,
        (n) => n / 1000,
      ),
      'integer, at most 9, required',
    ],
    [read.string({ minLength: 2, maxLength: 2 }), 'string, 2 characters, required'],
    [read.string({ maxLength: 1, pattern: /^a/i }), 'string, at most 1 character, required | Must match /^a/i'],
    [read.urlText({ protocols: ['https', 'wss'] }), 'url, scheme https or wss, required'],
    [read.list(read.int({ min: 1 })), 'list of integer, each at least 1, required'],
    [read.keyValues(read.string({ pattern: /a/ })), 'map of string, required | Each must match /a/'],
  ])("a reader's bounds (%#)", (type, help) => {
    expect(helpOn(type)).toBe(help);
  });

  test.each<[Type, string]>([
    [z.enum(['a', 'b']), 'enum, required | Choices: a, b'],
    [z.enum(['a']).nullable().meta({ id: 'Named' }), 'enum, required | Choices: a'],
    [z.union([z.literal('a'), z.literal('b')]), 'enum, required | Choices: a, b'],
    [z.union([z.literal('a'), z.url()]), 'schema, required'],
    [z.coerce.number().int().min(1), 'integer, at least 1, required'],
    [z.coerce.number().gt(0).lt(1), 'number, more than 0, less than 1, required'],
    [z.string().min(3).max(8).describe('A short name'), 'string, 3 to 8 characters, required | A short name'],
    [z.string().regex(/^a+$/), 'string, required | Must match /^a+$/'],
    [z.url(), 'url, required'],
    [z.uuid(), 'uuid, required'],
    [z.stringbool(), 'boolean, required'],
    [z.string().transform((text) => text.length), 'string, required'],
    [z.coerce.date(), 'schema, required'],
    [v.picklist(['a']), 'schema, required'],
  ])("what a schema's JSON Schema says (%#)", (type, help) => {
    expect(helpOn(type)).toBe(help);
  });

  test.each<[Type, PropertyDecorator[], string]>([
    [String, [rule.IsString(), rule.IsEnum(Color)], 'enum, required | Choices: red, blue'],
    [Number, [rule.IsIn([1, 2, 3]), rule.Equals(2)], 'enum, required | Choices: 2'],
    [read.enum(Level), [rule.IsIn([Level.High])], 'enum, required | Choices: High'],
    [Number, [rule.IsInt(), rule.Min(1), rule.Max(100)], 'integer, from 1 to 100, required'],
    [read.int({ min: 5, max: 50 }), [rule.Min(1), rule.Max(10)], 'integer, from 5 to 10, required'],
    [read.duration(), [rule.IsPositive(), rule.Max(60_000)], 'duration, at most 1m, more than 0s, required'],
    [String, [rule.Length(3), rule.Matches('^a', 'i')], 'string, at least 3 characters, required | Must match /^a/i'],
    [String, [rule.IsUrl()], 'url, required'],
    [
      read.list(),
      [rule.ArrayNotEmpty(), rule.IsIn(['a', 'b'], { each: true })],
      'list of enum, at least 1 item, required | Choices: a, b',
    ],
    [read.list(), [rule.IsIP(4, { each: true })], 'list of string, required | Each must be an ip address'],
    [read.json(), [rule.Min(1, { each: true })], 'json, required | Each must not be less than 1'],
    [String, [rule.IsUUID()], 'string, required | Must be a UUID'],
    [String, [rule.IsUUID(4, { message: '$property must not be $value' })], 'string, required'],
    [String, [rule.IsUUID(4, { message: 'Wrong!' })], 'string, required'],
    [Number, [rule.Max(9, { context: { warning: true } })], 'number, required | Should not be greater than 9'],
    [Number, [rule.Max(9, { validateIf: () => false })], 'number, required'],
  ])('what rules ask (%#)', (type, rules, help) => {
    expect(helpOn(type, rules)).toBe(help);
  });

  test.each<[(section: Record<string, unknown>, value: unknown) => boolean, string]>([
    [(_section, value) => value !== undefined, 'optional'],
    [(_section, value) => Boolean(value), 'optional'],
    [(section) => section['x'] != null, 'optional'],
    [(section, value) => section['strict'] === true || value !== undefined, 'required in some cases'],
    [(section) => (section['list'] as string[]).includes('a'), 'required in some cases'],
    [() => false, 'required in some cases'],
  ])('whether a @ValidateIf only makes a field optional (%#)', (condition, need) => {
    expect(helpOn(String, [rule.ValidateIf(condition)])).toBe(`string, ${need}`);
  });

  test('the case in which a @ValidateIf holds, if one field decides it', () => {
    class Mail {
      @Enum(Color) color!: Color;
      @EnvVar() debug!: boolean;
      @EnvVar() @rule.ValidateIf((mail: Mail) => mail.color === Color.Red) a!: string;
      @EnvVar() @rule.ValidateIf((mail: Mail) => mail.color === Color.Red && mail.debug) b!: string;
    }
    expect(configHelp(Mail).split('\n').slice(-3)).toEqual([
      '  A      string, required in some cases',
      '         Required when COLOR is red',
      '  B      string, required in some cases',
    ]);
  });

  test("no text of a secret's rule or schema", () => {
    const secret = Secret() as PropertyDecorator;
    const rules = [rule.IsIn(['hunter22']), rule.Contains('hunter'), rule.Matches(/hunter/), rule.MinLength(8)];
    expect(helpOn(String, [secret, ...rules])).toBe('string, at least 8 characters, secret, required');
    expect(helpOn(z.literal('hunter22'), [secret])).toBe('string, secret, required');
  });
});

test('describeConfig has the type, the choices and the help that a schema or a rule gives', () => {
  const described = [classOf(z.enum(['a']).describe('The letter')), classOf(String, [rule.IsEnum(Color)])];
  expect(described.flatMap((type) => describeConfig(type))).toMatchObject([
    { type: 'enum', choices: ['a'], help: 'The letter' },
    { type: 'enum', choices: ['red', 'blue'], help: undefined },
  ]);
});
