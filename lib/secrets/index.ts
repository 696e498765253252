export { awsParameterStore } from './aws-parameter-store';
export { awsSecretsManager } from './aws-secrets-manager';
export { azureKeyVault } from './azure-key-vault';
export { gcpSecretManager } from './gcp-secret-manager';
export { secretSource } from './secret-source';
export { vault } from './vault';
