import type { Resolver } from '../core/index';
import { callFailure } from './call-failure';
import { checkClient, checkParams } from './checks';
import { crc32c } from './crc32c';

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
    async resolve({ name, params }) {
      checkParams(params, 'version');
      const { version = 'latest' } = params;
      const [, project, secret] = /^([a-z\d][a-z\d.:-]*)\/([\w-]+)$/.exec(name) ?? [];
      if (!project) throw new Error('it is not of the form gcp-sm://project/secret');
      if (!/^[\w-]+$/.test(version)) throw new Error('its version is not a number or an alias');
      // Left to the call, a failure to find credentials is also an unhandled rejection, which ends the process.
      await client.initialize?.().catch(() => {
        throw new Error('the Google client found no usable credentials');
      });
      const request = { name: `projects/${project}/secrets/${secret}/versions/${version}` };
      const [{ payload }] = await client
        .accessSecretVersion(request, { timeout: CALL_LIMIT })
        .catch((thrown: unknown) => {
          throw failure(thrown);
        });
      return contentOf(payload);
    },
  };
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

/** By gRPC status. */
const CAUSES: Readonly<Record<number, string>> = {
  3: 'Secret Manager does not accept that name or version',
  4: 'the request to Secret Manager timed out',
  5: 'the secret or its version was not found',
  7: 'access is denied. It needs secretmanager.versions.access, in a project that exists and has the API enabled',
  8: 'Secret Manager is limiting the rate of requests',
  14: 'Secret Manager could not be reached',
  16: 'Google refused the credentials',
};

function failure(thrown: unknown): Error {
  const { code, message } = Object(thrown) as Record<string, unknown>;
  if (typeof code !== 'number') return callFailure('Secret Manager', thrown);
  const state = /\bin (DISABLED|DESTROYED) state/.exec(String(message))?.[1];
  if (state) return new Error(`that version is ${state.toLowerCase()}. Name an enabled one with ?version=, or add one`);
  // When its retries run out, the client reports a timeout, and names the last status only in its message.
  const retried = /retrying error Error: (8|14) /.exec(String(message))?.[1];
  return new Error(CAUSES[Number(retried ?? code)] ?? `the request to Secret Manager failed (status ${code})`);
}
