// Stands in for Vault, after its API docs: the mount look-up, KV 1 and 2, and the AppRole and Kubernetes logins.
// It needs no package, so `npm test` and the benchmark use it too. vault.d.ts describes its state.
const { createServer } = require('node:http');
const { text } = require('node:stream/consumers');
const { listen } = require('./listen');

const MOUNTS = {
  'secret/': { type: 'kv', options: { version: '2' } },
  'teams/shop/': { type: 'kv', options: { version: '2' } },
  'kv/': { type: 'kv', options: null },
  'database/': { type: 'database', options: null },
  'auth/token/': { type: 'token', options: null },
};
const LOOK_UP = 'sys/internal/ui/mounts/';

const errors = (status, ...messages) => ({ status, body: JSON.stringify({ errors: messages }) });
const envelope = (status, data, auth = null) => ({
  status,
  body: `{"request_id":"1","lease_id":"","renewable":false,"lease_duration":0,"data":${data},"wrap_info":null,"warnings":null,"auth":${JSON.stringify(auth)}}`,
});

async function startVault(secrets = {}) {
  const state = { secrets, tokens: new Map([['root-token', ['']]]), logins: {}, policy: [''], requests: [] };
  let issued = 0;

  function logIn(mount, body) {
    if (!state.logins[mount]) return errors(403, 'permission denied');
    if (body !== JSON.stringify(state.logins[mount])) return errors(400, 'invalid role or secret ID');
    const token = `hvs.issued-${++issued}`;
    state.tokens.set(token, state.policy);
    return envelope(200, 'null', { client_token: token, policies: ['default'], lease_duration: 1200, renewable: true });
  }

  function readVersion(versions = [], asked) {
    const version = Number(asked ?? versions.length);
    const found = versions[version - 1];
    if (found === undefined) return errors(404);
    const isLive = typeof found === 'string';
    const metadata = {
      created_time: '2026-01-01T00:00:00Z',
      custom_metadata: null,
      deletion_time: found.deleted ? '2026-02-01T00:00:00Z' : '',
      destroyed: found.destroyed ?? false,
      version,
    };
    return envelope(isLive ? 200 : 404, `{"data":${isLive ? found : null},"metadata":${JSON.stringify(metadata)}}`);
  }

  function answer({ method, url, headers, body }) {
    const { pathname, searchParams } = new URL(url, 'http://127.0.0.1');
    const path = decodeURIComponent(pathname).replace(/^\/v1\//, '');
    const login = /^auth\/(.+)\/login$/.exec(path);
    if (login) return method === 'POST' ? logIn(login[1], body) : errors(405, 'unsupported operation');

    const policy = state.tokens.get(headers['x-vault-token']);
    if (!policy) return errors(403, 'permission denied');
    const target = path.replace(LOOK_UP, '');
    const mount = Object.keys(MOUNTS).find((prefix) => `${target}/`.startsWith(prefix));
    if (path.startsWith(LOOK_UP)) {
      return mount && policy.some((allowed) => allowed === '' || allowed.startsWith(mount))
        ? envelope(200, JSON.stringify({ path: mount, ...MOUNTS[mount] }))
        : errors(403, `preflight capability check returned 403, please ensure client's policies grant access to path`);
    }
    if (!policy.some((allowed) => path.startsWith(allowed))) {
      return errors(403, '1 error occurred:\n\t* permission denied\n\n');
    }
    if (!MOUNTS[mount]?.options) return secrets[path] ? envelope(200, secrets[path].at(-1)) : errors(404);
    if (!path.startsWith(`${mount}data/`)) return errors(404);
    return readVersion(secrets[path.replace(`${mount}data/`, mount)], searchParams.get('version'));
  }

  const server = createServer(async (incoming, response) => {
    const { method, url, headers } = incoming;
    const request = { method, url, headers, body: await text(incoming) };
    state.requests.push(request);
    const reply = (await state.intercept?.(request)) ?? answer(request);
    response.writeHead(reply.status, { 'content-type': 'application/json', ...reply.headers }).end(reply.body);
  });
  return Object.assign(state, await listen(server));
}

module.exports = { startVault };
