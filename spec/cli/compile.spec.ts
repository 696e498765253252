import * as library from 'envclass';
import { mkdirSync, symlinkSync } from 'node:fs';
import { join, relative } from 'node:path';
import { pathToFileURL } from 'node:url';
import { compileFunction } from 'node:vm';
import { initialize, load, resolve } from '../../lib/cli';
import { findCompiler } from '../../lib/cli/load/compiler';
import { hookRequire } from '../../lib/cli/load/require-hooks';
import { findSource, formatOf, needsCompiling } from '../../lib/cli/load/source-file';
import { compilerSettings } from '../../lib/cli/load/tsconfig';
import { folder, ROOT } from '../support/folder';

const LEGACY = { experimentalDecorators: true, emitDecoratorMetadata: true };

function withCompiler(name: string, files: Record<string, string>) {
  const path = folder(files);
  mkdirSync(join(path, 'node_modules/@swc'), { recursive: true });
  symlinkSync(join(ROOT, 'node_modules', name), join(path, 'node_modules', name));
  return (file: string) => join(path, file);
}

function fieldTypes(code: string) {
  const module = {} as { AppConfig: new () => object };
  // The code runs outside jest's sandbox, whose globals hold the metadata.
  compileFunction(code, ['exports', 'require', 'Reflect', 'Symbol'])(module, () => library, Reflect, Symbol);
  return library.describeConfig(module.AppConfig).map(({ type }) => type);
}

describe('tsconfig.json', () => {
  const settingsOf = (files: Record<string, string>, tsconfig?: string) => {
    const path = folder(files);
    return { path, settings: compilerSettings(join(path, 'app/src/config.ts'), tsconfig && join(path, tsconfig)) };
  };

  test('is the nearest one, with comments, trailing commas and all that it extends', () => {
    const { path, settings } = settingsOf({
      'node_modules/shared/tsconfig.json': '{ "compilerOptions": { "strict": true, "experimentalDecorators": false } }',
      'node_modules/shared/index.js': '',
      'base.json':
        '{ "compilerOptions": { "experimentalDecorators": true, "paths": { "@/*": ["./lib/*", "${configDir}/*"] } } }',
      'app/tsconfig.json':
        '\ufeff{ // why\n "extends": ["shared", "../base"], /* and */ "compilerOptions": { "noEmit": true, }, }',
    });
    expect(settings).toEqual({
      strict: true,
      experimentalDecorators: true,
      paths: { '@/*': [join(path, 'lib/*'), join(path, 'app/*')] },
    });
  });

  test('may be named, and has its paths under baseUrl', () => {
    const files = {
      'app/tsconfig.json': '',
      'other.json': '{ "compilerOptions": { "baseUrl": "src", "paths": { "a": ["b"] } } }',
    };
    const { path, settings } = settingsOf(files, 'other.json');
    expect(settings).toEqual({ baseUrl: join(path, 'src'), paths: { a: [join(path, 'src/b')] } });
    expect(settingsOf(files).settings).toEqual({});
  });

  test.each([
    [{ target: 'ES2021', module: 'commonjs' }, { useDefineForClassFields: false }],
    [{ target: 'ES2023' }, { useDefineForClassFields: true }],
    [{ module: 'NodeNext' }, { useDefineForClassFields: true, esModuleInterop: true }],
    [{ target: 'esnext', useDefineForClassFields: false, baseUrl: null }, { useDefineForClassFields: false }],
  ])('with %j implies %j', (compilerOptions, implied) => {
    expect(settingsOf({ 'tsconfig.json': JSON.stringify({ compilerOptions }) }).settings).toEqual(implied);
  });

  test('need not exist', () => {
    expect(settingsOf({}).settings).toEqual({ ...LEGACY, esModuleInterop: true });
    expect(() => settingsOf({}, 'named.json')).toThrow('named.json does not exist.');
  });

  test.each([
    ['{ compilerOptions', 'tsconfig.json is not valid JSON.'],
    ['{ "extends": "./absent" }', 'tsconfig.json extends ./absent, which cannot be found.'],
    ['{ "extends": "./tsconfig.json" }', 'tsconfig.json extends itself.'],
  ])('that is %s is refused', (text, message) => {
    expect(() => settingsOf({ 'tsconfig.json': text })).toThrow(message);
  });
});

