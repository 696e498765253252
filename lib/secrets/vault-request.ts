import { parseJson } from '../formats/json';
import type { Tree } from '../formats/tree';
import { callFailure } from './call-failure';

export interface VaultServer {
  /** The server's URL, such as `https://vault.example.com:8200`. It may be unset where no reference is used. */
  readonly address: string | undefined;
  readonly namespace?: string | undefined;
}

export interface VaultAnswer {
  readonly status: number;
  /** Missing when it is not JSON. */
  readonly body: Tree | undefined;
}

const REDIRECTS = [301, 302, 307, 308];
const MAX_REDIRECTS = 3;
/** 412 is a replica that has not yet heard of a new token. */
const PASSING = [412, 429, 500, 502, 504];
const RETRY_DELAYS = [100, 400];

/** Reads a path of the API with a token, or posts a login to it. */
export async function vaultRequest(
  { address, namespace }: VaultServer,
  path: string,
  request: { readonly token: string } | { readonly login: object },
  signal: AbortSignal,
): Promise<VaultAnswer> {
  const url = apiUrl(address, path);
  const headers = {
    'x-vault-request': 'true',
    ...(namespace && { 'x-vault-namespace': headerValue('namespace', namespace) }),
    ...('token' in request && { 'x-vault-token': headerValue('token', request.token) }),
  };
  // A login is not repeated, since it may use up its secret id.
  if ('login' in request) return send(url, { method: 'POST', body: JSON.stringify(request.login), headers, signal });
  for (const delay of RETRY_DELAYS) {
    const answer = await send(url, { headers, signal });
    if (!PASSING.includes(answer.status)) return answer;
    await new Promise((wake) => setTimeout(wake, delay));
  }
  return send(url, { headers, signal });
}

/** Words a status that means the same on every path. Vault's own messages can quote the request, so none is shown. */
export function vaultFailure({ status }: VaultAnswer): Error {
  if (status === 503) return new Error('Vault is sealed, or down for maintenance');
  return callFailure('Vault', undefined, status);
}

async function send(url: URL, init: RequestInit, redirects = 0): Promise<VaultAnswer> {
  const failed = (thrown: unknown): never => {
    throw callFailure(`Vault at ${url.origin}`, thrown);
  };
  // Left to itself, fetch takes the token's header and a login's body along to any origin.
  const response = await fetch(url, { ...init, redirect: 'manual' }).catch(failed);
  const text = await response.text().catch(failed);
  const location = response.headers.get('location');
  if (!REDIRECTS.includes(response.status) || location === null) return { status: response.status, body: parsed(text) };
  const next = URL.canParse(location, url.href) ? new URL(location, url) : undefined;
  if (next?.origin !== url.origin) {
    throw new Error(
      'Vault redirects to another origin, where no credentials are sent. Give the address of the active node or its load balancer',
    );
  }
  if (redirects === MAX_REDIRECTS) throw new Error('Vault redirects too many times');
  return send(next, init, redirects + 1);
}

function apiUrl(address: string | undefined, path: string): URL {
  if (!address) throw new Error('vault() was given no address');
  const base = URL.canParse(address) ? new URL(address) : undefined;
  if (!base || !/^https?:$/.test(base.protocol) || base.href !== base.origin + base.pathname) {
    throw new Error('the address given to vault() is not of the form https://host:8200');
  }
  return new URL(`${base.href.replace(/\/+$/, '')}/v1/${path}`);
}

function headerValue(what: string, value: string): string {
  if (/^[!-~]+$/.test(value.trim())) return value.trim();
  throw new Error(`the Vault ${what} is blank, or holds a character that no ${what} has`);
}

function parsed(text: string): Tree | undefined {
  try {
    return parseJson(text);
  } catch {
    return undefined;
  }
}
