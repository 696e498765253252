import type { Resolver } from '../core/index';
import { treeToJson } from '../formats/tree';
import { checkParams } from './checks';
import { memberAt, textAt } from './member-at';
import { VaultMounts, type Mount } from './vault-mounts';
import { toPath, vaultFailure, type VaultAnswer } from './vault-request';
import { vaultSession, type Get, type VaultOptions } from './vault-session';

/**
 * Resolves `vault://mount/path?key=NAME`, with `version`, from a KV engine of Vault or OpenBao. The path is the one
 * that `vault kv get` takes. Options are checked at the first reference, so a laptop may leave them unset.
 *
 * @example vault({ address: process.env.VAULT_ADDR, auth: { method: 'kubernetes', role: 'shop' } })
 */
export function vault(options: VaultOptions): Resolver {
  const session = vaultSession(options);
  const mounts = new VaultMounts(!options.token && options.auth?.method === 'proxy');

  return {
    scheme: 'vault',
    async resolve({ name, params, signal }) {
      checkParams(params, 'version');
      const { version } = params;
      if (version && !/^[1-9]\d*$/.test(version)) throw new Error('its version is not a number from 1 up');
      const steps = name.split('/').map(decodeStep);
      const get = session(signal);
      return mounts.withMount(steps, get, (mount) => readSecret(mount, steps, version, get));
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

function absence({ body }: VaultAnswer, hasDataStep: boolean): string {
  if (textAt(body, 'data', 'metadata', 'destroyed') === 'true') return 'that version is destroyed';
  if (textAt(body, 'data', 'metadata', 'deletion_time')) return 'that version is deleted';
  if (hasDataStep) return 'the secret was not found. Leave out the data/ after the mount';
  return 'the secret or its version was not found, or the token may not see it';
}
