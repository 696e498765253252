import { MIB } from '../../data/limits';
import { parseJson } from '../../data/parse-json';
import { treeToJson, type Tree } from '../../data/tree';

/** What a resolver gives. */
export type Content = string | Uint8Array;

/** The whole secret, or one member of its JSON. A string says why not, follows "which", and quotes no part of it. */
export function contentOf(content: Content, key: string | undefined): { readonly text: string } | string {
  if (content.length > MIB) return 'is larger than the limit of 1 MiB';
  if (key === undefined) return { text: typeof content === 'string' ? content : toBase64(content) };
  const tree = treeOf(content);
  if (tree?.kind !== 'map') return 'is not a JSON object, so ?key= has no member to pick';
  const members = tree.entries.filter(([name]) => name === key);
  const member = members[0]?.[1];
  if (!member) return 'has no such key';
  if (members.length > 1) return 'has that key twice';
  if (member.kind === 'null') return 'is null';
  return { text: member.kind === 'list' || member.kind === 'map' ? treeToJson(member) : member.text };
}

/** A secret's text, and each text in its JSON. */
export function textsIn(content: Content): string[] {
  const inTree = (tree: Tree): string[] => {
    if (tree.kind === 'list') return tree.items.flatMap(inTree);
    return tree.kind === 'map' ? tree.entries.flatMap(([, value]) => inTree(value)) : [tree.text];
  };
  const tree = content.length > MIB ? undefined : treeOf(content);
  return [...(typeof content === 'string' ? [content] : []), ...(tree ? inTree(tree) : [])];
}

function treeOf(content: Content): Tree | undefined {
  try {
    return parseJson(typeof content === 'string' ? content : new TextDecoder('utf-8', { fatal: true }).decode(content));
  } catch {
    return undefined;
  }
}

function toBase64(bytes: Uint8Array): string {
  return btoa(Array.from(bytes, (byte) => String.fromCharCode(byte)).join(''));
}
