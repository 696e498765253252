import { existsSync, readFileSync } from 'node:fs';
import { dirname, resolve } from 'node:path';
import type * as Swc from '@swc/core';
import type { Project } from './project';
import { findSource, formatOf, type Compile, type Format } from './source-file';
import { swcParse, syntaxOf, wordingMistakes } from './swc-parse';

type Specifier = Swc.ImportSpecifier | Swc.ExportSpecifier;

/**
 * swc sees one file at a time, so it keeps the import of a type that a decorated property has, or that is exported
 * again. An ES module then fails to link. tsc drops these, so they are blanked before swc sees them.
 */
export function withSwc(swc: typeof Swc, project: Project): Compile {
  const {
    experimentalDecorators,
    emitDecoratorMetadata = false,
    verbatimModuleSyntax = false,
    target = '',
  } = project.options;
  const { useDefineForClassFields = !/^es(?:\d|201\d|202[01])$/i.test(target) } = project.options;
  const stripped = new Map<string, Swc.ModuleItem[]>();

  function transform(file: string, code: string, format: Format, decoratorMetadata: boolean): string {
    const decorators: Swc.TransformConfig = experimentalDecorators
      ? { legacyDecorator: true, decoratorMetadata, useDefineForClassFields }
      : { decoratorVersion: '2022-03' };
    const options: Swc.Options = {
      filename: file,
      swcrc: false,
      sourceMaps: 'inline',
      // `nodenext` is `es6` that also takes `import a = require()`.
      module: { type: format === 'module' ? 'nodenext' : 'commonjs' },
      jsc: {
        target: 'es2022',
        keepClassNames: true,
        parser: syntaxOf(file),
        experimental: { keepImportAttributes: true },
        transform: { ...decorators, verbatimModuleSyntax, react: { runtime: 'automatic' } },
      },
    };
    return wordingMistakes(file, () => swc.transformSync(code, options).code);
  }

  /** A file's statements with no types and no metadata, so that it imports only what its code uses. */
  function withoutTypes(file: string): Swc.ModuleItem[] {
    const items =
      stripped.get(file) ?? swcParse(swc, file, transform(file, readFileSync(file, 'utf8'), 'module', false)).items;
    stripped.set(file, items);
    return items;
  }

  /** Whether a module exports a value under this name. Of a package, or of CommonJS, that is assumed. */
  function exportsValue(specifier: string, parent: string, name: string, seen = new Set<string>()): boolean {
    const file = findSource(specifier, parent, project);
    if (!file) return !existsSync(resolve(dirname(parent), specifier.replace(/(?:\.([cm]?)js)?$/, '.d.$1ts')));
    if (!/\.(?:m?ts|tsx)$/.test(file) || formatOf(file) !== 'module') return true;
    if (seen.has(`${name} ${file}`)) return false;
    seen.add(`${name} ${file}`);
    return withoutTypes(file).some((item) => {
      if (item.type === 'ExportAllDeclaration') return exportsValue(item.source.value, file, name, seen);
      if (item.type === 'ExportDeclaration') return declares(item.declaration, name);
      if (item.type !== 'ExportNamedDeclaration') return item.type.startsWith('ExportDefault') && name === 'default';
      return item.specifiers.some((one) => exportedName(one) === name && isValue(one, item.source, file, seen));
    });
  }

  function isValue(one: Specifier, from: Swc.StringLiteral | undefined, file: string, seen?: Set<string>): boolean {
    if (one.type === 'ImportDefaultSpecifier' && from) return exportsValue(from.value, file, 'default', seen);
    if (one.type === 'ImportSpecifier' && from)
      return exportsValue(from.value, file, (one.imported ?? one.local).value, seen);
    if (one.type !== 'ExportSpecifier') return true;
    if (from) return exportsValue(from.value, file, one.orig.value, seen);
    const imported = importOf(one.orig.value, withoutTypes(file));
    return !imported || isValue(imported.specifier, imported.from, file, seen);
  }

  function blankTypeImports(file: string): string {
    const used = withoutTypes(file);
    const { items, bytes, base } = swcParse(swc, file, readFileSync(file, 'utf8'));
    const blank = (start: number, end: number): void => {
      for (let at = start - base; at < end - base; at++) if (bytes[at] !== 0x0a) bytes[at] = 0x20;
    };
    for (const item of items) {
      if (item.type !== 'ImportDeclaration' && item.type !== 'ExportNamedDeclaration') continue;
      const specifiers: Specifier[] = item.specifiers;
      const types = specifiers.filter(
        (one) => ('local' in one && !importOf(one.local.value, used)) || !isValue(one, item.source, file),
      );
      if (types.length === 0) continue;
      if (types.length === specifiers.length) blank(item.span.start, item.span.end);
      for (const { type, span } of types) {
        if (type === 'ImportNamespaceSpecifier') continue;
        const comma = /^(?:\s|\/\*[^]*?\*\/|\/\/.*\n)*,/.exec(
          bytes.toString('latin1', span.end - base, item.span.end - base),
        );
        blank(span.start, span.end + (comma?.[0].length ?? 0));
      }
    }
    return bytes.toString();
  }

  return (file, format) => {
    const code = format === 'module' && !verbatimModuleSyntax ? blankTypeImports(file) : readFileSync(file, 'utf8');
    return transform(file, code, format, emitDecoratorMetadata);
  };
}

function importOf(
  local: string,
  items: readonly Swc.ModuleItem[],
): { specifier: Specifier; from: Swc.StringLiteral } | undefined {
  for (const item of items) {
    if (item.type !== 'ImportDeclaration') continue;
    const specifier = item.specifiers.find((one) => one.local.value === local);
    if (specifier) return { specifier, from: item.source };
  }
  return undefined;
}

function exportedName(one: Swc.ExportSpecifier): string {
  return ('name' in one ? one.name : 'orig' in one ? (one.exported ?? one.orig) : one.exported).value;
}

function declares(declaration: Swc.Declaration, name: string): boolean {
  if (declaration.type !== 'VariableDeclaration')
    return 'identifier' in declaration && declaration.identifier.value === name;
  return declaration.declarations.some(({ id }) => mentions(id, name));
}

/** Whether a name, or a destructuring at any depth, has this identifier. */
function mentions(node: unknown, name: string): boolean {
  if (typeof node !== 'object' || node === null) return false;
  const { type, value } = node as Partial<Swc.Identifier>;
  return type === 'Identifier' ? value === name : Object.values(node).some((part) => mentions(part, name));
}
