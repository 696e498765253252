const { spawn } = require('node:child_process');
const { once } = require('node:events');
const { createServer } = require('node:http');
const { setTimeout: sleep } = require('node:timers/promises');
const { program } = require('../programs');
const { listen } = require('./stand-ins/listen');

const ROOT_TOKEN = 'the-root-token';

/** Starts Vault in memory on loopback. `admin` calls its API as root, and throws unless the call succeeds. */
async function startRealVault() {
  const binary = program('vault', '2.0.1');
  const { address, close: freePort } = await listen(createServer());
  await freePort();
  const flags = [`-dev-listen-address=${new URL(address).host}`, `-dev-root-token-id=${ROOT_TOKEN}`];
  const child = spawn(binary, ['server', '-dev', '-dev-no-store-token', ...flags], { env: {} });
  const exited = once(child, 'exit');
  const close = () => (child.kill(), exited);
  let log = '';
  for (const stream of [child.stdout, child.stderr]) stream.on('data', (chunk) => (log += chunk));

  for (let waited = 0; !log.includes('Root Token:'); waited += 50) {
    if (child.exitCode !== null || waited > 120_000) {
      await close();
      throw new Error(`Vault did not start:\n${log}`);
    }
    await sleep(50);
  }

  async function admin(path, body, method = 'POST') {
    const response = await fetch(`${address}/v1/${path}`, {
      method,
      headers: { 'x-vault-token': ROOT_TOKEN },
      body: typeof body === 'string' ? body : JSON.stringify(body),
    });
    const text = await response.text();
    if (!response.ok) throw new Error(`${method} ${path}: ${response.status} ${text}`);
    return text && JSON.parse(text);
  }

  return { address, token: ROOT_TOKEN, unsealKey: /Unseal Key: (\S+)/.exec(log)[1], admin, close };
}

module.exports = { startRealVault };
