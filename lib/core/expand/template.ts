const MAX_NESTING = 32;
const REFERENCE = /\$\{([A-Za-z_][\w.]*)(\}|:?[-?+])/y;
const BARE = /\$([A-Za-z_]\w*)/y;
const NO_OPERAND: readonly Part[] = [];

export interface Reference {
  readonly name: string;
  /** `:-`, `-`, `:?`, `?`, `:+` or `+`. It is empty in `${X}`, and `$` in a bare `$X`. */
  readonly operator: string;
  readonly operand: readonly Part[];
}

export type Part = string | Reference;

/** Splits a .env value into text and references, or returns what is wrong with it. */
export function parseTemplate(text: string, literalDollars: ReadonlySet<number>): Part[] | string {
  /** The references that are open, each with the parts before it. */
  const outer: { readonly before: Part[]; readonly name: string; readonly operator: string }[] = [];
  let parts: Part[] = [];
  let start = 0;
  for (let at = 0; at < text.length; at++) {
    const closes = text[at] === '}' ? outer.pop() : undefined;
    if (!closes && (text[at] !== '$' || literalDollars.has(at))) continue;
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
    const pattern = braced ? REFERENCE : BARE;
    pattern.lastIndex = at;
    const [whole, name = '', operator = '$'] = pattern.exec(text) ?? [];
    if (whole === undefined) {
      if (braced)
        return text.includes('}', at)
          ? 'has a ${} that is not a reference such as ${NAME} or ${NAME:-default}'
          : 'has a ${ that is never closed';
      continue;
    }
    if (braced && operator !== '}') {
      if (outer.push({ before: parts, name, operator }) > MAX_NESTING)
        return `nests \${} deeper than the limit of ${MAX_NESTING} levels`;
      parts = [];
    } else parts.push({ name, operator: braced ? '' : operator, operand: NO_OPERAND });
    start = at + whole.length;
    at = start - 1;
  }
  return outer.length > 0 ? 'has a ${ that is never closed' : parts.concat(text.slice(start));
}
