import type * as TypeScript from 'typescript';
import type { Names, Program } from './typescript-api';

const MODULE_SCOPE = new Set(['module', 'exports', 'require', '__dirname', '__filename']);

/**
 * Whether a file's JavaScript may depend on a declaration that a program of its imports alone lacks: one from
 * `lib`, `types` or the project's other files. Types decide three things in it, and each has its test here.
 */
export function needsWholeProgram(ts: Names, program: Program, source: TypeScript.SourceFile): boolean {
  const checker = program.getTypeChecker();

  /** An import or an export of a type is dropped. A name that Node's own module has is no type. */
  function isUnknownImport(node: TypeScript.Node, from: string): boolean {
    if (!ts.isImportClause(node) && !ts.isImportSpecifier(node) && !ts.isExportSpecifier(node)) return false;
    const symbol = node.name && !ts.isTypeOnlyImportOrExportDeclaration(node) && checker.getSymbolAtLocation(node.name);
    if (!symbol || !checker.isUnknownSymbol(checker.getAliasedSymbol(symbol))) return false;
    const builtIn = process.getBuiltinModule(from);
    return !builtIn || !(ts.isImportClause(node) || (node.propertyName ?? node.name).text in builtIn);
  }

  /** A decorated property's type is emitted. A global class, such as URL, is emitted even when it is not declared. */
  function hasUnknownType(node: TypeScript.Node): boolean {
    if (!ts.isPropertyDeclaration(node) || !node.type || !ts.getDecorators(node)) return false;
    if (namesGlobalClass(ts, node.type)) return false;
    const type = checker.getTypeFromTypeNode(node.type);
    // `keyof` makes `never` or `symbol` of what it does not know.
    const unknown = ts.TypeFlags.Any | ts.TypeFlags.Never | ts.TypeFlags.ESSymbol;
    return program.membersOf(type).some(({ flags }) => flags & unknown);
  }

  /** A member of a `const enum` is replaced by its value. */
  function isUnknownOwner(node: TypeScript.Node): boolean {
    if (!ts.isPropertyAccessExpression(node) && !ts.isElementAccessExpression(node)) return false;
    const owner = node.expression;
    if (!ts.isIdentifier(owner) || owner.text in globalThis || MODULE_SCOPE.has(owner.text)) return false;
    return !checker.getSymbolAtLocation(owner);
  }

  return source.statements.some((statement) => {
    const specifier =
      ts.isImportDeclaration(statement) || ts.isExportDeclaration(statement) ? statement.moduleSpecifier : undefined;
    const from = specifier && ts.isStringLiteral(specifier) ? specifier.text : undefined;
    const needs = (node: TypeScript.Node): boolean =>
      (from === undefined ? hasUnknownType(node) || isUnknownOwner(node) : isUnknownImport(node, from)) ||
      ts.forEachChild(node, needs) === true;
    return needs(statement);
  });
}

/** Whether a type is one like `URL`, which a program with no libraries does not know, but Node does. */
export function namesGlobalClass(ts: Names, type: TypeScript.TypeNode): boolean {
  return ts.isTypeReferenceNode(type) && type.typeName.getText() in globalThis;
}
