import * as library from 'envclass';
import { join, relative } from 'node:path';
import { pathToFileURL } from 'node:url';
import { compileFunction } from 'node:vm';
import ts from 'typescript';
import { initialize, load, resolve } from '../../lib/cli';
import { compilerOf } from '../../lib/cli/load/compiler';
import { findProject } from '../../lib/cli/load/project';
import { hookRequire } from '../../lib/cli/load/require-hooks';
import { findSource, formatOf, needsCompiling } from '../../lib/cli/load/source-file';
import { folder } from '../support/folder';
import { withPackages } from './with-packages';

const LEGACY = { experimentalDecorators: true, emitDecoratorMetadata: true };

function withCompiler(name: string, files: Record<string, string>) {
  const path = withPackages([name, '@types/node'], {
    'node_modules/envclass/index.d.ts': 'export function EnvVar(): any;',
    ...files,
  });
  return (file: string) => join(path, file);
}

function compiled(file: string, format: 'module' | 'commonjs' = 'commonjs') {
  return compilerOf(findProject(file, undefined))(file, format);
}

const tsconfig = (compilerOptions: object, rest = {}) => JSON.stringify({ compilerOptions, ...rest });

function fieldTypes(code: string) {
  const module = {} as { AppConfig: new () => object };
  // The code runs outside jest's sandbox, whose globals hold the metadata.
  compileFunction(code, ['exports', 'require', 'Reflect', 'Symbol'])(module, () => library, Reflect, Symbol);
  return library.describeConfig(module.AppConfig).map(({ type }) => type);
}

