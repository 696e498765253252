const { spawn } = require('node:child_process');
const { once } = require('node:events');
const { writeFileSync } = require('node:fs');
const { createServer } = require('node:http');
const { join } = require('node:path');
const { setTimeout: sleep } = require('node:timers/promises');
const { program } = require('../programs');
const { listen } = require('./stand-ins/listen');

const ROOT_TOKEN = 'the-root-token';

/** Runs the vault command with a free address on loopback, and waits until its log has these words. */
async function start(argumentsFor, ready, env = {}) {
  const binary = program('vault', '2.0.1');
  const { address, close: freePort } = await listen(createServer());
  await freePort();
  const child = spawn(binary, argumentsFor(new URL(address).host), { env });
  const exited = once(child, 'exit');
  const close = () => (child.kill(), exited);
  let log = '';
  for (const stream of [child.stdout, child.stderr]) stream.on('data', (chunk) => (log += chunk));

  for (let waited = 0; !log.includes(ready); waited += 50) {
    if (child.exitCode !== null || waited > 120_000) {
      await close();
      throw new Error(`Vault did not start:\n${log}`);
    }
    await sleep(50);
  }
  return { address, close, log };
}

/** Starts Vault in memory on loopback. `admin` calls its API as root, and throws unless the call succeeds. */
async function startRealVault() {
  const flags = ['-dev', '-dev-no-store-token', `-dev-root-token-id=${ROOT_TOKEN}`];
  const { address, close, log } = await start(
    (host) => ['server', ...flags, `-dev-listen-address=${host}`],
    'Root Token:',
  );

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

/** Starts Vault Proxy before a Vault, and waits until it has logged in with this AppRole. Its files go in `folder`. */
function startVaultProxy(vaultAddress, { roleId, secretId }, folder, addsToken) {
  const write = (name, text) => (writeFileSync(join(folder, name), text), join(folder, name));
  const configFor = (host) => `
    vault { address = "${vaultAddress}" }
    auto_auth {
      method "approle" {
        config = {
          role_id_file_path = "${write('role-id', roleId)}"
          secret_id_file_path = "${write('secret-id', secretId)}"
        }
      }
      sink "file" { config = { path = "${join(folder, 'token')}" } }
    }
    api_proxy { use_auto_auth_token = ${addsToken} }
    listener "tcp" {
      address = "${host}"
      tls_disable = true
      require_request_header = true
    }`;
  return start((host) => ['proxy', `-config=${write('proxy.hcl', configFor(host))}`], 'token written', {
    HOME: folder,
  });
}

module.exports = { startRealVault, startVaultProxy };
