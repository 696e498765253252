import type * as Swc from '@swc/core';
import { swcParse } from '../load/swc-parse';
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

/** The kinds that are told apart here. A node of any other kind is searched for its parts. */
type Node =
  | Swc.ModuleItem
  | Swc.Expression
  | Swc.Pattern
  | Swc.Property
  | Swc.PropertyName
  | Swc.SpreadElement
  | Swc.ExportSpecifier
  | Swc.Param
  | Swc.TsParameterProperty
  | Swc.CatchClause
  | Swc.TsExternalModuleReference
  | Swc.TsEntityName;

const WRAPPER = /^(?:ParenthesisExpression|Ts(?:(?:As|NonNull|Satisfies)Expression|(?:Type|Const)Assertion))$/;
const BLOCK = /^(?:BlockStatement|SwitchStatement|TsModuleBlock|For\w*Statement)$/;
/** Where an identifier is a name that is declared, and not a use of it. */
const NAMES = new Set(['key', 'identifier', 'id', 'name', 'label', 'property']);
const NO_CODE = new Set([
  'span',
  'typeAnnotation',
  'returnType',
  'typeParameters',
  'typeParams',
  'typeArguments',
  'implements',
]);

export function swcSyntax(swc: typeof Swc): Parse {
  return (file, text) => {
    const { items, bytes, base } = swcParse(swc, file, text);
    let line = 1;
    let counted = 0;
    // The places come in order, so the file is counted through once.
    function lineOf(at: number): number {
      for (; counted < at - base; counted++) if (bytes[counted] === 0x0a) line++;
      return line;
    }
    return { root: group(items.map(convert)), lineOf };
  };
}

function convert(node: Node): Syntax {
  if (isWrapper(node)) return convert(node.expression);
  switch (node.type) {
    case 'Identifier':
      return { kind: 'name', name: node.value, at: node.span.end };
    case 'MetaProperty':
      return { kind: 'name', name: node.kind, at: node.span.end };
    case 'OptionalChainingExpression':
      return convert(node.base);
    case 'MemberExpression':
      return { kind: 'member', object: convert(node.object), key: nameOf(node.property), at: endOf(node.property) };
    case 'BinaryExpression':
      if (node.operator !== 'in') break;
      return { kind: 'member', object: convert(node.right), key: keyOf(node.left), at: endOf(node.left) };
    case 'UnaryExpression':
      if (node.operator !== 'delete') break;
      return bind(node.argument, undefined, 'assign');
    case 'AssignmentExpression':
      if (node.operator !== '=') break;
      return bind(node.left, node.right, 'assign');
    case 'AssignmentPattern':
      return bind(node.left, node.right, 'assign');
    case 'VariableDeclaration':
      return variables(node, node.kind === 'var' ? 'var' : 'declare');
    case 'ExportDeclaration':
      return node.declaration.type === 'VariableDeclaration'
        ? variables(node.declaration, 'export')
        : convert(node.declaration);
    case 'CatchClause':
      return { kind: 'block', parts: [node.param ? parameter(node.param) : NOTHING, convert(node.body)] };
    case 'SpreadElement':
      return { kind: 'spread', value: convert(node.arguments) };
    case 'ObjectExpression':
      return group(node.properties.map(property));
    case 'ExportSpecifier':
      return convert(node.orig);
    case 'TsInterfaceDeclaration':
    case 'TsTypeAliasDeclaration':
      return NOTHING;
  }
  return moduleSyntax(node) ?? branchSyntax(node) ?? partsOf(node);
}

function branchSyntax(node: Node): Syntax | undefined {
  if (node.type === 'AwaitExpression') return convert(node.argument);
  if (node.type === 'UnaryExpression' && ['typeof', '!'].includes(node.operator)) return test(node.argument);
  if (node.type === 'IfStatement')
    return group([test(node.test), convert(node.consequent), node.alternate ? convert(node.alternate) : NOTHING]);
  if (node.type === 'ConditionalExpression')
    return { kind: 'choice', parts: [test(node.test), convert(node.consequent), convert(node.alternate)] };
  if (node.type !== 'BinaryExpression' || !['&&', '||', '??'].includes(node.operator)) return undefined;
  return {
    kind: 'choice',
    parts: [node.operator === '&&' ? test(node.left) : convert(node.left), convert(node.right)],
  };
}

function test(node: Node): Syntax {
  return { kind: 'test', value: convert(node) };
}

