// As much of a file's syntax as an audit needs, in one form for both compilers.

/** `at` is a place in the file, in the parser's own unit. */
export type Syntax =
  /** A use of a variable. `import.meta` counts as one. */
  | { readonly kind: 'name'; readonly name: string; readonly at: number }
  /** A module's exports, by `import` or by `require`. */
  | { readonly kind: 'module'; readonly specifier: string; readonly at: number }
  /** `object.key`, `object[key]` or `key in object`. */
  | { readonly kind: 'member'; readonly object: Syntax; readonly key: Key; readonly at: number }
  /** A declaration, a parameter, an import, an assignment or a `delete`. */
  | { readonly kind: 'bind'; readonly target: Target; readonly value: Syntax | undefined; readonly how: How }
  /** `...value`, the `env: value` of an object, and a value that is only tested, as by `if`, `!` or `typeof`. */
  | { readonly kind: 'spread' | 'env-option' | 'test'; readonly value: Syntax }
  /** An expression whose value is one of its parts': `a ?? b`, `a || b`, `a && b` or `a ? b : c`. */
  | { readonly kind: 'choice'; readonly parts: readonly Syntax[] }
  /** Anything else that has parts. A block and a function have names of their own. */
  | { readonly kind: 'group' | 'block' | 'function'; readonly parts: readonly Syntax[] };

/** A `var` is declared for its whole function. */
export type How = 'declare' | 'var' | 'export' | 'assign';

/** A literal, or the expression that computes it. */
export type Key = string | Syntax;

export type Target = Syntax | { readonly kind: 'pattern'; readonly entries: readonly Entry[] };

/** One of a destructuring. The `...rest` has no key. */
export interface Entry {
  readonly key: Key | undefined;
  readonly target: Target;
  readonly fallback?: Syntax | undefined;
  readonly at: number;
}

interface SyntaxTree {
  readonly root: Syntax;
  lineOf(at: number): number;
}

/** @throws SyntaxError */
export type Parse = (file: string, text: string) => SyntaxTree;

export const NOTHING: Syntax = { kind: 'group', parts: [] };

/** `export { key } from`, as a use of what the module exports. */
export function reexported(module: Syntax, key: string, at: number): Syntax {
  return { kind: 'member', object: module, key, at };
}

/** An import, as the destructuring that it amounts to. `key` is `undefined` for a default or a namespace. */
export function imported(module: Syntax, key: string | undefined, name: string, at: number): Syntax {
  const local: Syntax = { kind: 'name', name, at };
  const isWhole = key === undefined || key === 'default';
  const target: Target = isWhole ? local : { kind: 'pattern', entries: [{ key, target: local, at }] };
  return { kind: 'bind', target, value: module, how: 'declare' };
}
