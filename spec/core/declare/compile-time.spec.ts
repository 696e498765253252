import { join } from 'node:path';
import * as envclass from 'envclass';
import ts from 'typescript';
import { project } from '../../support/project';

const FITS = [
  '@Default(3000) a!: number;',
  "@Default('a') a!: 'a' | 'b';",
  "@Default(() => 'a') a!: 'a' | 'b';",
  "@Default(() => process.env['X']) a!: string;",
  '@Default([]) a!: string[];',
  "@Default(['x']) a!: readonly string[];",
  "@Default({ tags: ['x'] }) a!: { tags: string[] };",
  '@Default(new Date()) a!: Date;',
  '@Default(Stage.Dev) @Enum(Stage) a!: Stage;',
  '@Default(true) a?: boolean;',
  "@Enum(['x', 'y']) a!: 'x' | 'y';",
  "@Enum({ X: 'x' } as const) a!: string;",
  '@EnvVar() a!: Stage;',
  "@EnvVar('A', { help: 'h' }) readonly a!: string;",
  '@EnvVar({ type: read.port() }) private a!: number;',
  '@EnvVar({ type: read.list() }) a!: string[];',
  '@EnvVar({ type: read.list(read.enum(Stage)) }) a!: Stage[];',
  '@EnvVar({ type: read.json() }) a!: { any: 1 };',
  "@EnvVar({ type: read.oneOf(read.int(), read.enum(['auto'])) }) a!: number | 'auto';",
  "@EnvVar({ type: read.flag({ off: 'x', on: 'y' }) }) a!: 'x' | 'y';",
  '@EnvVar({ type: z.coerce.number() }) a!: number;',
  '@EnvVar({ type: URL }) a!: URL;',
  '@EnvVar({ type: BigInt }) a!: bigint;',
  '@Secret() a!: Buffer;',
  '@Nested(() => Part, { optional: true }) a?: Part;',
  "@Nested(() => Part, { each: 'list' }) a!: readonly Part[];",
  "@Nested(() => Part, { each: 'map' }) a!: Record<string, Part>;",
];

const MISFITS = [
  "@Default('3000') a!: number;",
  "@Default('c') a!: 'a' | 'b';",
  '@Default(() => 1) a!: string;',
  '@Default([1]) a!: string[];',
  '@Default(null) a!: string;',
  "@Default('dev') a!: Stage;",
  '@Enum(Stage) a!: number;',
  "@Enum(['x', 'y']) a!: 'x';",
  '@EnvVar({ type: read.port() }) a!: string;',
  "@EnvVar('A', { type: Number }) a?: string;",
  '@EnvVar({ type: read.url() }) a!: string;',
  '@EnvVar({ type: read.list() }) a!: number[];',
  '@EnvVar({ type: read.int().map(String) }) a!: number;',
  '@EnvVar({ type: z.string() }) a!: number;',
  '@EnvVar({ type: read.json(z.object({ n: z.number() })) }) a!: { n: string };',
  '@EnvVar({ type: Array }) a!: string[];',
  '@EnvVar({ optinal: true }) a!: string;',
  '@Nested(() => Part) a!: Part[];',
  "@Nested(() => Part, { each: 'list' }) a!: Part;",
  '@Nested(() => Part) a!: string;',
];

const HEAD = `import { Default, Enum, EnvVar, Nested, Secret, read } from 'envclass'; import { z } from 'zod'; enum Stage { Dev = 'dev' } class Part { part!: string }`;

describe.each([
  ['legacy', true],
  ['standard', false],
])('under %s decorators', (_protocol, experimentalDecorators) => {
  test('a default, enum, reader or section compiles only where it fits the property', () => {
    const members = [...FITS, ...MISFITS];
    const folder = project({
      'main.ts': [HEAD, ...members.map((member, index) => `export class C${index} { ${member} }`)].join('\n'),
    });
    const { options } = ts.convertCompilerOptionsFromJson(
      {
        strict: true,
        target: 'ES2022',
        module: 'node20',
        skipLibCheck: true,
        types: ['node'],
        typeRoots: ['node_modules/@types'],
        experimentalDecorators,
      },
      folder,
    );
    const errors = ts.getPreEmitDiagnostics(ts.createProgram([join(folder, 'main.ts')], options));
    const refused = errors.map(
      ({ file, start = 0, messageText }) =>
        members[(file?.getLineAndCharacterOfPosition(start).line ?? 0) - 1] ?? messageText,
    );
    expect([...new Set(refused)]).toEqual(MISFITS);
  });
});

describe('standard decorators at run time', () => {
  function compile(source: string) {
    const { outputText } = ts.transpileModule(
      `import { Config, Default, EnvVar, Nested } from 'envclass';\n${source}`,
      {
        compilerOptions: { target: ts.ScriptTarget.ES2022, module: ts.ModuleKind.CommonJS },
      },
    );
    const exports: Record<string, envclass.ConfigClass> = {};
    // eslint-disable-next-line @typescript-eslint/no-implied-eval -- runs the compiled class against the source under test
    new Function('require', 'exports', outputText)(() => envclass, exports);
    return exports['Sample'] as envclass.ConfigClass;
  }

  test('declare fields, sections and subclasses', () => {
    const Sample = compile(`
      class Db { @Default('localhost') host!: string; }
      @Config({ prefix: 'APP_' }) class Base { @EnvVar() port = 80; @Nested(() => Db) db!: Db; }
      export class Sample extends Base { @EnvVar({ type: Boolean }) debug!: boolean; }`);
    expect(envclass.loadConfig(Sample, { env: { APP_PORT: '1', APP_DEBUG: 'no' } })).toEqual({
      port: 1,
      db: { host: 'localhost' },
      debug: false,
    });
  });

  test.each([
    ['@EnvVar() a!: number;', 'Sample.a has no type'],
    ['@EnvVar() #a = 1;', 'Sample.#a cannot take @EnvVar'],
    ['@EnvVar() accessor a = 1;', 'Sample.a cannot take @EnvVar'],
  ])('refuse %s', (member, words) => {
    expect(() => envclass.loadConfig(compile(`export class Sample { ${member} }`), { env: {} })).toThrow(words);
  });

  test('say when the compiler gives no metadata', () => {
    expect(() => envclass.EnvVar()(undefined, { kind: 'field', name: 'a' } as never)).toThrow(
      'use TypeScript 5.4 or newer',
    );
  });
});