describe('a file', () => {
  const path = folder({
    'src/a.ts': '',
    'src/a.js': '',
    'src/b.js': '/**\n * @EnvVar() is not used here\n */',
    'src/c/index.ts': '// import.meta.url',
    'src/d.mts': '',
    'src/decorated.js': 'class A {\n  @EnvVar() a = 1;\n}',
    'src/meta.ts': 'console.log(import.meta.url)',
    'src/waits.ts': 'export const a = await b();',
    'deep/a.ts': '',
    'esm/package.json': '{ "type": "module" }',
    'cjs/package.json': '{ "type": "commonjs" }',
    'node_modules/x/decorated.js': '@EnvVar()',
  });
  const paths = {
    '@/*': [join(path, 'none/*'), join(path, 'src/*')],
    '@/deep/*.x': [join(path, 'deep/*')],
    one: [join(path, 'src/b')],
  };

  test.each([
    ['./a', 'src/a.ts'],
    ['./a.js', 'src/a.ts'],
    ['./b.js', 'src/b.js'],
    ['../src/c', 'src/c/index.ts'],
    ['./d.mjs', 'src/d.mts'],
    ['@/a', 'src/a.ts'],
    ['@/deep/a.x', 'deep/a.ts'],
    ['one', 'src/b.js'],
    ['deep/a', 'deep/a.ts'],
    ['./absent', undefined],
    ['envclass', undefined],
  ])('imported as %s is %s', (specifier, expected) => {
    const found = findSource(specifier, join(path, 'src/config.ts'), { paths, baseUrl: path });
    expect(found && relative(path, found)).toBe(expected);
  });

  test.each([
    ['src/a.ts', true],
    ['src/decorated.js', true],
    ['src/b.js', false],
    ['esm/package.json', false],
    ['node_modules/x/decorated.js', false],
  ])('%s needs compiling: %s', (file, expected) => {
    expect(needsCompiling(join(path, file))).toBe(expected);
  });

  test.each([
    ['src/c/index.ts', 'commonjs'],
    ['src/d.mts', 'module'],
    ['src/meta.ts', 'module'],
    ['src/waits.ts', 'module'],
    ['esm/a.ts', 'module'],
    ['esm/a.cts', 'commonjs'],
    ['cjs/a.ts', 'commonjs'],
  ])('%s is %s', (file, format) => {
    expect(formatOf(join(path, file))).toBe(format);
  });
});

describe('the compiler', () => {
  test('typescript emits the types that tsc would, even of an imported alias or enum', () => {
    const at = withCompiler('typescript', {
      'types.ts': `export type Port = number; export enum Stage { A = 'a' }`,
      'config.ts': `import { EnvVar } from 'envclass'; import { Port, Stage } from './types';
        export class AppConfig { @EnvVar() port!: Port; @EnvVar() stage!: Stage; @EnvVar() at!: Date; @EnvVar() site!: URL; }`,
    });
    expect(fieldTypes(findCompiler(at('config.ts'), LEGACY)(at('config.ts'), 'commonjs'))).toEqual([
      'number',
      'string',
      'date',
      'url',
    ]);
  });

  describe.each(['typescript', '@swc/core'])('%s', (name) => {
    const at = withCompiler(name, {
      'config.js': `import { EnvVar } from 'envclass';\nexport class AppConfig {\n  @EnvVar() port = 80;\n}`,
      'wrong.ts': `const key = 'hunter22';\nconst = 1;`,
    });

    test.each([LEGACY, {}])('compiles JavaScript with decorators under %j', (settings) => {
      expect(fieldTypes(findCompiler(at('config.js'), settings)(at('config.js'), 'commonjs'))).toEqual(['number']);
    });

    test('names the line of wrong syntax, and does not quote it', () => {
      expect(() => findCompiler(at('wrong.ts'), {})(at('wrong.ts'), 'module')).toThrow(
        /^(?![^]*hunter22).*wrong\.ts:2\b.*: \w.*$/,
      );
    });
  });

  test('is swc when typescript is 7 or newer', () => {
    const at = withCompiler('@swc/core', {
      'node_modules/typescript/index.js': 'exports.version = "7.0.0"',
      'a.ts': 'export const a: 1 = 1',
    });
    expect(findCompiler(at('a.ts'), {})(at('a.ts'), 'module')).toContain('export const a = 1;');
  });

  test('may be missing', () => {
    expect(() => findCompiler(join(folder(), 'a.ts'), {})).toThrow(
      'neither typescript (up to version 6) nor @swc/core',
    );
  });
});

describe('the hooks', () => {
  const at = withCompiler('typescript', {
    'a.mts': `export * from './b';`,
    'b.ts': 'export const b: 1 = 1;',
    'c.js': '',
    'd.json': '',
  });
  const url = (file: string) => pathToFileURL(at(file)).href;
  const project = { entry: at('a.mts'), settings: {} };

  test('of import take our files, and leave the rest to Node', async () => {
    initialize(project);
    const next = (): never => 'Node' as never;
    const from = (specifier: string, parentURL?: string) => resolve(specifier, { parentURL } as never, next);
    expect(await from('./b', url('a.mts'))).toEqual({ url: url('b.ts'), shortCircuit: true });
    expect(await from('./d.json', url('a.mts'))).toMatchObject({ importAttributes: { type: 'json' } });
    expect([await from('./b', url('c.js')), await from('pg', url('a.mts')), await from(url('a.mts'))]).toEqual([
      'Node',
      'Node',
      'Node',
    ]);
    expect(await load(url('a.mts'), {} as never, next)).toMatchObject({
      format: 'module',
      source: expect.stringContaining("export * from './b'"),
    });
    expect(await load('node:fs', {} as never, next)).toBe('Node');
  });

  test('of require take our files, and leave the rest to Node', () => {
    const commonJs = { _extensions: { '.js': () => 'Node' }, _resolveFilename: (specifier) => specifier } as Parameters<
      typeof hookRequire
    >[0];
    hookRequire(commonJs, project);
    const module = (file: string) => ({ filename: at(file), _compile: (code: string) => code });
    const parents = [module('a.mts'), module('c.js'), undefined];
    expect(parents.map((parent) => commonJs._resolveFilename('./b', parent))).toEqual([at('b.ts'), './b', './b']);
    expect(commonJs._extensions['.ts']?.(module('b.ts'), at('b.ts'))).toContain('exports.b = 1;');
    expect(commonJs._extensions['.js'](module('c.js'), at('c.js'))).toBe('Node');
  });
});
