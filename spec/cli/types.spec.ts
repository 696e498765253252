import { spawnSync } from 'node:child_process';
import { rmSync } from 'node:fs';
import { join } from 'node:path';
import { compileFunction } from 'node:vm';
import { compilerOf } from '../../lib/cli/load/compiler';
import { findProject } from '../../lib/cli/load/project';
import { ROOT } from '../support/folder';
import { ignoring } from '../support/advice';
import { project } from '../support/project';
import { envclass, lines } from './in-process';

const HEAD = `import { Config, Default, Enum, EnvVar, Nested, Secret, read, sectionOf } from 'envclass'; import * as v from 'class-validator'; import { Base, Flags, Level, Size, type Mode } from './shared';`;
const SHARED = `import { Default, EnvVar } from 'envclass';
export enum Level { Debug = 'debug', Info = 'info' }
export enum Size { Small, Medium, Large }
export enum Flags { Read = 1, Write = 2, Run = 4 }
export type Mode = 'fast' | 'safe';
export class Base {
  @EnvVar() @Default('fast') mode!: Mode;
}`;

/** Runs a project's file on the source under test. */
function run(file: string) {
  const exported = {};
  const load = (name: string) =>
    name.startsWith('.') ? run(join(file, '..', `${name}.ts`)) : jest.requireActual(name);
  const code = compilerOf(findProject(file, undefined))(file, 'commonjs');
  const globals = { exports: exported, require: load, Reflect, Symbol };
  compileFunction(code, Object.keys(globals))(...Object.values(globals));
  return exported;
}

async function check(source: string, env = {}, { flags = '', target = '', options = {}, files = {} } = {}) {
  const compilerOptions = {
    experimentalDecorators: true,
    emitDecoratorMetadata: true,
    strict: true,
    types: ['node'],
    ...options,
  };
  const within = project({
    'tsconfig.json': JSON.stringify({ compilerOptions }),
    'shared.ts': SHARED,
    'config.ts': `${HEAD}\n${source}`,
    ...files,
  });
  const importer = () => Promise.resolve(run(join(within, 'config.ts')));
  return envclass(`check config.ts${target} --strict${flags}`, { within, env, importer });
}

async function found(source: string, env = {}, setting = {}) {
  const { issues, warnings } = JSON.parse((await check(source, env, { flags: ' --json', ...setting })).stdout);
  const firstLines = (all: { message: string }[]) => all.map(({ message }) => message.split('\n')[0]);
  return { problems: firstLines(issues), advice: firstLines(warnings) };
}

const classWith = (...members: string[]) => `export class AppConfig {\n${members.join('\n')}\n}`;

