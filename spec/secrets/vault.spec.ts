import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { EnvVar, loadConfigAsync, Secret } from 'envclass';
import { vault } from 'envclass/secrets';
import { startVault, type VaultStandIn } from '../../compat/secrets/stand-ins/vault';
import { folder } from '../support/folder';
import { causeOf, resolve } from './calls';

const DB = '{"password":"second-one"}';
const APPROLE = { method: 'approle' as const, roleId: 'the-role', secretId: 'the-secret-id', mount: '' };
const DENIED = 'access is denied. The token is wrong or has expired, or has no policy for a mount of that name';
const REFUSED = "Vault refused the approle login. Check the role, its credentials and the method's mount";
const held = (wait: string) =>
  `More logins could cause a lockout of the role or use up its secret id, so this process waits ${wait} before the next. A restart with a new secret id does not wait`;

let server: VaultStandIn;
let mounts = 0;
beforeEach(async () => {
  // A process remembers failed logins, and a later server may get the port of an earlier one.
  APPROLE.mount = `approle-${++mounts}`;
  server = await startVault({
    'secret/shop/db': ['{"password":"first-one"}', DB],
    'secret/gone': [{ destroyed: true }, { deleted: true }],
    'secret/a b#ü': [DB],
    'secret/exact': ['{"id":12345678901234567890,"rate":1.10}'],
    'teams/shop/db': [DB],
    'kv/db': ['{"data":{"a":1},"metadata":{}}'],
  });
  server.logins[APPROLE.mount] = { role_id: 'the-role', secret_id: 'the-secret-id' };
});
afterEach(() => {
  jest.restoreAllMocks();
  return server.close();
});

const withToken = (more = {}) => vault({ address: server.address, token: 'root-token', ...more });
const withAppRole = (more = {}) => vault({ address: server.address, auth: { ...APPROLE, ...more } });
const logins = () => server.requests.filter(({ method }) => method === 'POST');

describe('a read', () => {
  test.each([
    ['secret/shop/db', {}, 'secret/data/shop/db', DB],
    ['secret/shop/db', { version: '1' }, 'secret/data/shop/db?version=1', '{"password":"first-one"}'],
    ['teams/shop/db', {}, 'teams/shop/data/db', DB],
    ['kv/db', {}, 'kv/db', '{"data":{"a":1},"metadata":{}}'],
    ['secret/a%20b%23%C3%BC', {}, 'secret/data/a%20b%23%C3%BC', DB],
    ['secret/exact', {}, 'secret/data/exact', '{"id":12345678901234567890,"rate":1.10}'],
  ])('of %s with %j asks for its mount, and then for %s', async (name, params, path, secret) => {
    expect(await resolve(withToken(), name, params)).toBe(secret);
    expect(server.requests.map(({ url }) => url)).toEqual([`/v1/sys/internal/ui/mounts/${name}`, `/v1/${path}`]);
  });

  test('reuses a mount while another read is under way, and asks again afterwards', async () => {
    const resolver = withToken();
    server.intercept = async ({ url }) => {
      if (url !== '/v1/secret/data/exact') return undefined;
      for (const name of ['secret/shop/db', 'teams/shop/db']) await resolve(resolver, name);
      return undefined;
    };
    await resolve(resolver, 'secret/exact');
    await resolve(resolver, 'secret/shop/db');

    expect(server.requests.map(({ url }) => url.replace('/v1/', '').replace('sys/internal/ui/', ''))).toEqual([
      'mounts/secret/exact',
      'secret/data/exact',
      'secret/data/shop/db',
      'mounts/teams/shop/db',
      'teams/shop/data/db',
      'mounts/secret/shop/db',
      'secret/data/shop/db',
    ]);
  });

  test('shares one look-up with the reads of its mount that start at the same time', async () => {
    const resolver = withToken();
    const names = ['secret/shop/db', 'secret/exact', 'teams/shop/db', 'secret/shop/db', 'teams/shop/db', 'kv/db'];
    await Promise.all(names.map((name) => resolve(resolver, name)));

    expect(server.requests.flatMap(({ url }) => url.split('/mounts/')[1] ?? []).sort()).toEqual([
      'kv/db',
      'secret/shop/db',
      'teams/shop/db',
    ]);
  });

  test('is not failed by the look-up of a neighbouring mount', async () => {
    const resolver = withToken();

    expect(
      await Promise.all([causeOf(resolve(resolver, 'teams/other/db')), resolve(resolver, 'teams/shop/db')]),
    ).toEqual([DENIED, DB]);
  });

  test('needs a policy for that secret alone', async () => {
    server.tokens.set('narrow', ['secret/data/shop/db']);
    const resolver = withToken({ token: 'narrow' });

    expect(await resolve(resolver, 'secret/shop/db')).toBe(DB);
    expect(await causeOf(resolve(resolver, 'secret/exact'))).toBe(
      'access is denied. The token needs read on secret/data/exact',
    );
    expect(await causeOf(resolve(resolver, 'kv/db'))).toBe(DENIED);
  });

  test('carries the namespace, and a token without the line break of its file', async () => {
    await resolve(withToken({ address: `${server.address}/`, token: 'root-token\n', namespace: 'eu/shop' }), 'kv/db');

    const sent = { 'x-vault-token': 'root-token', 'x-vault-namespace': 'eu/shop', 'x-vault-request': 'true' };
    expect(server.requests.map(({ headers }) => headers)).toMatchObject([sent, sent]);
  });

  test('finds a mount whose path starts with its namespace, and refuses a namespace in the reference', async () => {
    const mount = (path: string) => JSON.stringify({ data: { type: 'kv', path, options: { version: '2' } } });
    server.intercept = ({ url }) => (url.includes('/sys/') ? { status: 200, body: mount('eu/secret/') } : undefined);
    expect(await resolve(withToken(), 'secret/shop/db')).toBe(DB);

    server.intercept = () => ({ status: 200, body: mount('secret/') });
    expect(await causeOf(resolve(withToken(), 'eu/secret/shop/db'))).toBe(
      'it does not start with its mount. Give a namespace to vault() instead',
    );
  });

  test('is tried again after a passing failure', async () => {
    server.intercept = () => (server.requests.length <= 2 ? { status: 412 } : undefined);

    expect(await resolve(withToken(), 'secret/shop/db')).toBe(DB);
  });

  test('ends with its signal', async () => {
    const controller = new AbortController();
    server.intercept = () => new Promise(() => controller.abort());

    expect(await causeOf(resolve(withToken(), 'kv/db', {}, controller.signal))).toBe(
      `the request to Vault at ${server.address} was abandoned`,
    );
  });
});

