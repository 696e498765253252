import { parseJson } from '../formats/json';
import type { Tree } from '../formats/tree';
import { retryDelay } from '../waits/timers';
import { callFailure } from './call-failure';
import { patiently, pause, RateLimitError } from './rate-limit';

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
const PASSING = [412, 500, 502, 504];
const RETRIES = 2;

/** Reads a path of the API, and tries again after a passing failure. A read through a proxy has no token. */
export async function vaultGet(
  server: VaultServer,
  path: string,
  token: string | undefined,
  signal: AbortSignal,
): Promise<VaultAnswer> {
  const url = apiUrl(server.address, path);
  const headers = headersFor(server, token);
  for (let failures = 0; ; failures++) {
    const answer = await patiently(signal, () => send(url, { headers, signal }));
    if (!PASSING.includes(answer.status) || failures === RETRIES) return answer;
    await pause(retryDelay(failures, 250, 500), signal);
  }
}

/** Posts to a path of the API, once. */
export function vaultPost(server: VaultServer, path: string, body: object, signal: AbortSignal): Promise<VaultAnswer> {
  const url = apiUrl(server.address, path);
  return send(url, { method: 'POST', body: JSON.stringify(body), headers: headersFor(server, undefined), signal });
}

export function toPath(steps: readonly string[]): string {
  return steps.map(encodeURIComponent).join('/');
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
  if (response.status === 429) throw new RateLimitError('Vault', response);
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

function headersFor({ namespace }: VaultServer, token: string | undefined): Record<string, string> {
  return {
    'x-vault-request': 'true',
    ...(namespace && { 'x-vault-namespace': headerValue('namespace', namespace) }),
    ...(token && { 'x-vault-token': headerValue('token', token) }),
  };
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
