// Cloudflare's runtime, with and without its Node compatibility. The variables are the worker's bindings.
const assert = require('node:assert/strict');
const { test } = require('node:test');
const { buildSync } = require('esbuild');
const { documented } = require('../package/matrix/page');
const { ENV, PRINTED, assertNoFileSystem, assertObserved } = require('./expected');
const { project, start, tool } = require('./project');

const MAIN = `
  import { EnvVar, loadConfig, loadConfigOrExit, read } from 'envclass';
  import { observe, observeFiles } from './observe';
  import { ServerConfig } from './shop';
  import recipe from './worker';

  class KeyConfig {
    @EnvVar({ type: read.base64() }) key!: Buffer;
  }
  const ROUTES = {
    globals: () => [typeof process, typeof Buffer],
    observe,
    files: observeFiles,
    recipe: (env, request) => recipe.fetch(request, env).text(),
    implicit: () => loadConfig(ServerConfig),
    base64: () => [...loadConfig(KeyConfig, { env: { KEY: 'AQI=' } }).key],
    exit: () => loadConfigOrExit(ServerConfig, { env: {} }),
  };
  export default {
    async fetch(request, env) {
      try {
        return Response.json(await ROUTES[new URL(request.url).pathname.slice(1)](env, request));
      } catch (thrown) {
        return Response.json(String(thrown));
      }
    },
  };`;

/** Beside the texts it binds an object and a service, as real workers do. The worker can reach no network. */
const settings = (date, flags) => `
  using Workerd = import "/workerd/workerd.capnp";
  const config :Workerd.Config = (
    services = [(name = "main", worker = .worker), (name = "internet", network = (allow = []))],
    sockets = [(name = "http", address = "127.0.0.1:0", http = (), service = "main")],
  );
  const worker :Workerd.Worker = (
    modules = [(name = "main.js", esModule = embed "main.js")],
    compatibilityDate = "${date}",
    compatibilityFlags = ${JSON.stringify(flags)},
    bindings = [
      ${Object.entries({ ...ENV, HOST: 'shop.test' }).map(([name, text]) => `(name = "${name}", text = ${JSON.stringify(text)})`)},
      (name = "FLAGS", json = "{\\"beta\\": true}"),
      (name = "SELF", service = "main"),
    ],
  );`;

async function serve(t, decorators, date, flags) {
  const cwd = project(`workerd-${decorators}-${date}-${flags[0]}`, {
    'main.ts': MAIN,
    'config.ts': documented('config.ts'),
    'worker.ts': documented('worker.ts'),
    'config.capnp': settings(date, flags),
  });
  buildSync({
    absWorkingDir: cwd,
    entryPoints: ['main.ts'],
    outfile: 'main.js',
    bundle: true,
    keepNames: true,
    format: 'esm',
    target: 'es2024',
    conditions: ['workerd', 'worker', 'browser'],
    tsconfigRaw: { compilerOptions: { experimentalDecorators: decorators === 'legacy' } },
  });
  const workerd = tool('@cloudflare/workerd-linux-64/bin/workerd');
  const server = start(t, [workerd, 'serve', 'config.capnp', '--control-fd=1'], cwd);
  const [, port] = await server.printed(/"port":(\d+)/);
  const get = async (route) => (await fetch(`http://127.0.0.1:${port}/${route}`)).json();

  const observed = await get('observe');
  assert.equal(typeof observed, 'object', observed);
  await server.printed(PRINTED);
  assertObserved(observed, server.output());
  assert.equal(await get('recipe'), 'shop.test');
  return { server, get };
}

const TODAY = '2026-12-01';
const MISSING = /ServerConfig has 1 problem:[^]*- HOST is not set/;

for (const decorators of ['legacy', 'standard']) {
  test(`workerd with no Node compatibility, ${decorators} decorators`, async (t) => {
    const { get } = await serve(t, decorators, TODAY, ['no_nodejs_compat', 'no_nodejs_compat_v2']);
    assert.deepEqual(await get('globals'), ['undefined', 'undefined']);
    assertNoFileSystem(await get('files'));
    assert.match(await get('implicit'), /^ConfigDefinitionError: This runtime has no process\.env/);
    assert.match(await get('base64'), /^ConfigDefinitionError: read\.base64\(\) gives a Buffer/);
    assert.match(await get('exit'), MISSING);
  });

  test(`workerd with nodejs_compat, ${decorators} decorators`, async (t) => {
    const { server, get } = await serve(t, decorators, TODAY, ['nodejs_compat']);
    assert.deepEqual(await get('globals'), ['object', 'function']);
    assert.match((await get('files'))[0], /\.env does not exist/);
    assert.deepEqual(await get('implicit'), { host: 'shop.test', port: 80 });
    assert.deepEqual(await get('base64'), [1, 2]);
    await assert.rejects(get('exit'));
    await server.printed(MISSING);
  });
}

test('workerd with nodejs_compat, at a date before it had a file system', async (t) => {
  const { get } = await serve(t, 'legacy', '2024-09-23', ['nodejs_compat']);
  assertNoFileSystem(await get('files'));
  assert.match(await get('exit'), MISSING);
});
