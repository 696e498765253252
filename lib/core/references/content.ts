import { MIB } from '../../data/limits';
import { parseJson } from '../../data/parse-json';
import { treeToJson, type Tree } from '../../data/tree';

/** What a resolver gave. */
export class Content {
  readonly #tree: Tree | undefined;

  constructor(private readonly given: string | Uint8Array) {
    this.#tree = given.length > MIB ? undefined : treeOf(given);
  }

  /** The whole secret, or one member of its JSON. A string says why not, follows "which", and quotes no part of it. */
  pick(key: string | undefined): { readonly text: string } | string {
    const { given } = this;
    if (given.length > MIB) return 'is larger than the limit of 1 MiB';
    if (key === undefined) return { text: typeof given === 'string' ? given : toBase64(given) };
    if (this.#tree?.kind !== 'map') return 'is not a JSON object, so ?key= has no member to pick';
    const members = this.#tree.entries.filter(([name]) => name === key);
    const member = members[0]?.[1];
    if (!member) return 'has no such key';
    if (members.length > 1) return 'has that key twice';
    if (member.kind === 'null') return 'is null';
    return { text: member.kind === 'list' || member.kind === 'map' ? treeToJson(member) : member.text };
  }

  /** Its text, and each text in its JSON. */
  texts(): string[] {
    return [...(typeof this.given === 'string' ? [this.given] : []), ...(this.#tree ? textsIn(this.#tree) : [])];
  }
}

function textsIn(tree: Tree): string[] {
  if (tree.kind === 'list') return tree.items.flatMap(textsIn);
  return tree.kind === 'map' ? tree.entries.flatMap(([, value]) => textsIn(value)) : [tree.text];
}

function treeOf(content: string | Uint8Array): Tree | undefined {
  try {
    return parseJson(typeof content === 'string' ? content : new TextDecoder('utf-8', { fatal: true }).decode(content));
  } catch {
    return undefined;
  }
}

function toBase64(bytes: Uint8Array): string {
  return btoa(Array.from(bytes, (byte) => String.fromCharCode(byte)).join(''));
}
