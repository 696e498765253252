/** JSON, YAML or TOML data whose scalars are still text, so `1.10` and big integers stay as written. */
export type Tree = Scalar | TreeList | TreeMap;

export interface Scalar {
  readonly kind: 'string' | 'number' | 'boolean' | 'null';
  readonly text: string;
  /** The scalar in JSON's spelling, where its format has others, such as YAML's `0x1F` or `True`. */
  readonly json?: string;
  /** The format's parser did not keep the spelling, so `text` must not be read as text. */
  readonly respelled?: boolean;
  /** It is written in quotes, so the spaces at its ends are meant. */
  readonly quoted?: boolean;
  readonly line?: number;
}

interface TreeList {
  readonly kind: 'list';
  readonly items: readonly Tree[];
  readonly line?: number;
}

export interface TreeMap {
  readonly kind: 'map';
  readonly entries: readonly (readonly [key: string, value: Tree, line?: number])[];
  readonly line?: number;
}

export function treeToJson(tree: Tree): string {
  if (tree.kind === 'list') return `[${tree.items.map(treeToJson).join(',')}]`;
  if (tree.kind === 'map') {
    return `{${tree.entries.map(([key, value]) => `${JSON.stringify(key)}:${treeToJson(value)}`).join(',')}}`;
  }
  return tree.kind === 'string' ? JSON.stringify(tree.text) : (tree.json ?? tree.text);
}
