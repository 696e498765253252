import type { How, Key, Syntax, Target } from './syntax';

export interface Read {
  readonly at: number;
  /** `computed` when the name is an expression, and `whole` when the environment is used as an object. */
  readonly what: { readonly name: string } | 'computed' | 'whole';
}

/** What an expression is known to be, on the way to a variable. The environment remembers where it was named. */
type Meaning = 'global' | 'process' | 'meta' | { readonly at: number } | undefined;

interface Scope {
  readonly names: Map<string, Meaning>;
  readonly outer?: Scope;
  readonly isBlock?: boolean;
}

const GLOBALS = {
  globalThis: 'global',
  global: 'global',
  window: 'global',
  self: 'global',
  process: 'process',
  'import.meta': 'meta',
} as const;

/** A file's reads of the environment, also through names that stand for it, and the modules that it imports. */
export function findReads(root: Syntax): { reads: Read[]; imports: Set<string> } {
  const reads: Read[] = [];
  const imports = new Set<string>();
  // A function sees names that are declared below it, so it is visited after all that surrounds it.
  const waiting: [readonly Syntax[], Scope][] = [[[root], { names: new Map(Object.entries(GLOBALS)) }]];

  function visit(node: Syntax, scope: Scope): Meaning {
    switch (node.kind) {
      case 'name': {
        const meaning = scopeOf(node.name, scope).names.get(node.name);
        return typeof meaning === 'object' ? { at: node.at } : meaning;
      }
      case 'module':
        imports.add(node.specifier);
        return /^(?:node:)?process$/.test(node.specifier) ? 'process' : undefined;
      case 'member':
        return member(visit(node.object, scope), node.key, node.at, scope);
      case 'bind':
        bind(node.target, node.value && visit(node.value, scope), node.how, scope);
        return undefined;
      case 'env-option': {
        // `{ env: process.env }` and `{ env: { ...process.env } }` hand it to a child process or to a load.
        const parts = node.value.kind === 'group' ? node.value.parts : [];
        if (parts.length === 0) visit(node.value, scope);
        for (const part of parts) {
          if (part.kind === 'spread') visit(part.value, scope);
          else use(part, scope);
        }
        return undefined;
      }
      case 'spread':
        use(node.value, scope);
        return undefined;
      case 'test':
        visit(node.value, scope);
        return undefined;
      case 'choice':
        return node.parts.map((part) => visit(part, scope)).find(Boolean);
      case 'function':
        waiting.push([node.parts, { names: new Map(), outer: scope }]);
        return undefined;
      case 'block': {
        const inner = { names: new Map(), outer: scope, isBlock: true };
        for (const part of node.parts) use(part, inner);
        return undefined;
      }
      case 'group':
        for (const part of node.parts) use(part, scope);
        return undefined;
    }
  }

  /** Visits an expression whose value goes where it cannot be followed. */
  function use(node: Syntax | undefined, scope: Scope): void {
    escape(node && visit(node, scope));
  }

  function escape(meaning: Meaning): void {
    if (typeof meaning === 'object') reads.push({ at: meaning.at, what: 'whole' });
  }

  function member(owner: Meaning, key: Key, at: number, scope: Scope): Meaning {
    if (typeof key !== 'string') use(key, scope);
    if (typeof owner === 'object') {
      reads.push({
        at,
        what: typeof key !== 'string' ? 'computed' : key in Object.prototype ? 'whole' : { name: key },
      });
      return undefined;
    }
    if (owner === 'global') return key === 'process' ? key : undefined;
    if (owner === 'process' && key === 'default') return owner;
    return owner && key === 'env' ? { at } : undefined;
  }

  function bind(target: Target, meaning: Meaning, how: How, scope: Scope): void {
    if (target.kind === 'pattern') {
      for (const { key, target: inner, fallback, at } of target.entries) {
        const given = fallback && visit(fallback, scope);
        if (key === undefined) escape(meaning);
        const taken = key === undefined ? undefined : member(meaning, key, at, scope);
        bind(inner, taken ?? given, how, scope);
      }
    } else if (target.kind === 'name') {
      // Other files, or code that has been visited, may read through an exported or an assigned name.
      if (how === 'export' || how === 'assign') escape(meaning);
      if (how !== 'assign') (how === 'var' ? functionOf(scope) : scope).names.set(target.name, meaning);
    } else {
      escape(meaning);
      // Setting a variable, or deleting it, is not a read.
      if (target.kind !== 'member') use(target, scope);
      else for (const part of [target.object, target.key]) if (typeof part !== 'string') visit(part, scope);
    }
  }

  for (const [parts, scope] of waiting) for (const part of parts) use(part, scope);
  return { reads: reads.sort((a, b) => a.at - b.at), imports };
}

function functionOf(scope: Scope): Scope {
  return scope.outer && scope.isBlock ? functionOf(scope.outer) : scope;
}

function scopeOf(name: string, scope: Scope): Scope {
  return scope.outer && !scope.names.has(name) ? scopeOf(name, scope.outer) : scope;
}
