// The clock is jest's, so no spec here waits.
import { EnvVar, loadConfigAsync, Secret, type ConfigError, type Resolver } from 'envclass';
import { awsParameterStore, awsSecretsManager, azureKeyVault, gcpSecretManager, secretSource } from 'envclass/secrets';
import { failing } from './calls';

class Keys {
  @EnvVar() @Secret() key!: string;
}

const START = Date.parse('2026-01-01T00:00:00Z');
const THROTTLED = { name: 'ThrottlingException' };

beforeEach(() => jest.useFakeTimers({ now: START }));
afterEach(() => jest.useRealTimers());

/** A client's method that fails this many times, and then answers. `times` says when it was called. */
function throttled<T>(error: object, failures: number, answer?: T) {
  const times: number[] = [];
  const method = () => (times.push(Date.now() - START) <= failures ? failing(error)() : Promise.resolve(answer as T));
  return { times, method };
}

/** The key, or the message of the one issue. */
async function load(resolver: Resolver, name: string, options = {}) {
  const env = { KEY: `${resolver.scheme}://${name}` };
  const loading = loadConfigAsync(Keys, { env, resolvers: [resolver], ...options }).then(
    ({ key }) => key,
    ({ issues }: ConfigError) => issues[0]?.message.replace(/.*could not be fetched: /, ''),
  );
  await jest.runAllTimersAsync();
  return loading;
}

const secretsManager = (method: () => Promise<object>) => awsSecretsManager({ getSecretValue: method });
const parameterStore = (method: () => Promise<object>) =>
  awsParameterStore({ getParameter: method, getParametersByPath: method });
const google = (method: () => Promise<never>) => gcpSecretManager({ accessSecretVersion: method });
const azure = (method: () => Promise<never>) => azureKeyVault({ getSecret: method });

test.each([
  ['Secrets Manager', secretsManager, 'db', THROTTLED, { SecretString: 'hunter22' }],
  ['Parameter Store', parameterStore, '/db', THROTTLED, { Parameter: { Value: 'hunter22' } }],
  ['a page of it', parameterStore, '/shop/?key=db', THROTTLED, { Parameters: [{ Name: 'db', Value: 'hunter22' }] }],
  ['Google over gRPC', google, 'shop/db', { code: 8 }, [{ payload: { data: Buffer.from('hunter22') } }]],
  ['Google over HTTP', google, 'shop/db', { code: 429 }, [{ payload: { data: Buffer.from('hunter22') } }]],
  ['Key Vault', azure, 'db', { statusCode: 429 }, { value: 'hunter22', properties: {} }],
])('%s is asked again until it answers', async (_, resolverOf, name, error, answer) => {
  const { method, times } = throttled(error, 6, answer as never);

  expect(await load(resolverOf(method), name)).toBe('hunter22');
  expect(times).toHaveLength(7);
});

test.each([
  ['seconds, in a plain object', { $response: { headers: { 'retry-after': '7' } } }],
  ['a date, in Headers', { response: { headers: new Headers({ 'Retry-After': 'Thu, 01 Jan 2026 00:00:07 GMT' }) } }],
])('Retry-After is obeyed as %s, and a little is added', async (_, response) => {
  const { method, times } = throttled({ ...THROTTLED, ...response }, 1, { SecretString: 'hunter22' });

  expect(await load(secretsManager(method), 'db')).toBe('hunter22');
  expect(times[1]).toBeGreaterThan(7000);
  expect(times[1]).toBeLessThanOrEqual(7200);
});

test.each(['soon', '-5', '', 'Wed, 01 Jan 2020 00:00:00 GMT'])('Retry-After: %j asks for no wait', async (value) => {
  const error = { ...THROTTLED, $response: { headers: { 'retry-after': value } } };
  const { method, times } = throttled(error, 1, { SecretString: 'hunter22' });

  expect(await load(secretsManager(method), 'db')).toBe('hunter22');
  expect(times[1]).toBeLessThanOrEqual(200);
});

test('instances that start together do not return together', async () => {
  const instances = Array.from({ length: 10 }, () => throttled(THROTTLED, 3, { SecretString: 'hunter22' }));
  await Promise.all(instances.map(({ method }) => load(secretsManager(method), 'db')));

  expect(new Set(instances.map(({ times }) => times[3])).size).toBeGreaterThan(5);
});

test.each([
  [{}, 30_000],
  [{ timeout: 2000 }, 2000],
  [{ timeout: 120_000 }, 120_000],
])(
  'with %j the tries go on until the deadline, ever more slowly, and the cause is named',
  async (options, deadline) => {
    const { method, times } = throttled<object>(THROTTLED, Infinity);

    expect(await load(secretsManager(method), 'db', options)).toBe('Secrets Manager is limiting the rate of requests.');
    expect(times.at(-1)).toBe(deadline - 100);
    expect(times.length).toBeLessThan(8 + deadline / 2000);
  },
);

test('a try that is under way at the deadline names the cause too', async () => {
  const { method } = throttled(THROTTLED, 1, new Promise<object>(() => undefined));

  expect(await load(secretsManager(method), 'db')).toBe(
    'timed out after 30 s. Secrets Manager is limiting the rate of requests.',
  );
});

test("secretSource waits only as long as the load's timeout", async () => {
  const resolver = secretsManager(throttled<object>(THROTTLED, Infinity).method);

  expect(await load(resolver, 'db', { sources: [secretSource(resolver, 'aws-sm://all')], timeout: 2000 })).toBe(
    'The source aws-sm://all failed: Secrets Manager is limiting the rate of requests.',
  );
});

test("the load's signal ends the wait, and nothing more is sent", async () => {
  const { method, times } = throttled<object>(THROTTLED, Infinity);
  const controller = new AbortController();
  const options = { env: { KEY: 'aws-sm://db' }, resolvers: [secretsManager(method)], signal: controller.signal };
  const loading = loadConfigAsync(Keys, options);
  await jest.advanceTimersByTimeAsync(50);
  controller.abort(new Error('stopped'));

  await expect(loading).rejects.toThrow('stopped');
  await jest.runAllTimersAsync();
  expect(times).toEqual([0]);
});

test("Google's own retries are given no more than the time that is left", async () => {
  const accessSecretVersion = jest.fn().mockResolvedValue([{ payload: { data: Buffer.from('hunter22') } }]);
  await load(gcpSecretManager({ accessSecretVersion }), 'shop/db', { timeout: 5000 });

  expect(accessSecretVersion).toHaveBeenCalledWith(expect.anything(), { timeout: 5000 });
});
