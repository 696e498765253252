import type { Resolver } from '../core/index';
import { awsFailure } from './aws-failure';
import { checkClient, checkParams } from './checks';
import { patiently } from './rate-limit';

/**
 * Resolves `aws-sm://NAME-OR-ARN`, with `version` (a version's id) or `stage`. It needs `secretsmanager:GetSecretValue`.
 *
 * @param client `SecretsManager` of @aws-sdk/client-secrets-manager. The bare `SecretsManagerClient` will not do.
 * @example loadConfigAsync(AppConfig, { resolvers: [awsSecretsManager(new SecretsManager())] })
 */
export function awsSecretsManager(client: {
  getSecretValue(
    input: { SecretId: string; VersionId?: string; VersionStage?: string },
    options: { abortSignal: AbortSignal },
  ): Promise<{ SecretString?: string | undefined; SecretBinary?: Uint8Array | undefined }>;
}): Resolver {
  checkClient(client, 'getSecretValue', 'awsSecretsManager', 'new SecretsManager(), not new SecretsManagerClient()');
  return {
    scheme: 'aws-sm',
    async resolve({ name, params, signal }) {
      checkParams(params, 'version', 'stage');
      const { version, stage } = params;
      const input = { SecretId: name, ...(version && { VersionId: version }), ...(stage && { VersionStage: stage }) };
      const answer = await patiently(signal, () =>
        client.getSecretValue(input, { abortSignal: signal }).catch((thrown: unknown) => {
          throw awsFailure('Secrets Manager', 'secretsmanager:GetSecretValue', thrown);
        }),
      );
      const secret = answer.SecretString ?? answer.SecretBinary;
      if (secret === undefined) throw new Error('the answer of Secrets Manager holds no value');
      return secret;
    },
  };
}
