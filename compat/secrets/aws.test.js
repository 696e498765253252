const assert = require('node:assert/strict');
const { createServer } = require('node:http');
const { json } = require('node:stream/consumers');
const { before, describe, test } = require('node:test');
const { SecretsManager, SecretsManagerClient } = require('@aws-sdk/client-secrets-manager');
const { SSM, SSMClient } = require('@aws-sdk/client-ssm');
const { loadConfigAsync } = require('envclass');
const { awsParameterStore, awsSecretsManager, secretSource } = require('envclass/secrets');
const { listen } = require('./stand-ins/listen');
const { loadSecrets, motoEndpoint, refuses, resolve, secretsClass } = require('./support');

const endpoint = motoEndpoint();

/** The operations that a client sends from here on. Each is an IAM action of the same name. */
function operationsOf(client) {
  const operations = [];
  const record = (next, context) => (call) => (operations.push(context.commandName), next(call));
  client.middlewareStack.add(record, { step: 'initialize' });
  return operations;
}

describe('Secrets Manager on moto', () => {
  const client = new SecretsManager({ endpoint });
  const resolver = awsSecretsManager(client);
  let first;

  before(async () => {
    first = await client.createSecret({ Name: 'shop/db', SecretString: '{"password":"first-one"}' });
    await client.putSecretValue({ SecretId: 'shop/db', SecretString: '{"username":"shop","password":"pa$$wörd"}' });
    await client.createSecret({ Name: 'shop/key', SecretBinary: Uint8Array.of(0, 255, 128) });
    await client.createSecret({ Name: 'shop/gone', SecretString: 'gone' });
    await client.deleteSecret({ SecretId: 'shop/gone' });
  });

  test('loads by name, ARN, version and stage, and bytes as base64', async () => {
    const env = {
      NAME: 'aws-sm://shop/db?key=password',
      ARN: `aws-sm://${first.ARN}?key=username`,
      VERSION: `aws-sm://shop/db?version=${first.VersionId}&key=password`,
      STAGE: 'aws-sm://shop/db?stage=AWSPREVIOUS',
      BYTES: 'aws-sm://shop/key',
    };
    assert.deepEqual(await loadSecrets(env, { resolvers: [resolver] }), {
      NAME: 'pa$$wörd',
      ARN: 'shop',
      VERSION: 'first-one',
      STAGE: '{"password":"first-one"}',
      BYTES: 'AP+A',
    });
  });

  test('reads a secret once for two of its keys, with one action', async () => {
    const counted = new SecretsManager({ endpoint });
    const operations = operationsOf(counted);
    const env = { USER: 'aws-sm://shop/db?key=username', PASSWORD: 'aws-sm://shop/db?key=password' };
    await loadSecrets(env, { resolvers: [awsSecretsManager(counted)] });
    assert.deepEqual(operations, ['GetSecretValueCommand']);
  });

  test('says what is missing or deleted', async () => {
    const notFound = "the secret or its version was not found in the client's account and region";
    await refuses(resolve(resolver, 'shop/nothing'), notFound);
    await refuses(resolve(resolver, 'shop/db', { version: 'a'.repeat(32) }), notFound);
    await refuses(resolve(resolver, 'shop/gone'), 'the secret is marked for deletion');
  });
});

describe('Parameter Store on moto', () => {
  const client = new SSM({ endpoint });
  const resolver = awsParameterStore(client);
  const many = Array.from({ length: 23 }, (_, index) => [`group/p${index}`, `value-${index}`]);

  before(async () => {
    const put = (Name, Value) => client.putParameter({ Name, Value, Type: 'SecureString', Overwrite: true });
    await put('/shop/db/password', 'first-one');
    await put('/shop/db/password', 'second-one');
    await put('/shop/api-key', 'the-api-key');
    await put('/shopping/other', 'not-ours');
    await put('flat', 'no-path');
    for (const [name, value] of many) await put(`/many/${name}`, value);
  });

  test('loads decrypted values by path, version, plain name and key', async () => {
    const env = {
      LATEST: 'aws-ssm:///shop/db/password',
      FIRST: 'aws-ssm:///shop/db/password?version=1',
      FLAT: 'aws-ssm://flat',
      MEMBER: 'aws-ssm:///shop/?key=db/password',
    };
    assert.deepEqual(await loadSecrets(env, { resolvers: [resolver] }), {
      LATEST: 'second-one',
      FIRST: 'first-one',
      FLAT: 'no-path',
      MEMBER: 'second-one',
    });
  });

  test('reads every page below a path, with one action', async () => {
    const counted = new SSM({ endpoint });
    const operations = operationsOf(counted);
    assert.deepEqual(JSON.parse(await resolve(awsParameterStore(counted), '/many/')), Object.fromEntries(many));
    assert.deepEqual(operations, Array(3).fill('GetParametersByPathCommand'));
  });

  test('serves as a source', async () => {
    const sources = [secretSource(resolver, 'aws-ssm:///shop/')];
    const config = await loadConfigAsync(secretsClass('DB_PASSWORD', 'API_KEY'), { env: {}, sources });
    assert.deepEqual({ ...config }, { DB_PASSWORD: 'second-one', API_KEY: 'the-api-key' });
  });

  test('says what is missing', async () => {
    const where = "in the client's account and region";
    await refuses(resolve(resolver, '/shop/nothing'), `the parameter was not found ${where}`);
    await refuses(resolve(resolver, '/shpo/'), `no parameter was found below that path ${where}`);
    await refuses(resolve(resolver, '/shop/api-key', { version: '9' }), 'that version of the parameter was not found');
  });
});

