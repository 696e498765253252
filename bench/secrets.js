// A load with 30 references beside a load with one, when the manager takes 50 ms over each answer.
// Run `npm run build` first. It exits with 1 when a row is above the target.
const assert = require('node:assert/strict');
const { setTimeout: sleep } = require('node:timers/promises');
const { EnvVar, loadConfigAsync, Secret } = require('envclass');
const { awsSecretsManager, vault } = require('envclass/secrets');
const { startVault } = require('../compat/secrets/stand-ins/vault');

const TARGET = 5;
const LATENCY = 50;
const MANY = 30;
const RUNS = 9;

const secretOf = (name) => JSON.stringify({ password: `password-of-${name}` });

/** The time of one load, in which each reference names a secret of its own. */
async function timeLoad(resolver, count) {
  class Secrets {}
  const [env, expected] = [{}, {}];
  for (let index = 0; index < count; index++) {
    const variable = `SECRET_${index}`;
    for (const decorate of [EnvVar(variable, { type: String }), Secret()]) decorate(Secrets.prototype, variable);
    env[variable] = `${resolver.scheme}://secret/${index}?key=password`;
    expected[variable] = `password-of-secret/${index}`;
  }
  const start = performance.now();
  const config = await loadConfigAsync(Secrets, { env, resolvers: [resolver] });
  const time = performance.now() - start;
  assert.deepEqual({ ...config }, expected);
  return time;
}

async function compare(row, resolver) {
  const times = [[], []];
  for (let run = 0; run < RUNS; run++) {
    times[0].push(await timeLoad(resolver, 1));
    times[1].push(await timeLoad(resolver, MANY));
  }
  const [one, many] = times.map((values) => values.toSorted((a, b) => a - b)[RUNS >> 1]);
  const isMet = many / one <= TARGET;
  console.log(
    `References, ${row}: ${MANY} in ${Math.round(many)} ms, one in ${Math.round(one)} ms, ` +
      `ratio ${(many / one).toFixed(2)} (at most ${TARGET}) ${isMet ? 'ok' : 'MISSED'}`,
  );
  if (!isMet) process.exitCode = 1;
}

async function main() {
  const getSecretValue = ({ SecretId }) => sleep(LATENCY, { SecretString: secretOf(SecretId) });
  await compare('a client in memory', awsSecretsManager({ getSecretValue }));

  const names = Array.from({ length: MANY }, (_, index) => `secret/${index}`);
  const server = await startVault(Object.fromEntries(names.map((name) => [name, [secretOf(name)]])));
  server.intercept = () => sleep(LATENCY);
  await compare("Vault's stand-in over HTTP", vault({ address: server.address, token: 'root-token' }));
  await server.close();
}

main();
