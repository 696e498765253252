// What depends on Vault's own answers. spec/secrets has the faults that only a stand-in can stage.
const assert = require('node:assert/strict');
const { generateKeyPairSync, sign } = require('node:crypto');
const { mkdtempSync, rmSync, writeFileSync } = require('node:fs');
const { createServer } = require('node:http');
const { tmpdir } = require('node:os');
const { join } = require('node:path');
const { json } = require('node:stream/consumers');
const { after, before, test } = require('node:test');
const { setTimeout: sleep } = require('node:timers/promises');
const { loadConfigAsync, watchConfig } = require('envclass');
const { secretSource, vault } = require('envclass/secrets');
const { startRealVault, startVaultProxy } = require('./real-vault');
const { listen } = require('./stand-ins/listen');
const { loadSecrets, refuses, resolve, secretsClass } = require('./support');

const DB = '{"password":"second-one"}';
const DENIED = 'access is denied. The token is wrong or has expired, or has no policy for a mount of that name';
const NOT_FOUND = 'the secret or its version was not found, or the token may not see it';
const refused = (method) => `Vault refused the ${method} login. Check the role, its credentials and the method's mount`;
const HELD = `${refused('approle')}. More logins could cause a lockout of the role or use up its secret id, so this process waits 16 minutes before the next. A restart with a new secret id does not wait`;
const LOCKED = `${refused('approle')}. The role may also be under a lockout, after failed logins by any of its clients: see vault read sys/locked-users`;

let server;
const withToken = (token = server.token) => vault({ address: server.address, token });
const withAuth = (auth) => vault({ address: server.address, auth });

before(async () => {
  server = await startRealVault();
  const { admin } = server;
  await admin('sys/mounts/teams/shop', { type: 'kv-v2' });
  await admin('sys/mounts/kv', { type: 'kv' });
  await admin('sys/mounts/database', { type: 'database' });
  await admin('sys/auth/approle', { type: 'approle' });
  await admin('sys/policies/acl/shop', { policy: 'path "secret/data/shop/db" { capabilities = ["read"] }' });
  await admin('sys/policies/acl/old', { policy: 'path "kv/db" { capabilities = ["read"] }' });

  await put('secret/data/shop/db', { password: 'first-one' });
  await put('secret/data/shop/db', { password: 'second-one' });
  await put('secret/data/shop/all', { db_password: 'from-a-source', 'api-key': 'the-api-key' });
  await put('secret/data/a%20b%23%C3%BC', { password: 'odd-name' });
  await put('teams/shop/data/db', { password: 'deep-mount' });
  await admin('kv/db', { password: 'version-one' });
  await put('secret/data/gone', { a: '1' });
  await put('secret/data/gone', { a: '2' });
  await admin('secret/destroy/gone', { versions: [1] });
  await admin('secret/delete/gone', { versions: [2] });
});
after(() => server?.close());

/** A new KV 2 mount refuses requests until it has set itself up. */
async function put(path, data, tries = 100) {
  try {
    await server.admin(path, { data });
  } catch (error) {
    if (tries === 0) throw error;
    await sleep(100);
    await put(path, data, tries - 1);
  }
}

async function tokenWith(policy) {
  return (await server.admin('auth/token/create', { policies: [policy], no_default_policy: true })).auth.client_token;
}

async function appRole(name, settings) {
  const path = `auth/approle/role/${name}`;
  await server.admin(path, { token_policies: ['shop'], ...settings });
  const { role_id: roleId } = (await server.admin(`${path}/role-id`, undefined, 'GET')).data;
  return { method: 'approle', roleId, secretId: await newSecretId(name) };
}

async function newSecretId(role) {
  return (await server.admin(`auth/approle/role/${role}/secret-id`)).data.secret_id;
}

function revokeLogins() {
  return server.admin('sys/leases/revoke-prefix/auth/approle/login', { sync: true });
}

async function isLocked({ roleId }) {
  return JSON.stringify(await server.admin('sys/locked-users', undefined, 'GET')).includes(roleId);
}

/** Variables that each refer to a secret of their own. */
function references(count) {
  return Object.fromEntries(Array.from({ length: count }, (_, at) => [`KEY_${at}`, `vault://secret/many/${at}?key=a`]));
}