describe('what moto does not do', () => {
  async function resolverFor(t, handler, options = {}) {
    const server = await listen(createServer(handler));
    t.after(server.close);
    return awsSecretsManager(new SecretsManager({ endpoint: server.address, maxAttempts: 1, ...options }));
  }
  const answering = (status, body) => (_, response) =>
    response.writeHead(status, { 'content-type': 'application/x-amz-json-1.1' }).end(body);

  for (const [status, body, message] of [
    [
      400,
      '{"__type":"AccessDeniedException","Message":"User: arn:aws:iam::123456789012:user/a is not authorized"}',
      'access is denied. It needs secretsmanager:GetSecretValue, and kms:Decrypt if the key is your own',
    ],
    [400, '{"__type":"ExpiredTokenException"}', 'the AWS credentials have expired'],
    [
      500,
      '{"__type":"InternalServiceError"}',
      'the request to Secrets Manager failed (HTTP 500, InternalServiceError)',
    ],
    [200, '{"SecretString": hunter22-cut-off', 'the answer of Secrets Manager could not be read'],
  ]) {
    test(message, async (t) => refuses(resolve(await resolverFor(t, answering(status, body)), 'db'), message));
  }

  test('a throttle that asks for too long a wait', async (t) => {
    const resolver = await resolverFor(t, (request, response) =>
      answering(400, '{"__type":"ThrottlingException"}')(request, response.setHeader('retry-after', '60')),
    );
    await refuses(
      resolve(resolver, 'db'),
      'Secrets Manager is limiting the rate of requests, and asks for a wait of 60 s, which would pass the timeout',
    );
  });

  test("ten instances start with 15 references each, against a model of Parameter Store's 40 requests a second", async (t) => {
    const accepted = [];
    let throttled = 0;
    const server = await listen(
      createServer(async (request, response) => {
        const { Name } = await json(request);
        const isAllowed = accepted.filter((time) => time > Date.now() - 1000).length < 40;
        if (isAllowed) accepted.push(Date.now());
        else throttled++;
        const body = isAllowed ? { Parameter: { Value: `value-of${Name}` } } : { __type: 'ThrottlingException' };
        answering(isAllowed ? 200 : 400, JSON.stringify(body))(request, response);
      }),
    );
    t.after(server.close);
    const names = Array.from({ length: 15 }, (_, at) => `KEY_${at}`);
    const env = Object.fromEntries(names.map((name) => [name, `aws-ssm:///${name}`]));
    const start = () => loadSecrets(env, { resolvers: [awsParameterStore(new SSM({ endpoint: server.address }))] });

    const loads = await Promise.all(Array.from({ length: 10 }, start));

    assert.deepEqual(loads, Array(10).fill(Object.fromEntries(names.map((name) => [name, `value-of/${name}`]))));
    assert.ok(throttled > 0, 'The model throttled nothing');
  });

  test('an abort ends the request', async (t) => {
    const controller = new AbortController();
    const resolver = await resolverFor(t, () => controller.abort());
    await refuses(resolve(resolver, 'db', {}, controller.signal), 'the request to Secrets Manager was abandoned');
  });

  test('a server that hangs up', async (t) => {
    const resolver = await resolverFor(t, (request) => request.socket.destroy());
    await refuses(resolve(resolver, 'db'), 'Secrets Manager could not be reached (ECONNRESET)');
  });

  test('a client with no region', async (t) => {
    const { AWS_REGION } = process.env;
    t.after(() => Object.assign(process.env, { AWS_REGION }));
    delete process.env.AWS_REGION;
    const resolver = awsSecretsManager(new SecretsManager({ endpoint }));
    await refuses(resolve(resolver, 'db'), 'the AWS client has no region. Set AWS_REGION');
  });

  test('a bare client is refused at once', () => {
    assert.throws(() => awsSecretsManager(new SecretsManagerClient({ endpoint })), /pass new SecretsManager\(\), not/);
    assert.throws(() => awsParameterStore(new SSMClient({ endpoint })), /pass new SSM\(\), not/);
  });
});
