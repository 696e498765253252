const assert = require('node:assert/strict');
const { inspect } = require('node:util');
const { EnvVar, loadConfigAsync, Secret } = require('envclass');

// Outside `run`, an SDK could find real credentials, or look for a metadata server.
assert.equal(process.env.AWS_EC2_METADATA_DISABLED, 'true', 'Run this through compat/secrets/run');
assert.equal(process.env.METADATA_SERVER_DETECTION, 'none', 'Run this through compat/secrets/run');

function motoEndpoint() {
  assert.match(process.env.AWS_ENDPOINT_URL ?? '', /^http:\/\/127\.0\.0\.1:\d+$/);
  return process.env.AWS_ENDPOINT_URL;
}

/** A class with a secret text field for each variable. */
function secretsClass(...variables) {
  class Secrets {}
  for (const name of variables) {
    EnvVar(name, { type: String })(Secrets.prototype, name);
    Secret()(Secrets.prototype, name);
  }
  return Secrets;
}

/** Loads a class that has a secret field for each of these variables, and gives the values. */
async function loadSecrets(env, options) {
  return { ...(await loadConfigAsync(secretsClass(...Object.keys(env)), { env, ...options })) };
}

function resolve(resolver, name, params = {}, signal = new AbortController().signal) {
  return resolver.resolve({ name, params, signal });
}

/** The resolver rejects with these words, and with nothing else that could be printed. */
async function refuses(resolving, message) {
  await assert.rejects(resolving, (error) => {
    assert.equal(error.message, message);
    assert.deepEqual(Object.getOwnPropertyNames(error).sort(), ['message', 'stack'], inspect(error));
    return true;
  });
}

module.exports = { loadSecrets, motoEndpoint, refuses, resolve, secretsClass };
