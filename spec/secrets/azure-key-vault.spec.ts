import { azureKeyVault } from 'envclass/secrets';
import { causeOf, failing, resolve } from './calls';

const VERSION = '4387e9f3d6e14c459867679a90fd0f79';
const [PAST, FUTURE] = [new Date('2020-01-01'), new Date('2999-01-01')];

function answering(value: string | undefined, properties = {}) {
  const getSecret = jest.fn().mockResolvedValue({ value, properties });
  return { getSecret, resolver: azureKeyVault({ getSecret }) };
}

test.each([{}, { version: VERSION }])('reads a secret within its dates, with %j', async (params) => {
  const { resolver, getSecret } = answering('hunter22', { notBefore: PAST, expiresOn: FUTURE });
  const { signal } = new AbortController();

  expect(await resolve(resolver, 'db-password', params, signal)).toBe('hunter22');
  expect(getSecret.mock.calls).toStrictEqual([['db-password', { ...params, abortSignal: signal }]]);
});

test.each([
  ['hunter22', { expiresOn: PAST }, 'the secret expired at 2020-01-01T00:00:00.000Z'],
  ['hunter22', { notBefore: FUTURE }, 'the secret is not valid before 2999-01-01T00:00:00.000Z'],
  [undefined, {}, 'the answer of Key Vault holds no value'],
])('refuses %s with %j', async (value, properties, cause) => {
  expect(await causeOf(resolve(answering(value, properties).resolver, 'db'))).toBe(cause);
});

test.each<readonly [string, object, string]>([
  ...['db_password', 'other.vault.azure.net/db', '..', 'a%2Fb'].map(
    (name) =>
      [name, {}, 'a name in Key Vault has only letters, digits and dashes, as in azure-kv://db-password'] as const,
  ),
  ['db', { version: 'versions' }, 'its version is not 32 hexadecimal digits'],
  ['db', { vault: 'other' }, 'it has an unknown parameter. Use version or key'],
])('%s with %j is refused with no call', async (name, params, cause) => {
  const { resolver, getSecret } = answering('hunter22');

  expect(await causeOf(resolve(resolver, name, params))).toBe(cause);
  expect(getSecret).not.toHaveBeenCalled();
});

const forbidden = (code: string) => ({ statusCode: 403, details: { error: { innerError: { code } } } });

test.each([
  [{ statusCode: 404 }, 'the secret or its version was not found'],
  [forbidden('SecretDisabled'), 'the secret is disabled'],
  [forbidden('ForbiddenByFirewall'), "access is denied by the vault's network rules"],
  [forbidden('ForbiddenByRbac'), 'access is denied. It needs the role Key Vault Secrets User, or Get on secrets'],
  [{ statusCode: 401 }, 'Key Vault refused the credentials'],
  [{ name: 'AggregateAuthenticationError' }, 'the Azure client found no usable credentials'],
  [{ name: 'RestError', statusCode: 500 }, 'the request to Key Vault failed (HTTP 500, RestError)'],
])('the error %j is put in plain words', async (error, cause) => {
  expect(await causeOf(resolve(azureKeyVault({ getSecret: failing(error) }), 'db'))).toBe(cause);
});