test('a load reads KV 1 and KV 2, a version, a deep mount and an odd name', async () => {
  const env = {
    LATEST: 'vault://secret/shop/db?key=password',
    FIRST: 'vault://secret/shop/db?key=password&version=1',
    WHOLE: 'vault://secret/shop/db',
    DEEP: 'vault://teams/shop/db?key=password',
    OLD: 'vault://kv/db?key=password',
    ODD: 'vault://secret/a%20b%23%C3%BC?key=password',
  };

  assert.deepEqual(await loadSecrets(env, { resolvers: [withToken()] }), {
    LATEST: 'second-one',
    FIRST: 'first-one',
    WHOLE: DB,
    DEEP: 'deep-mount',
    OLD: 'version-one',
    ODD: 'odd-name',
  });
});

test('secretSource sets a variable for each member', async () => {
  const sources = [secretSource(withToken(), 'vault://secret/shop/all')];
  const config = await loadConfigAsync(secretsClass('DB_PASSWORD', 'API_KEY'), { env: {}, sources });

  assert.deepEqual({ ...config }, { DB_PASSWORD: 'from-a-source', API_KEY: 'the-api-key' });
});

test('the least permission in the docs is enough, even without the default policy', async () => {
  const narrow = withToken(await tokenWith('shop'));

  assert.equal(await resolve(narrow, 'secret/shop/db'), DB);
  assert.equal(await resolve(withToken(await tokenWith('old')), 'kv/db'), '{"password":"version-one"}');
  await refuses(resolve(narrow, 'secret/shop/all'), 'access is denied. The token needs read on secret/data/shop/all');
  await refuses(resolve(narrow, 'kv/db'), DENIED);
  await refuses(resolve(withToken('a-wrong-token'), 'kv/db'), DENIED);
});

for (const [name, params, cause] of [
  ['secret/nothing', {}, NOT_FOUND],
  ['kv/nothing', {}, NOT_FOUND],
  ['secret/shop/db', { version: '9' }, NOT_FOUND],
  ['secret/data/shop/db', {}, 'the secret was not found. Leave out the data/ after the mount'],
  ['secret/gone', {}, 'that version is deleted'],
  ['secret/gone', { version: '1' }, 'that version is destroyed'],
  ['secret', {}, 'it names a mount, and no secret in it'],
  ['nowhere/db', {}, DENIED],
  ['kv/db', { version: '1' }, 'its mount is KV 1, which keeps no versions'],
  ['database/creds/shop', {}, 'its mount is not a KV engine'],
  ['auth/token/lookup-self', {}, 'its mount is not a KV engine'],
]) {
  test(`${name} with ${JSON.stringify(params)}: ${cause}`, () => refuses(resolve(withToken(), name, params), cause));
}

test('references share one AppRole login, so a secret id for one use is enough', async () => {
  const resolver = withAuth(await appRole('once', { secret_id_num_uses: 1 }));
  const readThree = () => Promise.all([1, 2, 3].map(() => resolve(resolver, 'secret/shop/db')));

  assert.deepEqual(await readThree(), [DB, DB, DB]);
  assert.deepEqual(await readThree(), [DB, DB, DB]);
});

test('AppRole logs in again when its token is revoked, until its secret id is used up', async () => {
  const resolver = withAuth(await appRole('twice', { secret_id_num_uses: 2 }));
  await resolve(resolver, 'secret/shop/db');

  await revokeLogins();
  assert.equal(await resolve(resolver, 'secret/shop/db'), DB);
  await revokeLogins();
  await refuses(resolve(resolver, 'secret/shop/db'), `access is denied. Then ${HELD}`);
});

test('a wrong secret id, role id or mount is a refused login', async () => {
  const auth = await appRole('wrong');

  for (const wrong of [{ secretId: 'wrong' }, { secretId: undefined }, { roleId: 'wrong' }]) {
    await refuses(resolve(withAuth({ ...auth, ...wrong }), 'secret/shop/db'), HELD);
  }
  await refuses(resolve(withAuth({ ...auth, mount: 'nowhere' }), 'secret/shop/db'), LOCKED);
});

test('a watcher that fails for a minute with a spent secret id does not lock the role', async (t) => {
  const auth = await appRole('watched', { secret_id_num_uses: 1 });
  const env = { PASSWORD: 'vault://secret/shop/db?key=password' };
  const watcher = await watchConfig(secretsClass('PASSWORD'), { env, resolvers: [withAuth(auth)] });
  t.after(() => watcher.close());
  const errors = [];
  watcher.on('error', ({ message }) => errors.push(message));

  await revokeLogins();
  await watcher.reload();
  await sleep(60_000);

  assert.ok(errors.length > 5, `The watcher tried only ${errors.length} times, too few to lock a role`);
  assert.equal(await isLocked(auth), false);
  assert.equal(await resolve(withAuth({ ...auth, secretId: await newSecretId('watched') }), 'secret/shop/db'), DB);
  for (const message of errors) assert.ok(message.includes('More logins could cause a lockout'), message);
});

