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
  const outer: Part[][] = [];
  let parts: Part[] = [];
  let start = 0;
  for (let at = 0; at < text.length; at++) {
    const closes = text[at] === '}' && outer.length > 0;
    if (!closes && (text[at] !== '$' || literalDollars.has(at))) continue;
    if (at > start) parts.push(text.slice(start, at));
    start = at;
    if (closes) {
      parts = outer.pop() as Part[];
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
    const operand: Part[] | undefined = braced && operator !== '}' ? [] : undefined;
    parts.push({ name, operator: operator === '}' ? '' : operator, operand: operand ?? NO_OPERAND });
    if (operand) {
      if (outer.push(parts) > MAX_NESTING) return `nests \${} deeper than the limit of ${MAX_NESTING} levels`;
      parts = operand;
    }
    start = at + whole.length;
    at = start - 1;
  }
  return outer.length > 0 ? 'has a ${ that is never closed' : [...parts, text.slice(start)];
}
