import { MIB } from '../../formats/limits';
import { jsonOfSecret, type SecretReference } from '../../formats/secret-reference';
import { treeToJson, type Tree } from '../../formats/tree';
import { reasonOf } from '../../messages/values';
import { startDeadline, type Deadline } from '../../waits/timers';
import type { Resolver } from '../declare/source';

export type Fetched =
  { readonly ok: true; readonly content: Content } | { readonly ok: false; readonly reason: string };

/** The one cache of what resolvers gave. Loads that share it ask for each secret once. */
export class FetchedSecrets {
  readonly #byResolver = new Map<Resolver, Map<string, Promise<Fetched>>>();

  /** @param earlier Its secrets are not fetched again. What this one fetches is not added to it. */
  constructor(earlier?: FetchedSecrets) {
    for (const [resolver, secrets] of earlier ? earlier.#byResolver : [])
      this.#byResolver.set(resolver, new Map(secrets));
  }

  fetch(resolver: Resolver, reference: SecretReference, timeout: number, signal: AbortSignal): Promise<Fetched> {
    const secrets = this.#byResolver.get(resolver) ?? new Map<string, Promise<Fetched>>();
    const id = secretId(reference);
    const fetched = secrets.get(id) ?? ask(resolver, reference, startDeadline(timeout, signal));
    this.#byResolver.set(resolver, secrets.set(id, fetched));
    return fetched;
  }
}

/** References that differ only in `?key=`, or in the order of their parameters, are to one secret. */
export function secretId({ scheme, name, params }: SecretReference): string {
  return JSON.stringify([scheme, name, Object.entries(params).sort()]);
}

/** The error itself is dropped: an SDK's holds the request, with its credentials. */
async function ask(resolver: Resolver, { name, params }: SecretReference, deadline: Deadline): Promise<Fetched> {
  try {
    const answer = resolver.resolve({ name, params, signal: deadline.signal });
    const given: unknown = await Promise.race([answer, deadline.passed]);
    if (typeof given === 'string' || ArrayBuffer.isView(given))
      return { ok: true, content: new Content(given as string | Uint8Array) };
    return { ok: false, reason: 'its resolver gave neither text nor bytes' };
  } catch (thrown) {
    return { ok: false, reason: reasonOf(thrown) };
  } finally {
    deadline.stop();
  }
}

/** What a resolver gave. */
class Content {
  readonly #tree: Tree | undefined;

  constructor(private readonly given: string | Uint8Array) {
    this.#tree = given.length > MIB ? undefined : jsonOfSecret(given);
  }

  /**
   * The whole secret, or one member of its JSON. On failure it gives a string that completes "…, which", and quotes no
   * part of the secret.
   */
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

function toBase64(bytes: Uint8Array): string {
  return btoa(Array.from(bytes, (byte) => String.fromCharCode(byte)).join(''));
}
