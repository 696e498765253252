import type * as TypeScript from 'typescript';
import type { TypeScriptApi } from '../load/typescript-api';
import {
  imported,
  NOTHING,
  reexported,
  type Entry,
  type How,
  type Key,
  type Parse,
  type Syntax,
  type Target,
} from './syntax';

type Node = TypeScript.Node;

export function typeScriptSyntax(api: TypeScriptApi): Parse {
  const { ts } = api;
  const { SyntaxKind } = ts;

  function convert(node: Node): Syntax {
    if (ts.isIdentifier(node)) return { kind: 'name', name: node.text, at: node.end };
    if (ts.isMetaProperty(node) && node.name.text === 'meta')
      return { kind: 'name', name: 'import.meta', at: node.end };
    if (ts.isPropertyAccessExpression(node)) return member(node.expression, node.name.text, node.name);
    if (ts.isElementAccessExpression(node))
      return member(node.expression, keyOf(node.argumentExpression), node.argumentExpression);
    if (isWrapper(node)) return convert(node.expression);
    if (ts.isDeleteExpression(node)) return bind(node.expression, undefined, 'assign');
    if (ts.isBinaryExpression(node)) {
      if (node.operatorToken.kind === SyntaxKind.EqualsToken) return bind(node.left, node.right, 'assign');
      if (node.operatorToken.kind === SyntaxKind.InKeyword) return member(node.right, keyOf(node.left), node.left);
    }
    if (ts.isVariableDeclaration(node) || ts.isParameter(node)) {
      const flags = ts.getCombinedModifierFlags(node);
      if (flags & ts.ModifierFlags.Ambient) return NOTHING;
      const escapes = flags & (ts.ModifierFlags.Export | ts.ModifierFlags.ParameterPropertyModifier);
      const decorators = ts.isParameter(node) ? (ts.getDecorators(node) ?? []) : [];
      const isVar = ts.isVariableDeclarationList(node.parent) && !(node.parent.flags & ts.NodeFlags.BlockScoped);
      const how = escapes ? 'export' : isVar ? 'var' : 'declare';
      return { kind: 'group', parts: [...decorators.map(convert), bind(node.name, node.initializer, how)] };
    }
    if (ts.isSpreadAssignment(node)) return { kind: 'spread', value: convert(node.expression) };
    if (ts.isPropertyAssignment(node) && nameOf(node.name) === 'env')
      return { kind: 'env-option', value: convert(node.initializer) };
    if (ts.isShorthandPropertyAssignment(node))
      return node.name.text === 'env' ? { kind: 'env-option', value: convert(node.name) } : convert(node.name);
    if (ts.isExportSpecifier(node)) return convert(node.propertyName ?? node.name);
    if (ts.isTypeNode(node) || ts.isInterfaceDeclaration(node)) return NOTHING;
    return (
      moduleSyntax(node) ??
      branchSyntax(node) ?? {
        kind: ts.isFunctionLike(node) ? 'function' : isBlock(node) ? 'block' : 'group',
        parts: partsOf(node),
      }
    );
  }

  function branchSyntax(node: Node): Syntax | undefined {
    if (ts.isAwaitExpression(node)) return convert(node.expression);
    if (ts.isTypeOfExpression(node)) return test(node.expression);
    if (ts.isPrefixUnaryExpression(node) && node.operator === SyntaxKind.ExclamationToken) return test(node.operand);
    if (ts.isIfStatement(node)) {
      const otherwise = node.elseStatement ? convert(node.elseStatement) : NOTHING;
      return { kind: 'group', parts: [test(node.expression), convert(node.thenStatement), otherwise] };
    }
    if (ts.isConditionalExpression(node))
      return { kind: 'choice', parts: [test(node.condition), convert(node.whenTrue), convert(node.whenFalse)] };
    if (!ts.isBinaryExpression(node)) return undefined;
    const operator = ts.tokenToString(node.operatorToken.kind);
    if (operator !== '&&' && operator !== '||' && operator !== '??') return undefined;
    return { kind: 'choice', parts: [operator === '&&' ? test(node.left) : convert(node.left), convert(node.right)] };
  }

  function test(node: Node): Syntax {
    return { kind: 'test', value: convert(node) };
  }

  function moduleSyntax(node: Node): Syntax | undefined {
    if (ts.isExternalModuleReference(node)) return moduleOf(node.expression);
    if (ts.isExportDeclaration(node)) {
      const module = moduleOf(node.moduleSpecifier);
      const names = node.exportClause && ts.isNamedExports(node.exportClause) ? node.exportClause.elements : [];
      if (!module) return undefined;
      const parts = names.map((one) => reexported(module, (one.propertyName ?? one.name).text, one.end));
      return { kind: 'group', parts: [module, ...parts] };
    }
    if (ts.isImportEqualsDeclaration(node)) return bind(node.name, node.moduleReference, 'declare');
    if (ts.isCallExpression(node)) {
      const callee = node.expression;
      const loads = callee.kind === SyntaxKind.ImportKeyword || (ts.isIdentifier(callee) && callee.text === 'require');
      return loads ? moduleOf(node.arguments[0]) : undefined;
    }
    if (!ts.isImportDeclaration(node)) return undefined;
    const module = moduleOf(node.moduleSpecifier) ?? NOTHING;
    const { name, namedBindings: named } = node.importClause ?? {};
    const wholes = [name, named && ts.isNamespaceImport(named) ? named.name : undefined].filter(
      (one) => one !== undefined,
    );
    const elements = named && ts.isNamedImports(named) ? named.elements : [];
    const parts = [
      ...wholes.map((one) => imported(module, undefined, one.text, one.end)),
      ...elements.map((one) => imported(module, (one.propertyName ?? one.name).text, one.name.text, one.end)),
    ];
    return { kind: 'group', parts: [module, ...parts] };
  }

  function moduleOf(node: Node | undefined): Syntax | undefined {
    return node && ts.isStringLiteralLike(node) ? { kind: 'module', specifier: node.text, at: node.end } : undefined;
  }

  /** The name that a node declares is not a use of it. */
  function partsOf(node: Node): Syntax[] {
    const parts: Syntax[] = [];
    ts.forEachChild(node, (child) => {
      if (child !== (node as TypeScript.NamedDeclaration).name || !ts.isIdentifier(child)) parts.push(convert(child));
    });
    return parts;
  }

  function member(object: Node, key: Key, place: Node): Syntax {
    return { kind: 'member', object: convert(object), key, at: place.end };
  }

  function bind(target: Node, value: Node | undefined, how: How): Syntax {
    return { kind: 'bind', target: targetOf(target), value: value && convert(value), how };
  }

  function targetOf(node: Node): Target {
    if (ts.isObjectLiteralExpression(node)) return { kind: 'pattern', entries: node.properties.map(assignedEntry) };
    if (!ts.isObjectBindingPattern(node) && !ts.isArrayBindingPattern(node)) return convert(node);
    // In TypeScript 7, the hole of `[, b]` is an element too, with no name.
    const named = [...node.elements].filter(ts.isBindingElement).filter((one: { name?: Node }) => one.name);
    const entries = named.map((one): Entry => {
      const name = one.propertyName ?? one.name;
      const key = one.dotDotDotToken || ts.isArrayBindingPattern(node) ? undefined : nameOf(name);
      return { key, target: targetOf(one.name), fallback: one.initializer && convert(one.initializer), at: name.end };
    });
    return { kind: 'pattern', entries };
  }

  /** On the left of an assignment, a destructuring is parsed as an object. */
  function assignedEntry(one: TypeScript.ObjectLiteralElementLike): Entry {
    if (ts.isSpreadAssignment(one)) return { key: undefined, target: convert(one.expression), at: one.end };
    const [key, at] = [nameOf(one.name), one.name.end];
    if (ts.isPropertyAssignment(one)) return { key, at, target: targetOf(one.initializer) };
    const fallback = ts.isShorthandPropertyAssignment(one) ? one.objectAssignmentInitializer : undefined;
    return { key, at, target: convert(one.name), fallback: fallback && convert(fallback) };
  }

  function nameOf(name: Node): Key {
    return ts.isIdentifier(name) ? name.text : keyOf(ts.isComputedPropertyName(name) ? name.expression : name);
  }

  function keyOf(node: Node): Key {
    if (isWrapper(node)) return keyOf(node.expression);
    return ts.isStringLiteralLike(node) ? node.text : convert(node);
  }

  function isWrapper(node: Node): node is Node & { expression: Node } {
    return (
      ts.isParenthesizedExpression(node) ||
      ts.isAssertionExpression(node) ||
      ts.isNonNullExpression(node) ||
      ts.isSatisfiesExpression(node) ||
      ts.isExpressionWithTypeArguments(node)
    );
  }

  function isBlock(node: Node): boolean {
    return (
      ts.isBlock(node) ||
      ts.isCaseBlock(node) ||
      ts.isModuleBlock(node) ||
      ts.isCatchClause(node) ||
      ts.isIterationStatement(node, false)
    );
  }

  return (file, text) => {
    const source = api.parse(file, text);
    return { root: convert(source), lineOf: (at) => source.getLineAndCharacterOfPosition(at).line + 1 };
  };
}
