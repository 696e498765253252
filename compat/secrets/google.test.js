const assert = require('node:assert/strict');
const { join } = require('node:path');
const { after, before, test } = require('node:test');
const { SecretManagerServiceClient } = require('@google-cloud/secret-manager');
const { credentials, status } = require('@grpc/grpc-js');
const { gcpSecretManager } = require('envclass/secrets');
const { OAuth2Client } = require('google-auth-library');
const { startGoogle } = require('./stand-ins/google');
const { loadSecrets, refuses, resolve } = require('./support');

const named = (secret, version = 'latest') => `projects/shop/secrets/${secret}/versions/${version}`;
const inState = (state) => ({
  code: status.FAILED_PRECONDITION,
  details: `Secret Version [projects/1/secrets/db/versions/2] is in ${state} state.`,
});
// The checksums are CRC32C's check value, and RFC 3720's for 32 bytes of 0xFF.
const VERSIONS = {
  [named('db')]: { data: Buffer.from('123456789'), dataCrc32c: 0xe3069283 },
  [named('db', 1)]: { data: Buffer.from('{"password":"pä55word"}') },
  'projects/shop/locations/us-east1/secrets/db/versions/latest': { data: Buffer.from('regional-one') },
  [named('key')]: { data: Buffer.alloc(32, 0xff), dataCrc32c: 0x62a8ab43 },
  [named('damaged')]: { data: Buffer.from('123456780'), dataCrc32c: 0xe3069283 },
  [named('disabled')]: inState('DISABLED'),
  [named('destroyed')]: inState('DESTROYED'),
  [named('denied')]: { code: status.PERMISSION_DENIED, details: "Permission 'secretmanager.versions.access' denied" },
  [named('stranger')]: { code: status.UNAUTHENTICATED, details: 'Request had invalid authentication credentials.' },
  [named('busy')]: { code: status.RESOURCE_EXHAUSTED, details: 'Quota exceeded.' },
  [named('away')]: { code: status.UNAVAILABLE, details: 'The service is currently unavailable.' },
};

const clients = {};
let google;
before(async () => {
  google = await startGoogle(VERSIONS);
  const authClient = new OAuth2Client();
  authClient.setCredentials({ access_token: 'dummy' });
  const common = { apiEndpoint: '127.0.0.1', projectId: 'shop', authClient };
  clients.gRPC = new SecretManagerServiceClient({
    ...common,
    port: google.port,
    sslCreds: credentials.createInsecure(),
  });
  clients.HTTP = new SecretManagerServiceClient({ ...common, port: google.httpPort, protocol: 'http', fallback: true });
});
after(async () => {
  for (const client of Object.values(clients)) await client.close();
  await google.close();
});

for (const transport of ['gRPC', 'HTTP']) {
  const resolver = () => gcpSecretManager(clients[transport]);

  test(`${transport}: loads text, a key of a version, a regional secret, and bytes as base64`, async () => {
    const env = {
      TEXT: 'gcp-sm://shop/db',
      MEMBER: 'gcp-sm://shop/db?version=1&key=password',
      REGIONAL: 'gcp-sm://shop/db?location=us-east1',
      KEY: 'gcp-sm://shop/key',
    };
    assert.deepEqual(await loadSecrets(env, { resolvers: [resolver()] }), {
      TEXT: '123456789',
      MEMBER: 'pä55word',
      REGIONAL: 'regional-one',
      KEY: Buffer.alloc(32, 0xff).toString('base64'),
    });
  });

  for (const [secret, message] of Object.entries({
    nothing: 'the secret or its version was not found',
    damaged: 'the secret was damaged on its way: its checksum does not match',
    disabled: 'that version is disabled. Name an enabled one with ?version=, or add one',
    destroyed: 'that version is destroyed. Name an enabled one with ?version=, or add one',
    denied:
      'access is denied. It needs secretmanager.versions.access, in a project that exists and has the API enabled',
    stranger: 'Google refused the credentials',
  })) {
    test(`${transport}: ${message}`, () => refuses(resolve(resolver(), `shop/${secret}`), message));
  }

  test(`${transport}: a quota is waited out`, async () => {
    const name = named(`busy-over-${transport}`);
    const asked = () => google.requests.filter((request) => request === name).length;
    const get = () => (asked() < 3 ? VERSIONS[named('busy')] : VERSIONS[named('db')]);
    Object.defineProperty(VERSIONS, name, { get });

    assert.equal(await resolve(resolver(), `shop/busy-over-${transport}`), '123456789');
  });
}

test("the client's retries end at the limit that it is given, and their cause is named", async () => {
  const hurried = { accessSecretVersion: (request) => clients.gRPC.accessSecretVersion(request, { timeout: 3000 }) };
  await refuses(resolve(gcpSecretManager(hurried), 'shop/away'), 'Secret Manager could not be reached');
});

test('a missing key file is a failure, and no unhandled rejection', async () => {
  const keyFilename = join(__dirname, 'no-such-key.json');
  const keyless = new SecretManagerServiceClient({ apiEndpoint: '127.0.0.1', port: google.port, keyFilename });
  await refuses(resolve(gcpSecretManager(keyless), 'shop/db'), 'the Google client found no usable credentials');
});
