const assert = require('node:assert/strict');
const { after, before, test } = require('node:test');
const { SecretClient } = require('@azure/keyvault-secrets');
const { azureKeyVault } = require('envclass/secrets');
const { startAzure } = require('./stand-ins/azure');
const { loadSecrets, refuses, resolve } = require('./support');

const VERSION = '4387e9f3d6e14c459867679a90fd0f79';
const seconds = (date) => Date.parse(date) / 1000;
const forbidden = (code) => ({ status: 403, error: { code: 'Forbidden', message: 'Refused.', innererror: { code } } });
const SECRETS = {
  'db-password/': { value: 'pä55word', attributes: { nbf: seconds('2020-01-01'), exp: seconds('2999-01-01') } },
  [`db-password/${VERSION}`]: { value: '{"password":"first-one"}' },
  'expired/': { value: 'hunter22', attributes: { exp: seconds('2020-01-01') } },
  'early/': { value: 'hunter22', attributes: { nbf: seconds('2999-01-01') } },
  'disabled/': forbidden('SecretDisabled'),
  'denied/': forbidden('ForbiddenByRbac'),
  'walled/': forbidden('ForbiddenByFirewall'),
  'busy/': {
    status: 429,
    error: { code: 'Throttled', message: 'Too many requests.' },
    headers: { 'retry-after': '60' },
  },
  'cut/': { status: 200, body: '{"value":"hunter22' },
};

let azure;
before(async () => (azure = await startAzure(SECRETS)));
after(() => azure.close());

function resolverWith({ token = azure.token, ca = azure.ca } = {}) {
  const credential = { getToken: async () => ({ token, expiresOnTimestamp: Date.now() + 3_600_000 }) };
  const options = { tlsOptions: { ca }, disableChallengeResourceVerification: true, retryOptions: { maxRetries: 0 } };
  return azureKeyVault(new SecretClient(azure.address, credential, options));
}

test('loads the current version and an older one, side by side through the first challenge', async () => {
  const env = { CURRENT: 'azure-kv://db-password', OLDER: `azure-kv://db-password?version=${VERSION}&key=password` };
  assert.deepEqual(await loadSecrets(env, { resolvers: [resolverWith()] }), {
    CURRENT: 'pä55word',
    OLDER: 'first-one',
  });
});

for (const [name, message] of Object.entries({
  nothing: 'the secret or its version was not found',
  expired: 'the secret expired at 2020-01-01T00:00:00.000Z',
  early: 'the secret is not valid before 2999-01-01T00:00:00.000Z',
  disabled: 'the secret is disabled',
  denied: 'access is denied. It needs the role Key Vault Secrets User, or Get on secrets',
  walled: "access is denied by the vault's network rules",
  busy: 'Key Vault is limiting the rate of requests, and asks for a wait of 60 s, which would pass the timeout',
  cut: 'the answer of Key Vault could not be read',
})) {
  test(message, () => refuses(resolve(resolverWith(), name), message));
}

test('a wrong token', () =>
  refuses(resolve(resolverWith({ token: 'wrong' }), 'db-password'), 'Key Vault refused the credentials'));

test('a certificate that is not trusted', () =>
  refuses(
    resolve(resolverWith({ ca: [] }), 'db-password'),
    'the certificate of Key Vault is not trusted (DEPTH_ZERO_SELF_SIGNED_CERT)',
  ));

test('the client obeys the signal', () => {
  const controller = new AbortController();
  const resolving = resolve(resolverWith(), 'db-password', {}, controller.signal);
  controller.abort();
  return refuses(resolving, 'the request to Key Vault was abandoned');
});
