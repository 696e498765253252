import { callFailure } from './call-failure';

/** Words an error of either AWS client. It goes by name, since each copy of the SDK has its own classes. */
export function awsFailure(service: string, action: string, thrown: unknown): Error {
  const { name, message, $metadata } = Object(thrown) as Partial<Error> & { $metadata?: { httpStatusCode?: number } };
  switch (name) {
    case 'ResourceNotFoundException':
      return new Error("the secret or its version was not found in the client's account and region");
    case 'ParameterNotFound':
      return new Error("the parameter was not found in the client's account and region");
    case 'ParameterVersionNotFound':
      return new Error('that version of the parameter was not found');
    case 'AccessDeniedException':
      return new Error(`access is denied. It needs ${action}, and kms:Decrypt if the key is your own`);
    case 'DecryptionFailure':
    case 'InvalidKeyId':
      return new Error('it could not be decrypted. Check that its KMS key is enabled, and allows kms:Decrypt');
    case 'InvalidParameterException':
    case 'ValidationException':
      return new Error(`${service} does not accept that name or version`);
    case 'CredentialsProviderError':
      return new Error('the AWS client found no credentials');
    case 'ExpiredTokenException':
      return new Error('the AWS credentials have expired');
    case 'UnrecognizedClientException':
    case 'InvalidSignatureException':
      return new Error("AWS refused the credentials. Check them, and this machine's clock");
    case 'ThrottlingException':
    case 'TooManyRequestsException':
    case 'RequestLimitExceeded':
      return callFailure(service, thrown, 429);
  }
  if (message === 'Region is missing') return new Error('the AWS client has no region. Set AWS_REGION');
  if (name === 'InvalidRequestException' && /marked (?:for )?delet/.test(String(message))) {
    return new Error('the secret is marked for deletion');
  }
  return callFailure(service, thrown, $metadata?.httpStatusCode);
}