describe('a failure', () => {
  test.each([
    ['secret/nothing', {}, 'the secret or its version was not found, or the token may not see it'],
    ['secret/shop/db', { version: '9' }, 'the secret or its version was not found, or the token may not see it'],
    ['secret/data/shop/db', {}, 'the secret was not found. Leave out the data/ after the mount'],
    ['secret/gone', {}, 'that version is deleted'],
    ['secret/gone', { version: '1' }, 'that version is destroyed'],
    ['secret', {}, 'it names a mount, and no secret in it'],
    ['nowhere/db', {}, DENIED],
    ['kv/db', { version: '1' }, 'its mount is KV 1, which keeps no versions'],
    ['database/creds/shop', {}, 'its mount is not a KV engine'],
    ['auth/token/lookup-self', {}, 'its mount is not a KV engine'],
    ['secret/shop/db', { version: '1&list=true' }, 'its version is not a number from 1 up'],
    ['secret/shop/db', { address: 'elsewhere' }, 'it has an unknown parameter. Use version or key'],
  ])('of %s with %j is put in plain words', async (name, params, cause) => {
    expect(await causeOf(resolve(withToken(), name, params))).toBe(cause);
  });

  test.each([
    ['/sys/', 503, '{"errors":["Vault is sealed"]}', 'Vault is sealed, or down for maintenance'],
    ['/sys/', 404, '{"errors":[]}', 'the mount was not found. Check the address and the namespace too'],
    ['/sys/', 200, '<html>', 'the answer of Vault could not be read'],
    ['/data/', 400, '{"errors":["root-token is odd"]}', 'the request to Vault failed (HTTP 400)'],
    ['/data/', 200, '{"data":{"data":{"password":"hunter22', 'the answer of Vault could not be read'],
  ])('at %s with %i %s quotes nothing', async (part, status, body, cause) => {
    server.intercept = ({ url }) => (url.includes(part) ? { status, body } : undefined);

    expect(await causeOf(resolve(withToken(), 'secret/shop/db'))).toBe(cause);
  });

  test('names a server that is away', async () => {
    await server.close();

    expect(await causeOf(resolve(withToken(), 'kv/db'))).toBe(
      `Vault at ${server.address} could not be reached (ECONNREFUSED)`,
    );
  });

  const BAD_ADDRESS = 'the address given to vault() is not of the form https://host:8200';
  test.each([
    [{ address: undefined }, 'vault() was given no address'],
    [{ address: '127.0.0.1:0' }, BAD_ADDRESS],
    [{ address: 'localhost:0' }, BAD_ADDRESS],
    [{ address: 'http://me:hunter22@127.0.0.1:0' }, BAD_ADDRESS],
    [{ token: undefined }, 'vault() was given neither a token nor auth'],
    [{ token: 'hunter\n22' }, 'the Vault token is blank, or holds a character that no token has'],
    [{ token: '', auth: { method: 'approle' } }, 'vault() was given no roleId'],
    [{ token: '', auth: { method: 'kubernetes' } }, 'vault() was given no role'],
    [{ token: '', auth: { method: 'ldap' } }, 'the auth method given to vault() is not approle, kubernetes or proxy'],
  ])('of the options %j waits for the first reference, and sends nothing', async (options, cause) => {
    const resolver = withToken(options);

    expect(await causeOf(resolve(resolver, 'kv/db'))).toBe(cause);
    expect(server.requests).toEqual([]);
  });
});