describe('a union or an enum that nothing limits', () => {
  const LEVEL = classWith("@EnvVar() level!: 'debug' | 'info';");

  test('fails the check when the value is outside it', async () => {
    expect(await check(LEVEL, { LEVEL: 'banana' })).toEqual({
      code: 1,
      stdout: '',
      stderr: lines(
        'AppConfig has 1 problem:',
        '',
        '  - LEVEL is "banana" (environment), but the type of AppConfig.level (config.ts:3) allows only debug, info.',
        "    Hint: The application would take this value. Add @Enum(['debug', 'info']).",
      ),
    });
  });

  test('gets advice when the value is inside it', async () => {
    expect(await check(LEVEL, { LEVEL: 'info' })).toEqual({
      code: 0,
      stdout: 'AppConfig is valid.\n',
      stderr: lines(
        'AppConfig has 1 piece of advice:',
        '',
        "  - AppConfig.level (config.ts:3) has the type 'debug' | 'info', but any value of LEVEL is loaded, because types are gone at run time. Add @Enum(['debug', 'info']).",
        `    ${ignoring('LEVEL')}`,
        '',
        'Sources read: environment.',
      ),
    });
  });

  test('is found through imports, aliases, parents, sections, items and global types', async () => {
    const source = `class Part { @EnvVar() @Default(Level.Info) level!: Level; }
      class Item { @EnvVar() @v.IsString() mode!: Mode; }
      export class AppConfig extends Base {
        @EnvVar() readonly size = Size.Small;
        @Default(['fast']) modes!: Mode[];
        @Default('auto') workers!: number | 'auto';
        @Default('hex') encoding!: BufferEncoding;
        @Secret() @Default('fast') secret!: Mode;
        @Nested(() => Part) part!: Part;
        @Nested(() => Item, { each: 'map' }) items!: Record<string, Item>;
      }`;
    const env = {
      MODE: 'x',
      SIZE: '3',
      MODES: 'fast,x',
      WORKERS: '4',
      ENCODING: 'x',
      SECRET: 'swordfish',
      PART_LEVEL: 'x',
      ITEMS_EU_MODE: 'x',
    };
    expect(await found(source, env)).toEqual({
      advice: [],
      problems: [
        'MODE is "x" (environment), but the type of AppConfig.mode (shared.ts:7) allows only fast, safe.',
        'SIZE is "3" (environment), but the type of AppConfig.size (config.ts:5) allows only 0, 1, 2.',
        'MODES is "fast,x" (environment), but the type of AppConfig.modes (config.ts:6) allows only fast, safe.',
        'WORKERS is "4" (environment), but the type of AppConfig.workers (config.ts:7) allows only auto, or a value that is not text.',
        expect.stringContaining('ENCODING is "x"'),
        'SECRET is ******** (environment), but the type of AppConfig.secret (config.ts:9) does not allow this value.',
        'PART_LEVEL is "x" (environment), but the type of Part.level (config.ts:2) allows only debug, info.',
        'ITEMS_EU_MODE is "x" (environment), but the type of Item.mode (config.ts:3) allows only fast, safe.',
      ],
    });
    const { advice } = await found(source);
    expect(advice.map((line) => line?.replace(/.*run time\. /, '')).slice(0, 4)).toEqual([
      "Add @Enum(['fast', 'safe']).",
      'Add @Enum(Size).',
      "Give its @EnvVar the option type: read.list(read.enum(['fast', 'safe'])).",
      "Give its @EnvVar the option type: read.oneOf(read.enum(['auto']), …).",
    ]);
    expect(advice).toHaveLength(8);
  });

  test('is judged at each use of a generic class, in items too', async () => {
    const source = `class Provider<Kind extends string> { @EnvVar({ type: String }) driver!: Kind; }
      class Region { @Nested(() => Provider<'s3'>, { each: 'list' }) disks!: Provider<'s3'>[]; }
      export class AppConfig {
        @Nested(() => Provider<'smtp' | 'ses'>) mail!: Provider<'smtp' | 'ses'>;
        @Nested(() => Provider<'redis' | 'file'>) cache!: Provider<'redis' | 'file'>;
        @Nested(() => Region, { each: 'map' }) regions!: Record<string, Region>;
      }`;
    const good = { MAIL_DRIVER: 'ses', CACHE_DRIVER: 'file', REGIONS_A_DISKS_0_DRIVER: 's3' };
    expect((await found(source, good)).problems).toEqual([]);
    expect((await found(source, { ...good, CACHE_DRIVER: 'ses', REGIONS_B_DISKS_0_DRIVER: 'ses' })).problems).toEqual([
      'CACHE_DRIVER is "ses" (environment), but the type of Provider.driver (config.ts:2) allows only redis, file.',
      'REGIONS_B_DISKS_0_DRIVER is "ses" (environment), but the type of Provider.driver (config.ts:2) allows only s3.',
    ]);
  });

  test('has a fix that compiles for a const enum, and for a part of an enum', async () => {
    const source = `const enum Tier { Free = 'free', Paid = 'paid' } enum Single { Only = 'only' }\n${classWith(
      '@Default(Tier.Free) tier!: Tier;',
      '@Default(Size.Small) size!: Exclude<Size, Size.Large>;',
      "@EnvVar() mode = 'fast' as 'fast' | 'safe';",
      "@EnvVar() other = ((): Mode => 'fast')();",
      '@Default(Single.Only) single!: Single;',
    )}`;
    expect((await found(source)).advice.map((line) => line?.replace(/.*run time\. /, ''))).toEqual([
      'Add @Enum([Tier.Free, Tier.Paid]).',
      'Add @Enum([Size.Small, Size.Medium]).',
      "Add @Enum(['fast', 'safe']).",
      "Add @Enum(['fast', 'safe']).",
      'Add @Enum(Single).',
    ]);
  });

  test('takes only combinations of bit flags', async () => {
    expect((await found(classWith('@EnvVar() a!: Flags;'), { A: '99' })).problems).toEqual([
      'A is "99" (environment), but the type of AppConfig.a (config.ts:3) allows only 1, 2, 4, and their combinations.',
    ]);
  });

  test('is not spelt out for a secret', async () => {
    const source = classWith("@Secret() key!: 'swordfish' | 'hunter22';");
    for (const KEY of ['hunter22', 'other']) {
      const { stderr } = await check(source, { KEY });
      expect(stderr).toContain('Add @Enum([…])');
      expect(stderr).not.toMatch(/swordfish|hunter22/);
    }
  });

  test('is found in one section', async () => {
    const source = `export class AppConfig { @EnvVar() other!: string; @Nested(() => Base) db!: Base; }
      export const Db = sectionOf(AppConfig, 'db');`;
    for (const target of ['#AppConfig.db', '#Db']) {
      expect((await found(source, { DB_MODE: 'x' }, { target })).problems).toEqual([
        'DB_MODE is "x" (environment), but the type of AppConfig.db.mode (shared.ts:7) allows only fast, safe.',
      ]);
    }
    expect((await found(source)).problems).toEqual(['OTHER is not set. Expected text.']);
  });
});

