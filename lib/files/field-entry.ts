import { NOT_UTF8, type Entry, type Field, type Finding } from '../core/index';
import { lostBackslash } from '../formats/lost-backslash';
import { childrenOf, treeText, type Tree } from '../formats/tree';

/** The expander finds a config file's escaped dollars itself, as a list or a map has several texts. */
const NO_POSITIONS: ReadonlySet<number> = new Set();

/** What a part of a file gives a field. */
export function fieldEntry(
  field: Field,
  tree: Tree,
  origin: string,
  { damaged, expand }: { readonly damaged: boolean; readonly expand: boolean },
): Entry {
  if (tree.kind === 'null') return { text: '', origin };
  const text = treeText(tree);
  if (damaged && text.includes('\ufffd'))
    return { text: '', origin, problem: { kind: 'unreadable', say: () => NOT_UTF8 } };
  const parseWarning = parseWarningOf(tree, field, expand);
  return {
    text,
    origin,
    ...(tree.kind === 'string' && !tree.json ? { quoted: tree.quoted === true } : { tree }),
    ...(expand && text.includes('$') && { literalDollars: NO_POSITIONS, keepsEscapes: true }),
    ...(parseWarning && { parseWarning }),
  };
}

/** The first thing in a value that the format reads otherwise than its writer may think. */
function parseWarningOf(tree: Tree, field: Field, expand: boolean): Entry['parseWarning'] {
  if (tree.kind === 'string') {
    if (expand && /^(?:[a-z]:|\.{1,2}|\\)\\/i.test(tree.text) && tree.text.includes('\\$')) {
      const words = 'is a Windows path in which \\$ is read as a literal $. Write / in place of that backslash';
      return { say: () => words, mayBeIntended: false };
    }
    return lostBackslash(tree.escaped ?? '', 'abefnrtvLNP', field.variable, 'write it twice');
  }
  if (tree.kind === 'number') {
    const digits = /^0+([1-7][0-7]+)$/.exec(tree.text)?.[1];
    // Under %YAML 1.1 it is read as octal, and its JSON has other digits.
    if (!digits || !field.reader.spec.numeric || tree.json !== digits) return undefined;
    const say: Finding['say'] = ({ secret }) =>
      secret
        ? 'has a number with a leading zero, which is read as decimal. Remove the zero, or write 0o for octal'
        : `has the number ${tree.text}, which is read as decimal. Write ${digits}, or 0o${digits} for octal`;
    return { say, mayBeIntended: true };
  }
  for (const child of childrenOf(tree)) {
    const parseWarning = parseWarningOf(child, field, expand);
    if (parseWarning) return parseWarning;
  }
  return undefined;
}