test('a load of 41 references with a wrong secret id does not lock the role', async () => {
  const auth = await appRole('many');

  await assert.rejects(loadSecrets(references(41), { resolvers: [withAuth({ ...auth, secretId: 'wrong' })] }), {
    message: /has 41 problems/,
  });
  assert.equal(await isLocked(auth), false);
});

test('a role that another client has locked is named, and the same resolver works once it is unlocked', async () => {
  const auth = await appRole('locked');
  const resolver = withAuth(auth);
  for (let tries = 0; tries < 5; tries++)
    await assert.rejects(server.admin('auth/approle/login', { role_id: auth.roleId, secret_id: 'wrong' }));
  assert.equal(await isLocked(auth), true);
  await refuses(resolve(resolver, 'secret/shop/db'), LOCKED);

  const { accessor } = (await server.admin('sys/auth/approle', undefined, 'GET')).data;
  await server.admin(`sys/locked-users/${accessor}/unlock/${auth.roleId}`);
  assert.equal(await resolve(resolver, 'secret/shop/db'), DB);
});

test('a login from the wrong network works as soon as the role is mended', async () => {
  const resolver = withAuth(await appRole('network', { secret_id_bound_cidrs: ['10.0.0.0/8'] }));
  await refuses(resolve(resolver, 'secret/shop/db'), refused('approle'));

  await server.admin('auth/approle/role/network', { secret_id_bound_cidrs: ['127.0.0.0/8'] });
  assert.equal(await resolve(resolver, 'secret/shop/db'), DB);
});

for (const [what, settings, mostUses] of [
  ['from the wrong network', { secret_id_bound_cidrs: ['10.0.0.0/8'] }, 2],
  ['that are denied', {}, 1],
]) {
  test(`41 references ${what} take at most ${mostUses} of the uses of a secret id`, async () => {
    const role = `uses-${mostUses}`;
    const auth = await appRole(role, { secret_id_num_uses: 10, ...settings });
    await assert.rejects(loadSecrets(references(41), { resolvers: [withAuth(auth)] }), { message: /has 41 problems/ });

    const { data } = await server.admin(`auth/approle/role/${role}/secret-id/lookup`, { secret_id: auth.secretId });
    assert.ok(data.secret_id_num_uses >= 10 - mostUses, `${data.secret_id_num_uses} uses are left`);
  });
}

test('a load goes through Vault Proxy, which adds its own token', async (t) => {
  const auth = await appRole('proxied');
  const throughProxy = async (addsToken) => {
    const folder = mkdtempSync(join(tmpdir(), 'envclass-'));
    const { address, close } = await startVaultProxy(server.address, auth, folder, addsToken);
    t.after(() => close().then(() => rmSync(folder, { recursive: true })));
    return vault({ address, auth: { method: 'proxy' } });
  };
  const env = { PASSWORD: 'vault://secret/shop/db?key=password' };

  assert.deepEqual(await loadSecrets(env, { resolvers: [await throughProxy(true)] }), { PASSWORD: 'second-one' });
  await refuses(
    resolve(await throughProxy(false), 'secret/shop/db'),
    'access is denied. The proxy adds no token (see its use_auto_auth_token), or its token has no policy for a mount of that name',
  );
});

