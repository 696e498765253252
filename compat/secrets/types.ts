// Compiled and never run: each vendor's client has the shape that its resolver asks for, and no other client has.
import type { SecretsManager, SecretsManagerClient } from '@aws-sdk/client-secrets-manager';
import type { SSM, SSMClient } from '@aws-sdk/client-ssm';
import type { SecretClient } from '@azure/keyvault-secrets';
import type { SecretManagerServiceClient } from '@google-cloud/secret-manager';
import type { Resolver } from 'envclass';
import { awsParameterStore, awsSecretsManager, azureKeyVault, gcpSecretManager } from 'envclass/secrets';

export function fit(sm: SecretsManager, ssm: SSM, google: SecretManagerServiceClient, azure: SecretClient): Resolver[] {
  return [awsSecretsManager(sm), awsParameterStore(ssm), gcpSecretManager(google), azureKeyVault(azure)];
}

export function misfit(
  sm: SecretsManagerClient,
  ssm: SSMClient,
  google: SecretManagerServiceClient,
  azure: SecretClient,
) {
  // @ts-expect-error The bare client has only send().
  awsSecretsManager(sm);
  // @ts-expect-error The bare client has only send().
  awsParameterStore(ssm);
  // @ts-expect-error It is another vendor's.
  gcpSecretManager(azure);
  // @ts-expect-error Google's client has a getSecret() too, which takes no name.
  azureKeyVault(google);
}
