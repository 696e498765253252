import { reasonOf } from '../../text/message-of';
import { parseReference, schemeOf, type SecretReference } from '../../text/parse-reference';
import { Secrets } from '../../text/secrets';
import { MASK, maskUrlPasswords } from '../../text/url-passwords';
import type { Resolver } from '../declare/resolver';
import { ConfigDefinitionError } from '../issues/definition-error';
import type { Wording } from '../issues/finding';
import type { RunOptions } from '../load-options';
import { abortable } from '../sources/abortable';
import { startDeadline, type Deadline } from '../sources/deadline';
import type { Entry } from '../sources/layer';
import { Content } from './content';

/** Enough to hide the latency, and few enough for any manager's rate limit. */
const AT_ONCE = 10;
const DEFAULT_TIMEOUT = 30_000;

type Fetched = { readonly content: Content } | { readonly failure: string };

/** The references of one load. A pass over the fields asks for them, and the next pass finds them fetched. */
export class References {
  readonly #resolvers: ReadonlyMap<string, Resolver>;
  readonly #wanted = new Map<string, SecretReference>();
  readonly #fetched = new Map<string, Fetched>();
  /** All that was fetched, members that no field reads included. It is kept out of the other references' failures. */
  readonly #seen = new Secrets();

  #canFetch = false;

  constructor(resolvers: readonly Resolver[]) {
    this.#resolvers = byScheme(resolvers);
  }

  /** Whether a resolver takes this text. */
  has(text: string): boolean {
    return this.#resolvers.has(schemeOf(text) ?? '');
  }

  /** Whether a manager did not give what it was asked for. */
  get failed(): boolean {
    return [...this.#fetched.values()].some((fetched) => 'failure' in fetched);
  }

  /** The secret that a reference stands for, or why there is none. A wording follows "A (.env:3) ...". */
  entryFor(text: string): Entry | Wording {
    let reference: SecretReference;
    try {
      reference = parseReference(text);
    } catch (thrown) {
      return () => `is not a well-formed ${schemeOf(text)} reference: ${reasonOf(thrown)}`;
    }
    const origin = showReference(text);
    const which =
      (words: string): Wording =>
      (show) =>
        `refers to ${show.text(origin)}, which ${show.text(words)}`;
    const id = JSON.stringify([reference.scheme, reference.name, Object.entries(reference.params).sort()]);
    const fetched = this.#fetched.get(id);
    if (!fetched) {
      this.#wanted.set(id, reference);
      return which(
        this.#canFetch
          ? 'no field in use reads, so it was not fetched'
          : 'only an async load can fetch. Load with await loadConfigAsync()',
      );
    }
    if ('failure' in fetched) return which(`could not be fetched: ${this.#seen.scrub(fetched.failure)}`);
    const value = fetched.content.pick(reference.key);
    return typeof value === 'string' ? which(value) : { ...value, origin };
  }

  /** Fetches what the last pass asked for. `false` when there was nothing. */
  async fetchWanted({ signal, timeout = DEFAULT_TIMEOUT }: RunOptions): Promise<boolean> {
    this.#canFetch = true;
    const queue = [...this.#wanted].reverse();
    this.#wanted.clear();
    if (queue.length === 0) return false;
    // One signal for all, because Node warns of an eleventh listener on the caller's.
    const all = startDeadline(Infinity, signal);
    const workers = queue.slice(0, AT_ONCE).map(async () => {
      for (let next = queue.pop(); next && !signal?.aborted; next = queue.pop())
        this.#fetched.set(next[0], await this.#fetch(next[1], startDeadline(timeout, all.signal)));
    });
    await abortable(Promise.all(workers), signal);
    all.stop();
    return true;
  }

  /** The error itself is dropped: an SDK's holds the request, with its credentials. */
  async #fetch({ scheme, name, params }: SecretReference, deadline: Deadline): Promise<Fetched> {
    try {
      const answer = this.#resolvers.get(scheme)?.resolve({ name, params, signal: deadline.signal });
      const given: unknown = await Promise.race([answer, deadline.passed]);
      if (typeof given !== 'string' && !ArrayBuffer.isView(given))
        return { failure: 'its resolver gave neither text nor bytes' };
      const content = new Content(given as string | Uint8Array);
      for (const text of content.texts()) this.#seen.add(text);
      return { content };
    } catch (thrown) {
      return { failure: reasonOf(thrown) };
    } finally {
      deadline.stop();
    }
  }
}

/** A reference as an origin. It cannot choose credentials, but people try. */
export function showReference(text: string): string {
  const hide = (pair: string, name: string): string =>
    /token|secret|pass|auth|sig|.key/i.test(name) ? `${name}=${MASK}` : pair;
  return maskUrlPasswords(text.trim()).replace(/(?<=[?&])(\w+)=[^&]*/g, hide);
}

function byScheme(resolvers: readonly Resolver[]): Map<string, Resolver> {
  const all = new Map<string, Resolver>();
  for (const resolver of Array.isArray(resolvers) ? (resolvers as unknown[]) : [undefined]) {
    const { scheme, resolve } = Object(resolver) as Record<string, unknown>;
    const lower = typeof scheme === 'string' ? scheme.toLowerCase() : '';
    if (schemeOf(`${lower}://`) !== lower || typeof resolve !== 'function') {
      throw new ConfigDefinitionError(
        'The resolvers option',
        'is not a list of resolvers',
        "each is an object with a scheme, such as 'acme', and a resolve() method.",
      );
    }
    if (all.has(lower)) {
      throw new ConfigDefinitionError(
        'The resolvers option',
        `has two resolvers for ${lower}://`,
        "give one another scheme, as in { ...resolver, scheme: 'other' }.",
      );
    }
    all.set(lower, resolver as Resolver);
  }
  return all;
}