test('a right class gets no word', async () => {
  const source = classWith(
    '@Enum(Level) @Default(Level.Info) a!: Level;',
    "@v.IsIn(['fast', 'safe']) @Default('fast') b!: Mode;",
    '@EnvVar({ type: read.list(read.enum(Level)), optional: true }) c?: Level[];',
    "@EnvVar({ type: read.oneOf(read.int(), read.enum(['auto'])) }) @Default(1) d!: number | 'auto';",
    "@Default('a') e!: 'a' | (string & {});",
    "@EnvVar() readonly f = 'localhost';",
    '@EnvVar() @Default(Flags.Read) g!: Flags;',
    '@Default(true) h!: boolean;',
    '@EnvVar({ optional: true }) i?: URL;',
    '@EnvVar({ type: String, optional: true }) j!: string | undefined;',
    "@EnvVar({ optional: true }) @Default('a') k!: string;",
    '@EnvVar({ type: read.json(), optional: true }) l!: unknown;',
    "@EnvVar({ type: read.flag({ off: 'x', on: 'y' }) }) m!: 'x' | 'y';",
    "@EnvVar() readonly n = Date.now() > 0 ? 20 : 5; @EnvVar() o = (['a', 'b'] as const)[Date.now() % 2];",
    "@EnvVar() p = ['a', 'b'] as const; @EnvVar({ type: read.string({ pattern: /^sk_/ }) }) @Default('sk_1') q!: `sk_${string}`;",
    'started = Date.now(); later?: string; given: string; declare added: string; #own!: string;',
    "constructor() { this.given = 'a'; } get derived() { return this.a; } method() {}",
  );
  expect(await check(source, { E: 'other', F: 'db', G: '3', N: '7', O: 'c', P: 'c' })).toEqual({
    code: 0,
    stdout: 'AppConfig is valid.\n',
    stderr: 'Sources read: environment.\n',
  });
});

const UNDEFINED = `class Part { @Default(1) a!: number; }\n${classWith(
  '@EnvVar({ optional: true }) region!: string;',
  '@EnvVar({ requiredWhen: () => false }) key!: URL;',
  '@EnvVar() @v.IsOptional() zone!: string;',
  '@EnvVar() @v.ValidateIf(() => false) host!: string;',
  '@Nested(() => Part, { when: () => false }) part!: Part;',
  'forgotten!: string;',
)}`;