test('the Kubernetes login works, with a stand-in for the cluster that reviews the token', async (t) => {
  const subject = 'system:serviceaccount:shop:api';
  const account = { namespace: 'shop', serviceaccount: { name: 'api', uid: '1' } };
  const now = Math.floor(Date.now() / 1000);
  const claims = { sub: subject, aud: ['vault'], iat: now, nbf: now, exp: now + 600, 'kubernetes.io': account };
  const signed = [{ alg: 'RS256' }, claims].map((part) => Buffer.from(JSON.stringify(part)).toString('base64url'));
  const { privateKey } = generateKeyPairSync('rsa', { modulusLength: 2048 });
  const jwt = [...signed, sign('sha256', Buffer.from(signed.join('.')), privateKey).toString('base64url')].join('.');
  const cluster = await listen(
    createServer(async (request, response) => {
      const authenticated = (await json(request)).spec.token === jwt;
      const status = { authenticated, audiences: ['vault'], user: { username: subject, uid: '1' } };
      response.end(JSON.stringify({ status }));
    }),
  );
  const folder = mkdtempSync(join(tmpdir(), 'envclass-'));
  t.after(() => (rmSync(folder, { recursive: true }), cluster.close()));
  await server.admin('sys/auth/clusters/eu', { type: 'kubernetes' });
  await server.admin('auth/clusters/eu/config', { kubernetes_host: cluster.address, disable_local_ca_jwt: true });
  await server.admin('auth/clusters/eu/role/shop', {
    bound_service_account_names: ['api'],
    bound_service_account_namespaces: ['shop'],
    audience: 'vault',
    token_policies: ['shop'],
  });
  const auth = { method: 'kubernetes', role: 'shop', mount: 'clusters/eu', tokenFile: join(folder, 'token') };
  const cause = refused('kubernetes');

  writeFileSync(auth.tokenFile, `${jwt}\n`);
  assert.equal(await resolve(withAuth(auth), 'secret/shop/db'), DB);
  await refuses(resolve(withAuth({ ...auth, role: 'other' }), 'secret/shop/db'), cause);
  writeFileSync(auth.tokenFile, 'not-a-token');
  await refuses(resolve(withAuth(auth), 'secret/shop/db'), cause);
});

for (const saysHowLong of [true, false]) {
  test(`three instances start under a quota of 15 requests a second, ${saysHowLong ? 'with' : 'without'} Retry-After`, async (t) => {
    await server.admin('sys/policies/acl/many', { policy: 'path "secret/data/many/*" { capabilities = ["read"] }' });
    const auth = await appRole('quota', { token_policies: ['many'] });
    const secretIds = await Promise.all([1, 2, 3].map(() => newSecretId('quota')));
    const env = references(10);
    for (const [at, name] of Object.keys(env).entries()) await put(`secret/data/many/${at}`, { a: `value-of-${name}` });
    await server.admin('sys/quotas/config', { enable_rate_limit_response_headers: saysHowLong });
    await server.admin('sys/quotas/rate-limit/reads', { rate: 15 });
    await server.admin('sys/quotas/rate-limit/logins', { path: 'auth/approle/', rate: 1 });
    t.after(async () => {
      await sleep(1000);
      for (const name of ['reads', 'logins']) await server.admin(`sys/quotas/rate-limit/${name}`, undefined, 'DELETE');
    });
    const { mock } = t.mock.method(globalThis, 'fetch');

    const loads = await Promise.all(
      secretIds.map((secretId) => loadSecrets(env, { resolvers: [withAuth({ ...auth, secretId })] })),
    );

    const expected = Object.fromEntries(Object.keys(env).map((name) => [name, `value-of-${name}`]));
    assert.deepEqual(loads, [expected, expected, expected]);
    const answers = await Promise.all(mock.calls.map(({ result }) => result));
    assert.ok(
      answers.some(({ status }) => status === 429),
      'The quota refused nothing',
    );
    assert.equal(answers.filter(({ ok, url }) => ok && url.includes('/ui/mounts/')).length, 3);
  });
}

test('a rate limit that outlasts the timeout is named', async (t) => {
  await server.admin('sys/quotas/config', { enable_rate_limit_response_headers: true });
  await server.admin('sys/quotas/rate-limit/slow', { path: 'teams/shop/', rate: 1, interval: '1h' });
  t.after(() => server.admin('sys/quotas/rate-limit/slow', undefined, 'DELETE'));
  await resolve(withToken(), 'teams/shop/db');

  await assert.rejects(resolve(withToken(), 'teams/shop/db'), {
    message: /^Vault is limiting the rate of requests, and asks for a wait of 3\d{3} s, which would pass the timeout$/,
  });
});

test('a sealed Vault is named, and the same resolver works once it is unsealed', async () => {
  const resolver = withAuth(await appRole('sealed'));
  await server.admin('sys/seal');
  await refuses(resolve(resolver, 'secret/shop/db'), 'Vault is sealed, or down for maintenance');
  await refuses(resolve(withToken(), 'secret/shop/db'), 'Vault is sealed, or down for maintenance');

  await server.admin('sys/unseal', { key: server.unsealKey });
  assert.equal(await resolve(resolver, 'secret/shop/db'), DB);
});