test.each([
  'secret/../sys/mounts',
  'secret/./db',
  'secret/%2e%2E/kv/db',
  'secret/..%2Fkv/db',
  'secret/%252e%252e/kv',
  'secret/..\\kv',
  'secret/.\t./kv',
  'secret/db?list=true',
  'secret/db%3Flist=true',
  'secret/db%00',
  'secret/100%',
  'secret/\ud800',
  '/secret/db',
  'secret//db',
  'secret/db/',
])('the name %j cannot leave its path', async (name) => {
  expect(await causeOf(resolve(withToken(), name))).toBe(
    'a part of its path is empty, is . or .., or holds a slash, ?, % or a control character',
  );
  expect(server.requests).toEqual([]);
});

describe('a redirect', () => {
  test.each([301, 302, 307, 308])('%i to another origin gets neither a token nor a login', async (status) => {
    const other = await startVault();
    server.intercept = ({ url }) => ({ status, headers: { location: other.address + url } });
    const causes = [await causeOf(resolve(withToken(), 'kv/db')), await causeOf(resolve(withAppRole(), 'kv/db'))];
    await other.close();

    const cause =
      'Vault redirects to another origin, where no credentials are sent. Give the address of the active node or its load balancer';
    expect(causes).toEqual([cause, cause]);
    expect(other.requests).toEqual([]);
  });

  test('within the origin is followed, a few times', async () => {
    server.intercept = ({ url }) =>
      url.startsWith('/old/') ? { status: 307, headers: { location: url.slice('/old'.length) } } : undefined;

    expect(await resolve(vault({ address: `${server.address}/old`, auth: APPROLE }), 'secret/shop/db')).toBe(DB);
    expect(await causeOf(resolve(withToken({ address: server.address + '/old'.repeat(4) }), 'kv/db'))).toBe(
      'Vault redirects too many times',
    );
  });
});