describe('tsconfig.json', () => {
  const projectOf = (files: Record<string, string>, named?: string) => {
    const path = folder(files);
    return { path, project: findProject(join(path, 'app/src/config.ts'), named && join(path, named)) };
  };

  test('is the nearest one, with comments, trailing commas and all that it extends', () => {
    const { path, project } = projectOf({
      'node_modules/shared/tsconfig.json': tsconfig({ strict: true, experimentalDecorators: false }),
      'node_modules/shared/index.js': '',
      'base.json': tsconfig({ experimentalDecorators: true, paths: { '@/*': ['./lib/*', '${configDir}/*'] } }),
      'app/tsconfig.json':
        '\ufeff{ // why\n "extends": ["shared", "../base"], /* and */ "compilerOptions": { "noEmit": true, }, }',
    });
    expect(project.options).toMatchObject({ strict: true, experimentalDecorators: true });
    expect(project.aliases('@/a')).toEqual([join(path, 'lib/a'), join(path, 'app/a')]);
  });

  test.each([
    ['shared', { tsconfig: './configs/node.json' }],
    ['shared', { exports: { '.': './configs/node.json' } }],
    ['shared/node', { exports: { './node': './configs/node.json' } }],
    ['shared/configs/node', {}],
  ])('extends %s, a package with %j', (name, manifest) => {
    const { project } = projectOf({
      'node_modules/shared/package.json': JSON.stringify(manifest),
      'node_modules/shared/configs/node.json': tsconfig(LEGACY),
      'tsconfig.json': JSON.stringify({ extends: name }),
    });
    expect(project.options).toEqual(LEGACY);
  });

  test('may be named, and has its paths under baseUrl', () => {
    const files = { 'app/tsconfig.json': '', 'other.json': tsconfig({ baseUrl: 'src', paths: { a: ['b'] } }) };
    const { path, project } = projectOf(files, 'other.json');
    expect(project.aliases('a')).toEqual([join(path, 'src/b')]);
    expect(projectOf(files).project.options).toEqual({});
  });

  test('gives way to the one that it refers to and that includes the file', () => {
    const references = [{ path: './test' }, { path: './absent' }, { path: './tsconfig.app.json' }];
    const { path, project } = projectOf({
      'tsconfig.json': JSON.stringify({ files: [], references }),
      'test/tsconfig.json': JSON.stringify({ references: [{ path: '..' }] }),
      'tsconfig.app.json': tsconfig(LEGACY, { include: ['app'] }),
    });
    expect(project.tsconfig).toBe(join(path, 'tsconfig.app.json'));
  });

  test('that includes the file may refer to a broken one', () => {
    const { path, project } = projectOf({
      'tsconfig.json': tsconfig(LEGACY, { references: [{ path: './web' }] }),
      'web/tsconfig.json': JSON.stringify({ extends: 'not-installed' }),
    });
    expect(project.tsconfig).toBe(join(path, 'tsconfig.json'));
  });

  test('need not exist', () => {
    expect(projectOf({}).project.options).toMatchObject(LEGACY);
    expect(() => projectOf({}, 'named.json')).toThrow('named.json does not exist.');
  });

  test.each([
    ['{ compilerOptions', 'tsconfig.json is not valid JSON.'],
    ['{ "extends": "./absent" }', "tsconfig.json cannot be used: File './absent' not found."],
    ['{ "extends": "./tsconfig.json" }', 'tsconfig.json cannot be used: Circularity detected'],
  ])('that is %s is refused', (text, message) => {
    expect(() => projectOf({ 'tsconfig.json': text })).toThrow(message);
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
    'src/c.ts': '',
    'src/mail.tsx': '',
    'broken/package.json': '{',
    'tsconfig.json': tsconfig({
      baseUrl: '.',
      paths: { '@/*': ['none/*', 'src/*'], '@/deep/*.x': ['deep/*'], one: ['src/b'] },
    }),
  });
  const entry = join(path, 'src/config.ts');

  test.each([
    ['./a', 'src/a.ts'],
    ['./a.js', 'src/a.ts'],
    ['./b.js', 'src/b.js'],
    ['../src/c', 'src/c.ts'],
    ['./c/', 'src/c/index.ts'],
    ['./mail.js', 'src/mail.tsx'],
    ['./d.mjs', 'src/d.mts'],
    ['@/a', 'src/a.ts'],
    ['@/deep/a.x', 'deep/a.ts'],
    ['one', 'src/b.js'],
    ['deep/a', 'deep/a.ts'],
    ['./absent', undefined],
    ['envclass', undefined],
  ])('imported as %s is %s', (specifier, expected) => {
    const found = findSource(specifier, entry, findProject(entry, undefined));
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

  test('is refused under a package.json that is broken', () => {
    expect(() => formatOf(join(path, 'broken/a.ts'))).toThrow('broken/package.json is not valid JSON.');
  });
});

describe.each([{ rootDir: 'src' }, {}])("package.json's imports, with an outDir and %j", (options) => {
  const path = folder({
    'package.json': JSON.stringify({
      name: 'shop',
      type: 'module',
      exports: { './db': './dist/db.js' },
      imports: {
        '#db': { types: './dist/db.d.ts', require: './none.js', default: './dist/db.js' },
        '#lib/*': './dist/lib/*.js',
        '#src/*': './src/*',
        '#own': { source: './src/db.ts', default: './none.js' },
        '#made': './dist/made.js',
        '#driver': 'pg',
      },
    }),
    'tsconfig.json': tsconfig({ outDir: 'dist', customConditions: ['source'], ...options }),
    'src/db.ts': '',
    'src/lib/a/b.ts': '',
    'dist/lib/a/b.js': 'stale',
    'dist/made.js': '',
  });
  const entry = join(path, 'src/config/index.ts');

  test.each([
    ['#db', 'src/db.ts'],
    ['#lib/a/b', 'src/lib/a/b.ts'],
    ['#src/db.js', 'src/db.ts'],
    ['#own', 'src/db.ts'],
    ['shop/db', 'src/db.ts'],
    ['#made', 'dist/made.js'],
    ['#driver', undefined],
    ['#absent', undefined],
  ])('lead from %s to %s', (specifier, expected) => {
    const found = findSource(specifier, entry, findProject(entry, undefined));
    expect(found && relative(path, found)).toBe(expected);
  });
});

describe('typescript', () => {
  const config = (members: string, imports = '') =>
    `import { EnvVar } from 'envclass'; ${imports} export class AppConfig { ${members} }`;

  test('emits the types that tsc would, even of an imported alias or enum', () => {
    const at = withCompiler('typescript', {
      'types.ts': `export type Port = number; export enum Stage { A = 'a' }`,
      'config.ts': config(
        '@EnvVar() port!: Port; @EnvVar() stage!: Stage; @EnvVar() at!: Date; @EnvVar() site!: URL;',
        `import { Port, Stage } from './types';`,
      ),
    });
    expect(fieldTypes(compiled(at('config.ts')))).toEqual(['number', 'string', 'date', 'url']);
  });

  test.each([
    ['a type of Node', '@EnvVar() a!: BufferEncoding', 'string'],
    ['a type of lib', '@EnvVar() a!: Intl.LDMLPluralRule', 'string'],
    ['a type of globals.d.ts', '@EnvVar() a!: Port', 'number'],
    ['a global of a module that nothing imports', '@EnvVar() a!: Switch', 'boolean'],
    ['an alias of the keys of a global', '@EnvVar() a!: Region', 'string'],
    ['an ambient const enum', '@EnvVar() a = Limit.Jobs', 'number'],
  ])('knows %s', (_label, member, type) => {
    const at = withCompiler('typescript', {
      'tsconfig.json': tsconfig({ ...LEGACY, lib: ['es2020'], types: member.includes('Buffer') ? ['node'] : [] }),
      'globals.d.ts': 'type Port = number; interface Regions { eu: 1 } declare const enum Limit { Jobs = 4 }',
      'other.ts': 'declare global { type Switch = boolean } export {}',
      'config.ts': config(member, 'type Region = keyof Regions;'),
    });
    expect(fieldTypes(compiled(at('config.ts')))).toEqual([type]);
  });

  test('reads no more of the project than a file imports, while that is enough', () => {
    const at = withCompiler('typescript', {
      'tsconfig.json': tsconfig({ ...LEGACY, types: ['node'] }),
      'other.ts': '',
      'config.ts': config(
        `@EnvVar() site!: URL; @EnvVar() port!: 80 | 443; name = process.env['A'] ?? module.id ?? os.EOL ?? sep`,
        `import os from 'node:os'; import { sep } from 'node:path';`,
      ),
    });
    const reads = jest.spyOn(ts.sys, 'readFile');
    compiled(at('config.ts'));
    const files = reads.mock.calls.map(([file]) => file);
    reads.mockRestore();
    expect(files).toContain(at('config.ts'));
    expect(files.filter((file) => /other\.ts|@types.*\.d\.ts/.test(file))).toEqual([]);
  });

  test('drops the import of a type that only an ambient module declares', () => {
    const at = withCompiler('typescript', {
      'tsconfig.json': tsconfig({ lib: ['es5'], types: [] }),
      'modules.d.ts': `declare module 'node:tls' { type Version = 'a'; function connect(): void }`,
      'a.ts': `export { Version, connect } from 'node:tls';`,
    });
    expect(compiled(at('a.ts'), 'module')).toContain(`export { connect } from 'node:tls';`);
  });

  test.each([
    { noEmit: true, importHelpers: true, noEmitOnError: true },
    { composite: true, emitDeclarationOnly: true, declarationMap: true, outDir: 'dist', rootDir: 'elsewhere' },
    { module: 'nodenext', inlineSourceMap: true, sourceRoot: '/', noEmitHelpers: true, jsx: 'react' },
    { module: 'commonjs', outFile: 'all.js' },
  ])('gives code that runs by itself under %j', (options) => {
    const at = withCompiler('typescript', {
      'tsconfig.json': tsconfig({ ...LEGACY, ...options }),
      'config.ts': config('@EnvVar() a!: number'),
    });
    expect(fieldTypes(compiled(at('config.ts')))).toEqual(['number']);
  });
});

describe('swc, in an ES module,', () => {
  const files = {
    'package.json': '{ "type": "module" }',
    'types.ts': `export type T = 1; export const v = 1, { w } = o; export class C {} export default interface D {}`,
    'barrel.ts': `import { T as U, v as x } from './types.js'; export { U, x }; export * from './types.js';
      export * from './barrel.js'; export * as all from './types.js'; export default 1;`,
    'declared.d.ts': 'export type T = 1;',
    'old.cts': 'export = { T: 1 };',
  };

  test.each([
    [`import { T, v } from 'a'; class A { @v() t!: T }`, [`import { v } from 'a';`]],
    [`import T, { U /* , */, v } from 'a'; class A { @v() t!: T; @v() u!: U }`, [`import { v } from 'a';`]],
    [`// 日本\nimport * as a from 'a'; import { T } from 'b'; class A { @v() t!: T; @v() u!: a.U }`, []],
    [`import 'a'; export { v } from 'b';`, [`import 'a';`, `export { v } from 'b';`]],
    [`export { default as D, v, C } from './types.js';`, [`export { v, C } from './types.js';`]],
    [`export { U, x, all, default } from './barrel.js';`, [`export { x, all, default } from './barrel.js';`]],
    [`import D, { T, v } from './types.js'; export { D, T, v };`, [`import { v } from './types.js';`, 'export { v };']],
    [`export { T, w } from './barrel.js';`, [`export { w } from './barrel.js';`]],
    [`export { T } from './declared.js';`, []],
    [`export { T } from './old.cjs';`, [`export { T } from './old.cjs';`]],
  ])('links only the values of %s', (code, expected) => {
    const at = withCompiler('@swc/core', { ...files, 'a.ts': code });
    expect(compiled(at('a.ts'), 'module').match(/^(?:import|export) (?!\{ \};).*/gm) ?? []).toEqual(expected);
  });
});

describe('the compiler', () => {
  describe.each(['typescript', '@swc/core'])('%s', (name) => {
    test.each([LEGACY, {}])('compiles JavaScript with decorators under %j', (options) => {
      const at = withCompiler(name, {
        'tsconfig.json': tsconfig(options),
        'config.js': `import { EnvVar } from 'envclass';\nexport class AppConfig {\n  @EnvVar() port = 80;\n}`,
      });
      expect(fieldTypes(compiled(at('config.js')))).toEqual(['number']);
    });

    test.each([
      [{ target: 'ES2021', module: 'commonjs' }, false],
      [{ target: 'ES2023' }, true],
      [{ module: 'NodeNext' }, true],
      [{ target: 'esnext', useDefineForClassFields: false }, false],
    ])('under %j defines fields: %s', (options, defines) => {
      const at = withCompiler(name, {
        'tsconfig.json': tsconfig({ ...LEGACY, ...options }),
        'a.ts': 'class A { field?: 1 }',
      });
      expect(compiled(at('a.ts')).includes('field;')).toBe(defines);
    });

    test('compiles what only CommonJS can hold', () => {
      const at = withCompiler(name, { 'a.ts': `import b = require('b'); export = b;` });
      expect(compiled(at('a.ts'))).toMatch(/const b = require\(.b.\);\nmodule.exports = b;/);
    });

    test('names the line of wrong syntax, and does not quote it', () => {
      const at = withCompiler(name, { 'wrong.ts': `const key = 'hunter22';\nconst = 1;` });
      expect(() => compiled(at('wrong.ts'), 'module')).toThrow(/^(?![^]*hunter22).*wrong\.ts:2\b.*: \w.*$/);
    });
  });

  test.each(['7.0.0', '7.1.0'])('is swc when typescript is %s', (version) => {
    const at = withCompiler('@swc/core', {
      'node_modules/typescript/index.js': `exports.version = "${version}"`,
      'node_modules/typescript/sync.js': 'exports.API = class {}; exports.ScriptTarget = {};',
      'node_modules/typescript/ast.js': '',
      'a.ts': 'export const a: 1 = 1',
    });
    expect(compiled(at('a.ts'), 'module')).toContain('export const a = 1;');
  });

  test('may be missing, or broken', () => {
    const path = folder({ 'node_modules/@swc/core/index.js': 'throw new Error("no native binding")' });
    expect(() => compiled(join(path, 'a.ts'))).toThrow(
      'neither typescript (5, 6, or 7.1 and newer) nor @swc/core.\n@swc/core fails to load: no native binding\nRun',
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
  const project = findProject(at('a.mts'), undefined);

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
    expect(await load(url('b.ts'), { conditions: ['require'] } as never, next)).toBe('Node');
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
