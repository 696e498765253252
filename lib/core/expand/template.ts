// The one parser of `${}`. All that needs to know what a value refers to asks here.

import { childrenOf, type Scalar, type Tree } from '../../formats/tree';
import { unescape } from '../sources/env-value';
import type { Entry } from '../sources/layer';

const MAX_NESTING = 32;
const REFERENCE = /\$\{([A-Za-z_][\w.]*)(\}|:?[-?+])/y;
const BARE = /\$([A-Za-z_]\w*)/y;
const LOOKALIKE = /\$\{([\w.]+)/y;
const NO_OPERAND: readonly Part[] = [];
const EVERY_DOLLAR = { has: (): boolean => true };

export interface Reference {
  readonly name: string;
  /** `:-`, `-`, `:?`, `?`, `:+` or `+`. It is empty in `${X}`, and `$` in a bare `$X`. */
  readonly operator: string;
  readonly operand: readonly Part[];
}

type Part = string | Reference;

export interface Template {
  readonly parts: readonly Part[];
  /** What is wrong with the text. It then has no parts. */
  readonly mistake?: string;
  /** The names in what only looks like a reference: an escaped `\${X}`, or any `${X` of a text with a mistake. */
  readonly lookalikes: readonly string[] | undefined;
}

const templates = new WeakMap<Entry | Scalar, Template>();

/** The template of an entry that has `literalDollars` and no tree, or of one text in an entry's tree. */
export function templateOf(source: Entry | Scalar): Template {
  let template = templates.get(source);
  if (!template) templates.set(source, (template = parseSource(source)));
  return template;
}

/** The variables that an entry's `${}` refer to, those in a default such as `${A:-${B}}` included. */
export function referencesOf(entry: Entry): string[] {
  return templatesIn(entry).flatMap(({ parts }) => namesIn(parts));
}

/** As `referencesOf`, with the lookalikes. The program may expand those itself, so they are not unread variables. */
export function mentionsOf(entry: Entry): string[] {
  return templatesIn(entry).flatMap(({ parts, lookalikes = [] }) => namesIn(parts).concat(lookalikes));
}

/** The names that a text mentions, when nothing in it is expanded. */
export function lookalikesIn(text: string): readonly string[] {
  return parse(text, EVERY_DOLLAR).lookalikes ?? [];
}

function parseSource(source: Entry | Scalar): Template {
  const { text, literalDollars } = 'kind' in source || source.keepsEscapes ? unescape(source.text) : source;
  return parse(text, literalDollars as ReadonlySet<number>);
}

/** It keeps no template, because every line of every file is searched for mentions, and few are expanded. */
function templatesIn(entry: Entry): Template[] {
  if (!entry.literalDollars || !entry.text.includes('${')) return [];
  const of = (source: Entry | Scalar): Template => templates.get(source) ?? parseSource(source);
  const inTree = (tree: Tree): Template[] => (tree.kind === 'string' ? [of(tree)] : childrenOf(tree).flatMap(inTree));
  return entry.tree ? inTree(entry.tree) : [of(entry)];
}

function namesIn(parts: readonly Part[]): string[] {
  return parts.flatMap((part) =>
    typeof part === 'string' || part.operator === '$' ? [] : [part.name, ...namesIn(part.operand)],
  );
}

/** @param literalDollars The position of each `$` that was escaped. */
function parse(text: string, literalDollars: Pick<ReadonlySet<number>, 'has'>): Template {
  const wrong = (mistake: string): Template => ({ parts: [], mistake, lookalikes: lookalikesIn(text) });
  /** The references that are open, each with the parts before it. */
  const outer: { readonly before: Part[]; readonly name: string; readonly operator: string }[] = [];
  let parts: Part[] = [];
  let lookalikes: string[] | undefined;
  let start = 0;
  for (let at = 0; at < text.length; at++) {
    const closes = text[at] === '}' ? outer.pop() : undefined;
    if (!closes && text[at] !== '$') continue;
    if (!closes && literalDollars.has(at)) {
      const [, name] = matchAt(LOOKALIKE, text, at);
      if (name) (lookalikes ??= []).push(name);
      continue;
    }
    if (at > start) parts.push(text.slice(start, at));
    start = at;
    if (closes) {
      // An array that grew by push() reserves 17 places. A copy has only its items, which counts in a long chain.
      closes.before.push({ name: closes.name, operator: closes.operator, operand: parts.slice() });
      parts = closes.before;
      start++;
      continue;
    }
    const braced = text[at + 1] === '{';
    const [whole, name = '', operator = '$'] = matchAt(braced ? REFERENCE : BARE, text, at);
    if (whole === undefined) {
      if (!braced) continue;
      if (!text.includes('}', at)) return wrong('has a ${ that is never closed');
      return wrong('has a ${} that is not a reference such as ${NAME} or ${NAME:-default}');
    }
    if (braced && operator !== '}') {
      if (outer.push({ before: parts, name, operator }) > MAX_NESTING)
        return wrong(`nests \${} deeper than the limit of ${MAX_NESTING} levels`);
      parts = [];
    } else parts.push({ name, operator: braced ? '' : operator, operand: NO_OPERAND });
    start = at + whole.length;
    at = start - 1;
  }
  if (outer.length > 0) return wrong('has a ${ that is never closed');
  return { parts: parts.concat(text.slice(start)), lookalikes };
}

function matchAt(sticky: RegExp, text: string, at: number): readonly (string | undefined)[] {
  sticky.lastIndex = at;
  return sticky.exec(text) ?? [];
}