function moduleSyntax(node: Node): Syntax | undefined {
  if (node.type === 'TsExternalModuleReference') return moduleOf(node.expression);
  if (node.type === 'ExportAllDeclaration') return moduleOf(node.source);
  if (node.type === 'ExportNamedDeclaration') {
    const module = moduleOf(node.source);
    if (!module) return undefined;
    const names = node.specifiers.filter((one) => one.type === 'ExportSpecifier');
    return group([module, ...names.map((one) => reexported(module, one.orig.value, one.span.end))]);
  }
  if (node.type === 'TsImportEqualsDeclaration') return bind(node.id, node.moduleRef, 'declare');
  if (node.type === 'CallExpression') {
    const { callee } = node;
    const loads = callee.type === 'Import' || (callee.type === 'Identifier' && callee.value === 'require');
    return loads ? moduleOf(node.arguments[0]?.expression) : undefined;
  }
  if (node.type !== 'ImportDeclaration') return undefined;
  const module = moduleOf(node.source) ?? NOTHING;
  const parts = node.specifiers.map((one) => {
    const key = one.type === 'ImportSpecifier' ? (one.imported ?? one.local).value : undefined;
    return imported(module, key, one.local.value, one.span.end);
  });
  return group([module, ...parts]);
}

function moduleOf(node: Node | undefined): Syntax | undefined {
  const specifier = node && literalOf(node);
  return node && specifier ? { kind: 'module', specifier, at: endOf(node) } : undefined;
}

/** Some of swc's objects, such as an argument or a method's function, have no `type`. */
function partsOf(node: object): Syntax {
  const { type = '', params, ...rest } = node as { type?: string; params?: Node[] };
  const parts = params?.map(parameter) ?? [];
  for (const [key, value] of Object.entries<unknown>(rest)) {
    if (typeof value !== 'object' || NO_CODE.has(key)) continue;
    for (const child of [value].flat() as (Node | null)[]) {
      if (child && !(child.type === 'Identifier' && NAMES.has(key))) parts.push(convert(child));
    }
  }
  return { kind: params ? 'function' : BLOCK.test(type) ? 'block' : 'group', parts };
}

function property(node: Node): Syntax {
  if (node.type === 'Identifier' && node.value === 'env') return { kind: 'env-option', value: convert(node) };
  const isOption = node.type === 'KeyValueProperty' && nameOf(node.key) === 'env';
  return isOption ? { kind: 'env-option', value: convert(node.value) } : convert(node);
}

function variables({ declare, declarations }: Swc.VariableDeclaration, how: How): Syntax {
  return declare ? NOTHING : group(declarations.map(({ id, init }) => bind(id, init, how)));
}

function parameter(node: Node): Syntax {
  const pattern = node.type === 'Parameter' ? node.pat : node.type === 'TsParameterProperty' ? node.param : node;
  const [target, value] = withDefault(pattern);
  const decorators = 'decorators' in node ? (node.decorators ?? []) : [];
  const how = node.type === 'TsParameterProperty' ? 'export' : 'declare';
  return group([...decorators.map(({ expression }) => convert(expression)), bind(target, value, how)]);
}

function bind(target: Node, value: Node | undefined, how: How): Syntax {
  return { kind: 'bind', target: targetOf(target), value: value ? convert(value) : undefined, how };
}

function targetOf(node: Node): Target {
  if (node.type === 'RestElement') return targetOf(node.argument);
  if (node.type === 'ArrayPattern') {
    return {
      kind: 'pattern',
      entries: node.elements.flatMap((one) => (one ? entry(undefined, ...withDefault(one)) : [])),
    };
  }
  if (node.type !== 'ObjectPattern') return convert(node);
  const entries = node.properties.map((one) => {
    if (one.type === 'RestElement') return entry(undefined, one.argument);
    return one.type === 'KeyValuePatternProperty'
      ? entry(one.key, ...withDefault(one.value))
      : entry(one.key, one.key, one.value);
  });
  return { kind: 'pattern', entries };
}

function entry(key: Node | undefined, target: Node, fallback?: Node): Entry {
  return {
    key: key && nameOf(key),
    target: targetOf(target),
    fallback: fallback ? convert(fallback) : undefined,
    at: endOf(key ?? target),
  };
}

function withDefault(node: Node): [target: Node, fallback?: Node] {
  return node.type === 'AssignmentPattern' ? [node.left, node.right] : [node];
}

function nameOf(name: Node): Key {
  return name.type === 'Identifier' ? name.value : keyOf(name.type === 'Computed' ? name.expression : name);
}

function keyOf(node: Node): Key {
  return literalOf(node) ?? convert(node);
}

function literalOf(node: Node): string | undefined {
  if (isWrapper(node)) return literalOf(node.expression);
  if (node.type === 'TemplateLiteral') return node.expressions.length === 0 ? node.quasis[0]?.cooked : undefined;
  return node.type === 'StringLiteral' ? node.value : undefined;
}

function endOf(node: Node): number {
  return ((node.type === 'Computed' ? node.expression : node) as Swc.HasSpan).span.end;
}

function isWrapper(node: Node): node is Swc.ParenthesisExpression {
  return WRAPPER.test(node.type);
}

function group(parts: Syntax[]): Syntax {
  return { kind: 'group', parts };
}
