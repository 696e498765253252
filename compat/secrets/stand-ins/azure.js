// Stands in for Azure Key Vault, after its REST docs: the bearer challenge and Get Secret, over HTTPS.
const { execFileSync } = require('node:child_process');
const { createServer } = require('node:https');
const { listen } = require('./listen');

const TOKEN = 'dummy-azure-token';
const CHALLENGE = 'Bearer authorization="https://127.0.0.1/tenant", resource="https://vault.azure.net"';

/** A new key and its certificate, in one text. */
function selfSigned() {
  const command = 'req -x509 -newkey ec -pkeyopt ec_paramgen_curve:prime256v1 -nodes -days 1 -keyout - -subj /CN=test';
  return execFileSync('openssl', [...command.split(' '), '-addext', 'subjectAltName=IP:127.0.0.1'], { stdio: 'pipe' });
}

/** `secrets` holds, by `name/version` or `name/`, a `value` with `attributes`, or a `status` with an `error` or a `body`, and `headers`. */
async function startAzure(secrets) {
  const pem = selfSigned();
  const server = createServer({ key: pem, cert: pem }, ({ url, headers }, response) => {
    const send = (status, body, more) =>
      response
        .writeHead(status, { 'content-type': 'application/json; charset=utf-8', ...more })
        .end(typeof body === 'string' ? body : JSON.stringify(body));
    if (headers.authorization !== `Bearer ${TOKEN}`) {
      const error = { code: 'Unauthorized', message: 'AKV10000: Request is missing a Bearer or PoP token.' };
      return send(401, { error }, { 'www-authenticate': CHALLENGE });
    }
    const [, name, version] = /^\/secrets\/([^/?]+)\/?([^?]*)/.exec(url);
    const {
      status,
      error,
      body,
      headers: more,
      value,
      attributes,
    } = secrets[`${name}/${version}`] ?? {
      status: 404,
      error: { code: 'SecretNotFound', message: `A secret with (name/id) ${name} was not found in this key vault.` },
    };
    if (status) return send(status, body ?? { error }, more);
    const id = `https://${headers.host}/secrets/${name}/${version || 'f'.repeat(32)}`;
    send(200, { value, id, attributes: { enabled: true, created: 1767225600, updated: 1767225600, ...attributes } });
  });
  return { ...(await listen(server, 'https')), ca: pem, token: TOKEN };
}

module.exports = { startAzure };