describe('a login', () => {
  const readThree = (resolver: ReturnType<typeof vault>) =>
    Promise.all([1, 2, 3].map(() => resolve(resolver, 'secret/shop/db')));

  test('is shared by references and loads, and repeated once when its token has expired', async () => {
    const resolver = withAppRole();
    await readThree(resolver);
    await readThree(resolver);
    expect(logins()).toHaveLength(1);

    server.tokens.clear();
    expect(await readThree(resolver)).toEqual([DB, DB, DB]);
    expect(logins()).toHaveLength(2);
  });

  test('is not made when a token is given too', async () => {
    expect(await resolve(withToken({ auth: APPROLE }), 'secret/shop/db')).toBe(DB);
    expect(logins()).toEqual([]);
  });

  test('is not repeated when its new token is denied', async () => {
    server.policy = ['kv/'];

    expect(await causeOf(resolve(withAppRole(), 'secret/shop/db'))).toBe(DENIED);
    expect(logins()).toHaveLength(1);
  });

  test('that is refused leaves the token that still works', async () => {
    const resolver = withAppRole();
    server.policy = ['secret/data/shop/'];
    await resolve(resolver, 'secret/shop/db');
    server.logins[APPROLE.mount] = { role_id: 'the-role', secret_id: 'another' };

    expect(await causeOf(resolve(resolver, 'secret/exact'))).toBe(
      `access is denied. Then ${REFUSED}. ${held('16 minutes')}`,
    );
    expect(await resolve(resolver, 'secret/shop/db')).toBe(DB);
  });

  test('that failed is tried by the next load', async () => {
    const resolver = withAppRole();
    server.intercept = () => ({ status: 503 });
    expect(await causeOf(resolve(resolver, 'secret/shop/db'))).toBe('Vault is sealed, or down for maintenance');

    server.intercept = undefined;
    expect(await resolve(resolver, 'secret/shop/db')).toBe(DB);
  });

  test('outlives the reference that began it', async () => {
    const resolver = withAppRole();
    const first = new AbortController();
    server.intercept = () => (first.signal.aborted ? undefined : new Promise(() => first.abort()));

    expect(
      await Promise.all([causeOf(resolve(resolver, 'kv/db', {}, first.signal)), resolve(resolver, 'secret/shop/db')]),
    ).toEqual([`the request to Vault at ${server.address} was abandoned`, DB]);
  });

  test("with Kubernetes reads the service account's token each time", async () => {
    const tokenFile = join(folder(), 'token');
    const auth = { method: 'kubernetes', role: 'shop', mount: 'clusters/eu', tokenFile } as const;
    const resolver = vault({ address: server.address, auth });
    expect(await causeOf(resolve(resolver, 'kv/db'))).toBe("the service account's token could not be read (ENOENT)");

    for (const jwt of ['first.jwt', 'second.jwt']) {
      writeFileSync(tokenFile, `${jwt}\n`);
      server.logins['clusters/eu'] = { role: 'shop', jwt };
      server.tokens.clear();
      expect(await resolve(resolver, 'secret/shop/db')).toBe(DB);
    }
    expect(logins()).toHaveLength(2);
  });
});

describe('a login that could harm other clients', () => {
  const MAY_BE_SPENT = 'Vault may have accepted the login, and so taken one use of the secret id';
  const letMinutesPass = (minutes: number) => {
    // With a fraction, (then + pause) - then can be a little more than the pause, and round up to another minute.
    const then = Math.ceil(performance.now() + minutes * 60_000);
    jest.spyOn(performance, 'now').mockReturnValue(then);
  };

  test('is not sent again with refused credentials, by any resolver, until Vault has forgotten it', async () => {
    const spent = () => causeOf(resolve(withAppRole({ secretId: 'spent' }), 'kv/db'));
    expect(await Promise.all([spent(), spent(), spent()])).toEqual(Array(3).fill(`${REFUSED}. ${held('16 minutes')}`));
    letMinutesPass(14);
    expect(await spent()).toBe(`${REFUSED}. ${held('2 minutes')}`);
    expect(logins()).toHaveLength(1);

    letMinutesPass(3);
    expect(await spent()).toBe(`${REFUSED}. ${held('60 minutes')}`);
    expect(logins()).toHaveLength(2);

    letMinutesPass(61);
    server.logins[APPROLE.mount] = { role_id: 'the-role', secret_id: 'spent' };
    expect(await resolve(withAppRole({ secretId: 'spent' }), 'secret/shop/db')).toBe(DB);
  });

  test.each([
    ['a gateway gives up on it', () => ({ status: 504 })],
    ['it comes from the wrong network', () => ({ status: 400, body: '{"errors":["unauthorized by CIDR"]}' })],
    ['we give up on it', (giveUp: () => void) => new Promise<undefined>(giveUp)],
  ])('is sent at most four times in 15 minutes when %s, and recovers by itself', async (_, answer) => {
    for (let minute = 0; minute < 15; minute++) {
      const controller = new AbortController();
      server.intercept = () => answer(() => controller.abort());
      await causeOf(resolve(withAppRole(), 'kv/db', {}, controller.signal));
      letMinutesPass(1.01);
    }
    expect(logins()).toHaveLength(4);

    server.intercept = undefined;
    letMinutesPass(5);
    expect(await resolve(withAppRole(), 'secret/shop/db')).toBe(DB);
  });

  test('is not repeated for each of many denied paths, but is for an allowed one whose token has expired', async () => {
    const resolver = withAppRole();
    server.policy = ['secret/data/shop/'];
    await resolve(resolver, 'secret/shop/db');
    for (let at = 0; at < 20; at++) await causeOf(resolve(resolver, `kv/${at}`));
    expect(logins()).toHaveLength(2);

    server.tokens.clear();
    expect(await resolve(resolver, 'secret/shop/db')).toBe(DB);
  });

  test('is sent at once with other credentials', async () => {
    await causeOf(resolve(withAppRole({ secretId: 'spent' }), 'kv/db'));

    expect(await resolve(withAppRole(), 'secret/shop/db')).toBe(DB);
  });

  test.each([
    [
      403,
      '{"errors":["permission denied"]}',
      `${REFUSED}. The role may also be under a lockout, after failed logins by any of its clients: see vault read sys/locked-users`,
    ],
    [400, '{"errors":["source address unauthorized by CIDR restrictions on the role"]}', REFUSED],
    [400, 'Client sent an HTTP request to an HTTPS server.', REFUSED],
    [504, '', `the request to Vault failed (HTTP 504). ${MAY_BE_SPENT}`],
  ])('recovers by itself from %i %s, which is no fault of the credentials', async (status, body, cause) => {
    const resolver = withAppRole();
    server.intercept = () => ({ status, body });
    expect(await causeOf(resolve(resolver, 'kv/db'))).toBe(cause);
    expect(logins()).toHaveLength(1);

    server.intercept = undefined;
    expect(await resolve(resolver, 'secret/shop/db')).toBe(DB);
  });

  test('says that it may have taken effect when its answer is lost, and not when it was never sent', async () => {
    server.intercept = () => new Promise(() => void server.close());
    const away = `Vault at ${server.address} could not be reached`;

    expect(await causeOf(resolve(withAppRole(), 'kv/db'))).toBe(`${away} (UND_ERR_SOCKET). ${MAY_BE_SPENT}`);
    expect(await causeOf(resolve(withAppRole(), 'kv/db'))).toBe(`${away} (ECONNREFUSED)`);
  });

  test('says so too when the load times out, and is not repeated for the references that waited for it', async () => {
    class Keys {
      @EnvVar() @Secret() first!: string;
      @EnvVar() @Secret() second!: string;
    }
    server.intercept = () => new Promise(() => undefined);
    const env = { FIRST: 'vault://kv/db', SECOND: 'vault://secret/shop/db' };

    await expect(loadConfigAsync(Keys, { env, resolvers: [withAppRole()], timeout: 900 })).rejects.toThrow(
      `FIRST (environment) refers to vault://kv/db, which could not be fetched: timed out after 900 ms. ${MAY_BE_SPENT}.`,
    );
    expect(logins().length).toBeLessThanOrEqual(1);
  });

  test('is repeated ever more rarely for a path that a new token was denied, and recovers with the policy', async () => {
    const resolver = withAppRole();
    server.policy = ['kv/'];
    for (let minute = 0; minute < 60; minute++) {
      letMinutesPass(1);
      expect(await causeOf(resolve(resolver, 'secret/shop/db'))).toBe(DENIED);
    }
    expect(logins().length).toBeGreaterThan(5);
    expect(logins().length).toBeLessThan(16);

    server.policy = [''];
    letMinutesPass(15);
    expect(await resolve(resolver, 'secret/shop/db')).toBe(DB);
  });
});

