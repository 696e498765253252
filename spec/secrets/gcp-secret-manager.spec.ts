import { EnvVar, loadConfigAsync, Secret } from 'envclass';
import { gcpSecretManager } from 'envclass/secrets';
import { causeOf, failing, resolve } from './calls';

function answering(payload: unknown) {
  const accessSecretVersion = jest.fn().mockResolvedValue([{ payload }]);
  return { accessSecretVersion, resolver: gcpSecretManager({ accessSecretVersion }) };
}

test.each([
  ['shop/db_password', {}, 'projects/shop/secrets/db_password/versions/latest'],
  ['123456/db', { version: '7' }, 'projects/123456/secrets/db/versions/7'],
  ['example.com:shop/db', { version: 'blue' }, 'projects/example.com:shop/secrets/db/versions/blue'],
  ['shop/db', { location: 'europe-west1' }, 'projects/shop/locations/europe-west1/secrets/db/versions/latest'],
])('reads %s with %j, and bounds the retries of the client', async (reference, params, name) => {
  const { resolver, accessSecretVersion } = answering({ data: Buffer.from('hunter22') });

  expect(await resolve(resolver, reference, params)).toBe('hunter22');
  expect(accessSecretVersion.mock.calls).toEqual([[{ name }, { timeout: 20_000 }]]);
});

// The checksums are CRC32C's check value, and those of RFC 3720, B.4.
test.each([
  ['text with its checksum as decimal text', { data: Buffer.from('123456789'), dataCrc32c: '3808858755' }, '123456789'],
  ['base64 with a number', { data: 'MTIzNDU2Nzg5', dataCrc32c: 0xe3069283 }, '123456789'],
  ['bytes that are not UTF-8', { data: Buffer.alloc(32, 255), dataCrc32c: 0x62a8ab43n }, Buffer.alloc(32, 255)],
  ['text exactly as stored', { data: Buffer.from('\ufeffpä55\n'), dataCrc32c: null }, '\ufeffpä55\n'],
])('gives %s', async (_, payload, secret) => {
  expect(await resolve(answering(payload).resolver, 'shop/db')).toEqual(secret);
});

test.each([
  [
    { data: Buffer.from('123456780'), dataCrc32c: '3808858755' },
    'the secret was damaged on its way: its checksum does not match',
  ],
  [{ data: null }, 'the answer of Secret Manager holds no value'],
  [null, 'the answer of Secret Manager holds no value'],
])('refuses the payload %j', async (payload, cause) => {
  expect(await causeOf(resolve(answering(payload).resolver, 'shop/db'))).toBe(cause);
});

test.each<readonly [string, object, string]>([
  ...['db', 'shop/', '../db', 'shop/..', 'shop/a%2Fb', 'projects/shop/secrets/db'].map(
    (name) => [name, {}, 'it is not of the form gcp-sm://project/secret'] as const,
  ),
  ['shop/db', { version: '../../other/versions/1' }, 'its version is not a number or an alias'],
  ['shop/db', { stage: 'a' }, 'it has an unknown parameter. Use version, location or key'],
  ['shop/db', { location: '../other' }, 'its location is not a region, such as europe-west1'],
])('%s with %j is refused with no call', async (name, params, cause) => {
  const { resolver, accessSecretVersion } = answering({});

  expect(await causeOf(resolve(resolver, name, params))).toBe(cause);
  expect(accessSecretVersion).not.toHaveBeenCalled();
});

test.each([
  [{ code: 5 }, 'the secret or its version was not found'],
  [
    { code: 7 },
    'access is denied. It needs secretmanager.versions.access, in a project that exists and has the API enabled',
  ],
  [
    {
      code: 9,
      message: '9 FAILED_PRECONDITION: Secret Version [projects/1/secrets/db/versions/2] is in DISABLED state.',
    },
    'that version is disabled. Name an enabled one with ?version=, or add one',
  ],
  [{ code: 4 }, 'the request to Secret Manager timed out'],
  [
    { code: 4, message: 'Total timeout of API exceeded 20000 milliseconds retrying error Error: 14 UNAVAILABLE: No' },
    'Secret Manager could not be reached',
  ],
  [{ code: 404 }, 'the secret or its version was not found'],
  [{ code: 401 }, 'Google refused the credentials'],
  [{ code: 503 }, 'Secret Manager could not be reached'],
  [{ code: 500 }, 'the request to Secret Manager failed (status 500)'],
  [{ code: 13 }, 'the request to Secret Manager failed (status 13)'],
  [{ code: 'ENOTFOUND' }, 'Secret Manager could not be reached (ENOTFOUND)'],
])('the error %j is put in plain words', async (error, cause) => {
  expect(await causeOf(resolve(gcpSecretManager({ accessSecretVersion: failing(error) }), 'shop/db'))).toBe(cause);
});

test('a client that cannot start is not called', async () => {
  const client = { initialize: failing({}), accessSecretVersion: jest.fn() };

  expect(await causeOf(resolve(gcpSecretManager(client), 'shop/db'))).toBe(
    'the Google client found no usable credentials',
  );
  expect(client.accessSecretVersion).not.toHaveBeenCalled();
});

test("a regional secret that is not found names its region's endpoint", async () => {
  const resolver = gcpSecretManager({ accessSecretVersion: failing({ code: 5 }) });

  expect(await causeOf(resolve(resolver, 'shop/db', { location: 'us-east1' }))).toBe(
    "the secret or its version was not found. Check that the client's apiEndpoint is secretmanager.us-east1.rep.googleapis.com",
  );
});

test('a JSON secret may start with a byte-order mark', async () => {
  class Keys {
    @EnvVar() @Secret() password!: string;
  }
  const { resolver } = answering({ data: Buffer.from('\ufeff{"password":"hunter22"}') });
  const env = { PASSWORD: 'gcp-sm://shop/db?key=password' };

  expect(await loadConfigAsync(Keys, { env, resolvers: [resolver] })).toEqual({ password: 'hunter22' });
});
