import type { Resolver } from '../core/index';
import { treeToJson } from '../formats/tree';
import { checkParams } from './checks';
import { memberAt, textAt } from './member-at';
import { vaultFailure, type VaultAnswer } from './vault-request';
import { vaultSession, type Get, type VaultOptions } from './vault-session';

interface Mount {
  /** How many steps of a path name it. */
  readonly depth: number;
  readonly versioned: boolean;
}

/**
 * Resolves `vault://mount/path?key=NAME`, with `version`, from a KV engine of Vault or OpenBao. The path is the one
 * that `vault kv get` takes. Options are checked at the first reference, so a laptop may leave them unset.
 *
 * @example vault({ address: process.env.VAULT_ADDR, auth: { method: 'kubernetes', role: 'shop' } })
 */
export function vault(options: VaultOptions): Resolver {
  const session = vaultSession(options);
  // Kept only while references are under way, so that the next load sees a mount that has moved or been upgraded.
  const mounts = new Map<string, Mount>();
  let underWay = 0;

  async function mountFor(steps: readonly string[], get: Get): Promise<Mount> {
    const path = toPath(steps);
    for (const [prefix, known] of mounts) if (path.startsWith(`${prefix}/`)) return known;
    const mount = mountOf(await get(`sys/internal/ui/mounts/${path}`), steps);
    mounts.set(toPath(steps.slice(0, mount.depth)), mount);
    return mount;
  }

  return {
    scheme: 'vault',
    async resolve({ name, params, signal }) {
      checkParams(params, 'version');
      const { version } = params;
      if (version && !/^[1-9]\d*$/.test(version)) throw new Error('its version is not a number from 1 up');
      const steps = name.split('/').map(decodeStep);
      const get = session(signal);
      underWay++;
      try {
        return await readSecret(await mountFor(steps, get), steps, version, get);
      } finally {
        if (--underWay === 0) mounts.clear();
      }
    },
  };
}

async function readSecret(
  mount: Mount,
  steps: readonly string[],
  version: string | undefined,
  get: Get,
): Promise<string> {
  const inside = steps.slice(mount.depth);
  if (inside.length === 0) throw new Error('it names a mount, and no secret in it');
  if (version && !mount.versioned) throw new Error('its mount is KV 1, which keeps no versions');
  const path = toPath(mount.versioned ? [...steps.slice(0, mount.depth), 'data', ...inside] : steps);

  const answer = await get(version ? `${path}?version=${version}` : path);
  if (answer.status === 403) throw new Error(`access is denied. The token needs read on ${path}`);
  if (answer.status === 404) throw new Error(absence(answer, mount.versioned && inside[0] === 'data'));
  const secret = memberAt(answer.body, ...(mount.versioned ? ['data', 'data'] : ['data']));
  if (answer.status !== 200 || secret?.kind !== 'map') throw vaultFailure(answer);
  return treeToJson(secret);
}

/** Refuses all that a URL parser, a proxy or Vault could take for a way out of the path. */
function decodeStep(written: string): string {
  let step = '';
  try {
    step = decodeURIComponent(written);
  } catch {
    // Refused below.
  }
  if (!/^\.{0,2}$|[/\\?%\p{Cc}\p{Cs}]/u.test(step)) return step;
  throw new Error('a part of its path is empty, is . or .., or holds a slash, ?, % or a control character');
}

function toPath(steps: readonly string[]): string {
  return steps.map(encodeURIComponent).join('/');
}

/** From the question that `vault kv get` asks too. Any permission inside a mount allows it. */
function mountOf(answer: VaultAnswer, steps: readonly string[]): Mount {
  if (answer.status === 403) {
    throw new Error('access is denied. The token is wrong or has expired, or has no policy for a mount of that name');
  }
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

function absence({ body }: VaultAnswer, hasDataStep: boolean): string {
  if (textAt(body, 'data', 'metadata', 'destroyed') === 'true') return 'that version is destroyed';
  if (textAt(body, 'data', 'metadata', 'deletion_time')) return 'that version is deleted';
  if (hasDataStep) return 'the secret was not found. Leave out the data/ after the mount';
  return 'the secret or its version was not found, or the token may not see it';
}