describe('a proxy', () => {
  const throughProxy = (more = {}) => vault({ address: server.address, auth: { method: 'proxy' }, ...more });

  test('gets no token and no login', async () => {
    const sent: unknown[] = [];
    server.intercept = ({ headers }) => {
      sent.push(headers['x-vault-token']);
      headers['x-vault-token'] = 'root-token';
      return undefined;
    };

    expect(await resolve(throughProxy(), 'secret/shop/db')).toBe(DB);
    expect(sent).toEqual([undefined, undefined]);
  });

  test('that adds no token is named', async () => {
    expect(await causeOf(resolve(throughProxy(), 'secret/shop/db'))).toBe(
      'access is denied. The proxy adds no token (see its use_auto_auth_token), or its token has no policy for a mount of that name',
    );
    expect(await causeOf(resolve(throughProxy({ token: 'wrong' }), 'secret/shop/db'))).toBe(DENIED);
  });
});

describe('a rate limit', () => {
  test('is waited out, by a login too', async () => {
    server.intercept = () => (server.requests.length % 2 === 1 ? { status: 429 } : undefined);

    expect(await resolve(withAppRole(), 'secret/shop/db')).toBe(DB);
    expect(server.requests.map(({ method }) => method)).toEqual(['POST', 'POST', 'GET', 'GET', 'GET', 'GET']);
  });

  test('that would outlast the timeout is reported at once', async () => {
    server.intercept = () => ({ status: 429, headers: { 'retry-after': '3600' } });

    expect(await causeOf(resolve(withToken(), 'kv/db'))).toBe(
      'Vault is limiting the rate of requests, and asks for a wait of 3600 s, which would pass the timeout',
    );
    expect(server.requests).toHaveLength(1);
  });
});
