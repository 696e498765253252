import { IsInt } from 'class-validator';
import {
  ConfigDefinitionError,
  Default,
  Enum,
  EnvVar,
  loadConfig,
  Nested,
  read,
  Secret,
  type ConfigClass,
} from 'envclass';

class Part {
  @EnvVar() a!: string;
}
class Union {
  @EnvVar() a!: boolean | undefined;
}
class Untyped {
  @Default([]) a!: string[];
}
class Mixed {
  @Default([1, 'a']) a!: unknown[];
}
class ThrowingDefault {
  @Default(() => JSON.parse('') as object) a!: object;
}
class Uncalled {
  @EnvVar({ type: read.int as never }) a!: number;
}
class Clash {
  @EnvVar('X') a!: string;
  @EnvVar('X') b!: number;
}
class Loop {
  @Nested(() => Loop, { each: 'list' }) again!: Loop[];
}
class Both {
  @Secret() @Nested(() => Part) a!: Part;
}
class NoClass {
  @Nested(() => undefined as never) a!: object;
}
class NoArrow {
  @Nested(Part as never) a!: object;
}
class NoEnum {
  @Enum(undefined as never) a!: string;
}
class Twice {
  @EnvVar('A') @EnvVar('B') a!: string;
}
class TwoDefaults {
  @Default(1) @Default(2) a!: number;
}
class Static {
  @EnvVar() static a: string;
}
class Method {
  a() {}
}
EnvVar()(Method.prototype, 'a');
class Spaced {
  @EnvVar('MY NAME') a!: string;
}
class HalfMoved extends Part {
  @IsInt() port = 3000;
}
class Items {
  @Nested(() => Part, { each: 'list' }) parts = [{ a: 'a' }];
}
class Empty {}
class Throws {
  @EnvVar() a!: string;
  b = JSON.parse('');
}

test.each<[unknown, string]>([
  [Union, 'Union.a has no type that can be told at run time.\nFix: name it, as in @EnvVar({ type: String })'],
  [Untyped, 'Untyped.a has no type'],
  [Mixed, 'Mixed.a has no type'],
  [ThrowingDefault, 'ThrowingDefault.a has no type'],
  [Uncalled, 'Uncalled.a has a type that cannot read text.\nFix: give a reader such as read.int() (with its brackets)'],
  [Clash, 'Clash.b (b) reads X as number, but Clash.a (a) reads it as string.\nFix: give both the same type'],
  [Loop, 'Loop.again makes Loop contain itself.\nFix: remove this @Nested'],
  [Both, 'Both.a is both a section and a field.\nFix: '],
  [NoClass, 'NoClass.a has a @Nested that gives no class.\nFix: '],
  [NoArrow, 'NoArrow.a has a @Nested that gives no class.\nFix: write @Nested(() => SectionClass)'],
  [NoEnum, 'NoEnum.a has an enum with no members'],
  [Twice, 'Twice.a has @EnvVar twice.\nFix: keep one.'],
  [TwoDefaults, 'TwoDefaults.a has two defaults that always apply.\nFix: '],
  [Static, 'Static.a cannot take @EnvVar.\nFix: use a plain instance property'],
  [Method, 'Method.a is a method or an accessor.\nFix: '],
  [Spaced, 'Spaced.a has the variable name "MY NAME".\nFix: '],
  [HalfMoved, 'HalfMoved.port has a rule, but nothing loads it.\nFix: add @EnvVar()'],
  [Items, 'Items.parts has items as its initialiser'],
  [Empty, 'Empty has no fields.\nFix: '],
  [Throws, 'Throws threw when it was built with no arguments: Unexpected end of JSON input.\nFix: '],
  [undefined, 'The config class is of type undefined.\nFix: '],
])('a mistake names its place and its fix (%#)', (type, words) => {
  const load = () => loadConfig(type as ConfigClass, { env: {} });
  expect(load).toThrow(words);
  expect(load).toThrow(expect.objectContaining({ constructor: ConfigDefinitionError, name: 'ConfigDefinitionError' }));
});

test('two fields may read one variable as one type', () => {
  class Sample {
    @EnvVar('X') a!: number;
    @EnvVar('X') b!: number;
  }
  expect(loadConfig(Sample, { env: { X: '1' } })).toEqual({ a: 1, b: 1 });
});

test('all the mistakes of a class and its sections come at once, and those with one fix share it', () => {
  class Inner {
    @EnvVar() a!: boolean | undefined;
    @EnvVar('MY NAME') b!: string;
  }
  class Outer {
    @EnvVar() a!: number | undefined;
    @EnvVar() part!: Part;
    @Nested(() => Inner) one!: Inner;
    @Nested(() => Inner, { each: 'list' }) many!: Inner[];
    @EnvVar() @EnvVar() b!: string;
  }
  expect(() => loadConfig(Outer, { env: {} })).toThrow(
    new RegExp(
      [
        '^Outer has 6 mistakes:\n',
        'Outer.b has @EnvVar twice.',
        'Fix: keep one.\n',
        'Outer.a has no type that can be told at run time.',
        'Inner.a has no type that can be told at run time.',
        'Fix: name it, .* write @Nested.*\n',
        'Outer.part holds the config class Part, but has no @Nested.',
        'Fix: write @Nested\\(\\(\\) => Part\\) in place of @EnvVar.\n',
        'Inner.b has the variable name "ONE_MY NAME".',
        'Inner.b has the variable name "MANY_<N>_MY NAME".',
        'Fix: use a name with no spaces and no "=".$',
      ].join('\n'),
    ),
  );
});

test('a section with no @Nested is told by its initialiser or its type, where none is emitted', () => {
  class Sample {
    @EnvVar() a: object = new Part();
    @EnvVar({ type: Part as never }) b!: object;
  }
  expect(() => loadConfig(Sample, { env: {} })).toThrow(
    'Sample.a holds the config class Part, but has no @Nested.\nSample.b holds the config class Part, but has no @Nested.',
  );
});