test('a property that can be undefined, though its type says not, gets advice', async () => {
  const can = (place: string, cause: string) =>
    `AppConfig.${place} has ${cause}, so it can be undefined, but its type does not say so. Write ${place.split(' ')[0]}? in its declaration.`;
  expect(await found(UNDEFINED)).toEqual({
    problems: [],
    advice: [
      can('region (config.ts:4)', 'the option optional'),
      can('key (config.ts:5)', 'the option requiredWhen'),
      can('zone (config.ts:6)', '@IsOptional()'),
      can('host (config.ts:7)', '@ValidateIf'),
      can('part (config.ts:8)', 'the option when'),
      'AppConfig.forgotten (config.ts:9) is always undefined, because nothing loads it. Add @EnvVar(), or @Nested(() => Class) for a section.',
    ],
  });
});

test('ignore silences advice, and no problem', async () => {
  const source = `@Config({ ignore: ['A', 'B', 'c'] }) ${classWith('@EnvVar() a!: Mode;', '@EnvVar() b!: Mode;', 'c!: string;')}`;
  expect(await found(source, { A: 'fast', B: 'x' })).toEqual({
    advice: [],
    problems: [expect.stringMatching(/^B is/)],
  });
});

describe('check says what it did not check', () => {
  test('without strictNullChecks', async () => {
    const { stderr } = await check(UNDEFINED, {}, { options: { strict: false } });
    expect(stderr).toMatch(/^AppConfig has 1 piece of advice:\n\n {2}- AppConfig.forgotten/);
    expect(stderr).toContain('\nNot checked: whether the types allow undefined for AppConfig.region, AppConfig.key,');
  });

  test('for a type that cannot be found', async () => {
    const source = `import type { Lost } from 'not-installed';\n${classWith("@Default('a') a!: Lost;", "@Default('a') b!: any;")}`;
    expect((await check(source)).stderr).toContain(
      '\nNot checked: AppConfig.a, for which the compiler cannot tell a type.\n',
    );
  });

  test('for a template type', async () => {
    expect((await check(classWith('@EnvVar() key!: `sk_${string}`;'), { KEY: 'pk_1' })).stderr).toContain(
      '\nNot checked: whether the values fit the template types of AppConfig.key. Give read.string() a pattern for that.\n',
    );
  });

  test('for a class that the compiler cannot follow', async () => {
    const source = `${classWith('@Default(1) a!: number;').replace('export ', '')}\nexport const Hidden: unknown = AppConfig;`;
    expect((await check(source)).stderr).toContain(
      'because the compiler finds no class Hidden among the exports of config.ts.',
    );
  });

  test('with swc alone', () => {
    const cwd = project({
      'config.ts': `import { Default } from 'envclass'; ${classWith("@Default('a') a!: 'a' | 'b';")}`,
    });
    rmSync(join(cwd, 'node_modules/typescript'));
    const { stderr } = spawnSync('node_modules/.bin/envclass', ['check', 'config.ts', '--no-env'], {
      cwd,
      encoding: 'utf8',
    });
    expect(stderr).toContain("Not checked: the class's TypeScript types, because the project has no typescript");
  });
});

test.each(['service/config.ts', 'nest/config.ts#AppConfig', 'containers/config.ts', 'batch-job/app.ts'])(
  'the sample %s is valid, with no advice and nothing left out',
  (file) => {
    const args = ['dist/cli.js', 'check', `samples/${file}`, '--strict', '--no-env'];
    const { status, stderr } = spawnSync(process.execPath, args, { cwd: ROOT, encoding: 'utf8' });
    expect({ status, stderr }).toEqual({
      status: 0,
      stderr: expect.stringMatching(/^Sources read: .*\n(?:Looked for .*\n)?$/),
    });
  },
);

test('check tells of a ./.env that the class does not read', async () => {
  const { code, stderr } = await check(
    classWith('@Default(3000) port!: number;'),
    {},
    { files: { '.env': 'PORT=eighty' } },
  );
  expect(code).toBe(0);
  expect(stderr).toMatch(/\.\/\.env sets PORT, but nothing reads that file[^]*\nSources read: environment\.\n$/);
});

test('check says that the sources belong in @Config, if a variable that ./.env sets is missing', async () => {
  const { stderr } = await check(classWith('@EnvVar() port!: number;'), {}, { files: { '.env': 'PORT=80' } });
  expect(stderr).toContain(
    "Load with { sources: [envFiles()] } in the class's @Config, where the command sees it too.",
  );
});
