import type { Resolver } from '../core/index';
import { timeLeft } from '../waits/timers';
import { callFailure } from './call-failure';
import { checkClient, checkParams } from './checks';
import { crc32c } from './crc32c';
import { patiently } from './rate-limit';

interface Payload {
  data?: Uint8Array | string | null;
  /** Decimal text, a number or a Long. */
  dataCrc32c?: { toString(): string } | null;
}

/** The client takes no signal, so its retries would keep the process alive long after the load has given up. */
const CALL_LIMIT = 20_000;

/**
 * Resolves `gcp-sm://project/secret`, with `version` (a number or an alias; the default is `latest`). It needs
 * `secretmanager.versions.access`. A secret that is UTF-8 is text, and any other is bytes.
 * A regional secret takes `location`, and a client whose `apiEndpoint` is that region's.
 *
 * @param client `SecretManagerServiceClient` of @google-cloud/secret-manager.
 * @example loadConfigAsync(AppConfig, { resolvers: [gcpSecretManager(new SecretManagerServiceClient())] })
 */
export function gcpSecretManager(client: {
  initialize?(): Promise<unknown>;
  accessSecretVersion(
    request: { name: string },
    options: { timeout: number },
  ): Promise<[{ payload?: Payload | null }, ...unknown[]]>;
}): Resolver {
  checkClient(client, 'accessSecretVersion', 'gcpSecretManager', 'new SecretManagerServiceClient()');
  return {
    scheme: 'gcp-sm',
    async resolve({ name, params, signal }) {
      checkParams(params, 'version', 'location');
      const { version = 'latest', location } = params;
      const [, project, secret] = /^([a-z\d][a-z\d.:-]*)\/([\w-]+)$/.exec(name) ?? [];
      if (!project) throw new Error('it is not of the form gcp-sm://project/secret');
      if (!/^[\w-]+$/.test(version)) throw new Error('its version is not a number or an alias');
      if (location && !/^[a-z][a-z\d-]*$/.test(location))
        throw new Error('its location is not a region, such as europe-west1');
      // Left to the call, a failure to find credentials is also an unhandled rejection, which ends the process.
      await client.initialize?.().catch(() => {
        throw new Error('the Google client found no usable credentials');
      });
      const parent = location ? `projects/${project}/locations/${location}` : `projects/${project}`;
      const request = { name: `${parent}/secrets/${secret}/versions/${version}` };
      const [{ payload }] = await patiently(signal, () =>
        client.accessSecretVersion(request, { timeout: callLimit(signal) }).catch((thrown: unknown) => {
          throw failure(thrown, location);
        }),
      );
      return contentOf(payload);
    },
  };
}

/** At least a millisecond, because the client takes 0 for no limit. */
function callLimit(signal: AbortSignal): number {
  return Math.max(Math.min(timeLeft(signal) ?? Infinity, CALL_LIMIT), 1);
}

function contentOf(payload: Payload | null | undefined): string | Uint8Array {
  const { data, dataCrc32c } = payload ?? {};
  if (data === undefined || data === null) throw new Error('the answer of Secret Manager holds no value');
  const bytes = typeof data === 'string' ? Buffer.from(data, 'base64') : data;
  if (dataCrc32c !== undefined && dataCrc32c !== null && dataCrc32c.toString() !== String(crc32c(bytes))) {
    throw new Error('the secret was damaged on its way: its checksum does not match');
  }
  try {
    return new TextDecoder('utf-8', { fatal: true, ignoreBOM: true }).decode(bytes);
  } catch {
    return bytes;
  }
}

/** A client gives gRPC's status, or with `fallback: true` that of HTTP. */
const GRPC_BY_HTTP: Readonly<Record<number, number>> = { 400: 3, 401: 16, 403: 7, 404: 5, 429: 8, 503: 14, 504: 4 };
const INVALID_ARGUMENT = 3;
const NOT_FOUND = 5;
const RESOURCE_EXHAUSTED = 8;

/** By gRPC status. */
const CAUSES: Readonly<Record<number, string>> = {
  [INVALID_ARGUMENT]: 'Secret Manager does not accept that name or version',
  4: 'the request to Secret Manager timed out',
  [NOT_FOUND]: 'the secret or its version was not found',
  7: 'access is denied. It needs secretmanager.versions.access, in a project that exists and has the API enabled',
  14: 'Secret Manager could not be reached',
  16: 'Google refused the credentials',
};

function failure(thrown: unknown, location: string | undefined): Error {
  const { code, message } = Object(thrown) as Record<string, unknown>;
  if (typeof code !== 'number') return callFailure('Secret Manager', thrown);
  const state = /\bin (DISABLED|DESTROYED) state/.exec(String(message))?.[1];
  if (state) return new Error(`that version is ${state.toLowerCase()}. Name an enabled one with ?version=, or add one`);
  // When its retries run out, the client reports a timeout, and names the last status only in its message.
  const retried = /retrying error Error: (8|14) /.exec(String(message))?.[1];
  const status = retried ? Number(retried) : (GRPC_BY_HTTP[code] ?? code);
  if (status === RESOURCE_EXHAUSTED) return callFailure('Secret Manager', thrown, 429);
  const cause = CAUSES[status] ?? `the request to Secret Manager failed (status ${code})`;
  if (!location || (status !== INVALID_ARGUMENT && status !== NOT_FOUND)) return new Error(cause);
  return new Error(`${cause}. Check that the client's apiEndpoint is secretmanager.${location}.rep.googleapis.com`);
}
