import { textAt } from './member-at';
import { toPath, vaultFailure, type VaultAnswer } from './vault-request';
import type { Get } from './vault-session';

export interface Mount {
  /** How many steps of a path name it. */
  readonly depth: number;
  readonly versioned: boolean;
}

const DENIED = 'access is denied. The token is wrong or has expired, or has no policy for a mount of that name';
const DENIED_THROUGH_PROXY =
  'access is denied. The proxy adds no token (see its use_auto_auth_token), or its token has no policy for a mount of that name';

/**
 * Finds the mount of each path, with one look-up for each mount. It remembers them only while references are under way,
 * so that the next load sees a mount that has moved or been upgraded.
 */
export class VaultMounts {
  readonly #known = new Map<string, Mount>();
  /** By the first step of their path, since two paths that share it may turn out to share a mount. */
  readonly #lookUps = new Map<string | undefined, Promise<Mount>>();
  #underWay = 0;

  constructor(private readonly throughProxy: boolean) {}

  async withMount<T>(steps: readonly string[], get: Get, use: (mount: Mount) => Promise<T>): Promise<T> {
    this.#underWay++;
    try {
      return await use(await this.#find(steps, get));
    } finally {
      if (--this.#underWay === 0) this.#known.clear();
    }
  }

  async #find(steps: readonly string[], get: Get): Promise<Mount> {
    const path = toPath(steps);
    for (const [prefix, mount] of this.#known) if (path.startsWith(`${prefix}/`)) return mount;
    const [first] = steps;
    const earlier = this.#lookUps.get(first);
    if (earlier) {
      // Its failure may be about another mount, or its own deadline, so then this path asks for itself.
      return earlier.then(
        () => this.#find(steps, get),
        () => this.#lookUp(steps, get),
      );
    }
    const lookUp = this.#lookUp(steps, get).finally(() => this.#lookUps.delete(first));
    this.#lookUps.set(first, lookUp);
    return lookUp;
  }

  /** This is the question that `vault kv get` asks too. Any permission inside a mount allows it. */
  async #lookUp(steps: readonly string[], get: Get): Promise<Mount> {
    const answer = await get(`sys/internal/ui/mounts/${toPath(steps)}`);
    if (answer.status === 403) throw new Error(this.throughProxy ? DENIED_THROUGH_PROXY : DENIED);
    const mount = mountOf(answer, steps);
    this.#known.set(toPath(steps.slice(0, mount.depth)), mount);
    return mount;
  }
}

function mountOf(answer: VaultAnswer, steps: readonly string[]): Mount {
  if (answer.status === 404) throw new Error('the mount was not found. Check the address and the namespace too');
  const type = textAt(answer.body, 'data', 'type');
  if (!type) throw vaultFailure(answer);
  // Other engines give leases, which nothing here renews, or the token itself.
  if (type !== 'kv' && type !== 'generic') throw new Error('its mount is not a KV engine');
  // The mount's path may start with namespaces that the reference leaves out.
  const mount = textAt(answer.body, 'data', 'path').split('/').filter(Boolean);
  while (mount.some((step, index) => step !== steps[index])) mount.shift();
  if (mount.length === 0) throw new Error('it does not start with its mount. Give a namespace to vault() instead');
  return { depth: mount.length, versioned: textAt(answer.body, 'data', 'options', 'version') === '2' };
}
