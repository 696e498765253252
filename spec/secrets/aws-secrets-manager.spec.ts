import { ConfigDefinitionError } from 'envclass';
import { awsSecretsManager } from 'envclass/secrets';
import { causeOf, failing, resolve } from './calls';

const ARN = 'arn:aws:secretsmanager:eu-west-1:123456789012:secret:prod/db-AbCdEf';

test.each([
  ['prod/db', {}, { SecretId: 'prod/db' }],
  [ARN, { version: 'v-1' }, { SecretId: ARN, VersionId: 'v-1' }],
  ['prod/db', { stage: 'AWSPREVIOUS' }, { SecretId: 'prod/db', VersionStage: 'AWSPREVIOUS' }],
])('reads %s with %j in one call, which the signal can end', async (name, params, input) => {
  const getSecretValue = jest.fn().mockResolvedValue({ SecretString: 'hunter22' });
  const { signal } = new AbortController();

  expect(await resolve(awsSecretsManager({ getSecretValue }), name, params, signal)).toBe('hunter22');
  expect(getSecretValue.mock.calls).toStrictEqual([[input, { abortSignal: signal }]]);
});

test('gives a binary secret as bytes, and refuses an answer with no value', async () => {
  const answering = (answer: object) => awsSecretsManager({ getSecretValue: () => Promise.resolve(answer) });

  expect(await resolve(answering({ SecretBinary: Uint8Array.of(0, 255) }), 'key')).toEqual(Uint8Array.of(0, 255));
  expect(await causeOf(resolve(answering({}), 'key'))).toBe('the answer of Secrets Manager holds no value');
});

test('a misspelt parameter is refused, and does not give the current version', async () => {
  const resolver = awsSecretsManager({ getSecretValue: () => Promise.resolve({ SecretString: 'current' }) });

  expect(await causeOf(resolve(resolver, 'db', { verison: '1' }))).toBe(
    'it has an unknown parameter. Use version, stage or key',
  );
});

test('the bare client is refused when the resolver is made', () => {
  // @ts-expect-error It has no getSecretValue().
  expect(() => awsSecretsManager({ send: jest.fn() })).toThrow(
    new ConfigDefinitionError(
      'The client of awsSecretsManager()',
      'has no getSecretValue() method',
      'pass new SecretsManager(), not new SecretsManagerClient().',
    ),
  );
});

test.each([
  [{ name: 'ResourceNotFoundException' }, "the secret or its version was not found in the client's account and region"],
  [
    { name: 'AccessDeniedException' },
    'access is denied. It needs secretsmanager:GetSecretValue, and kms:Decrypt if the key is your own',
  ],
  [
    { name: 'DecryptionFailure' },
    'it could not be decrypted. Check that its KMS key is enabled, and allows kms:Decrypt',
  ],
  [
    {
      name: 'InvalidRequestException',
      message: "You can't perform this operation because it was marked for deletion.",
    },
    'the secret is marked for deletion',
  ],
  [
    { name: 'InvalidRequestException', $metadata: { httpStatusCode: 400 } },
    'the request to Secrets Manager failed (HTTP 400, InvalidRequestException)',
  ],
  [{ name: 'InvalidParameterException' }, 'Secrets Manager does not accept that name or version'],
  [{ name: 'CredentialsProviderError' }, 'the AWS client found no credentials'],
  [{ name: 'ExpiredTokenException' }, 'the AWS credentials have expired'],
  [{ name: 'UnrecognizedClientException' }, "AWS refused the credentials. Check them, and this machine's clock"],
  [{ name: 'InvalidSignatureException' }, "AWS refused the credentials. Check them, and this machine's clock"],
  [{ message: 'Region is missing' }, 'the AWS client has no region. Set AWS_REGION'],
  [{ name: 'AbortError' }, 'the request to Secrets Manager was abandoned'],
  [{ name: 'TimeoutError' }, 'the request to Secrets Manager timed out'],
  [{ name: 'TimeoutError', code: 'ECONNRESET' }, 'Secrets Manager could not be reached (ECONNRESET)'],
  [{ code: 'CERT_HAS_EXPIRED' }, 'the certificate of Secrets Manager is not trusted (CERT_HAS_EXPIRED)'],
  [{ name: 'SyntaxError', $metadata: { httpStatusCode: 200 } }, 'the answer of Secrets Manager could not be read'],
  [{ name: 'near hunter22', code: 'hunter22' }, 'the request to Secrets Manager failed'],
])('the error %j is put in plain words', async (error, cause) => {
  expect(await causeOf(resolve(awsSecretsManager({ getSecretValue: failing(error) }), 'db'))).toBe(cause);
});
