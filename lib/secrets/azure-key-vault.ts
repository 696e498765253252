import type { Resolver } from '../core/index';
import { callFailure } from './call-failure';
import { checkClient, checkParams } from './checks';
import { patiently } from './rate-limit';

/**
 * Resolves `azure-kv://name`, with `version`. It needs the permission to get secrets. A secret that has expired or is
 * not valid yet is refused, although Key Vault hands it out.
 *
 * @param client `SecretClient` of @azure/keyvault-secrets.
 * @example loadConfigAsync(AppConfig, { resolvers: [azureKeyVault(new SecretClient(url, credential))] })
 */
export function azureKeyVault(client: {
  getSecret(
    name: string,
    options: { version?: string; abortSignal: AbortSignal },
  ): Promise<{ value?: string; properties: { expiresOn?: Date; notBefore?: Date } }>;
}): Resolver {
  checkClient(client, 'getSecret', 'azureKeyVault', 'new SecretClient(url, credential)');
  return {
    scheme: 'azure-kv',
    async resolve({ name, params, signal }) {
      checkParams(params, 'version');
      const { version } = params;
      if (!/^[a-z\d-]{1,127}$/i.test(name)) {
        throw new Error('a name in Key Vault has only letters, digits and dashes, as in azure-kv://db-password');
      }
      if (version && !/^[a-f\d]{32}$/i.test(version)) throw new Error('its version is not 32 hexadecimal digits');
      const { value, properties } = await patiently(signal, () =>
        client.getSecret(name, { ...(version && { version }), abortSignal: signal }).catch((thrown: unknown) => {
          throw failure(thrown);
        }),
      );
      const { expiresOn, notBefore } = properties;
      if (expiresOn && +expiresOn <= Date.now()) throw new Error(`the secret expired at ${expiresOn.toISOString()}`);
      if (notBefore && +notBefore > Date.now()) {
        throw new Error(`the secret is not valid before ${notBefore.toISOString()}`);
      }
      if (value === undefined) throw new Error('the answer of Key Vault holds no value');
      return value;
    },
  };
}

function failure(thrown: unknown): Error {
  const { name, statusCode, details } = Object(thrown) as Partial<Error> & {
    statusCode?: number;
    details?: { error?: { innerError?: { code?: string } } };
  };
  const reason = details?.error?.innerError?.code ?? '';
  if (reason === 'SecretDisabled') return new Error('the secret is disabled');
  if (/^ForbiddenBy(?:Firewall|Connection)$/.test(reason)) {
    return new Error("access is denied by the vault's network rules");
  }
  if (statusCode === 403)
    return new Error('access is denied. It needs the role Key Vault Secrets User, or Get on secrets');
  if (statusCode === 404) return new Error('the secret or its version was not found');
  if (statusCode === 401) return new Error('Key Vault refused the credentials');
  if (/Authentication|CredentialUnavailable/.test(String(name))) {
    return new Error('the Azure client found no usable credentials');
  }
  return callFailure('Key Vault', thrown, statusCode);
}
