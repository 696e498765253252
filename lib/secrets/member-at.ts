import type { Tree } from '../formats/tree';

/** What lies under these keys, if each step is an object that has it. */
export function memberAt(tree: Tree | undefined, ...keys: string[]): Tree | undefined {
  return keys.reduce(
    (parent, key) => (parent?.kind === 'map' ? parent.entries.find(([name]) => name === key)?.[1] : undefined),
    tree,
  );
}

/** The same for a scalar's text. It is empty for `null`, and for what is missing or no scalar. */
export function textAt(tree: Tree | undefined, ...keys: string[]): string {
  const member = memberAt(tree, ...keys);
  return member && 'text' in member && member.kind !== 'null' ? member.text : '';
}
