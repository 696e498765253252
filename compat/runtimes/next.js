// A Next.js application, built with no variable set and then started.
const assert = require('node:assert/strict');
const { test } = require('node:test');
const { documented } = require('../package/matrix/page');
const { ENV, PRINTED, assertNoFileSystem, assertObserved } = require('./expected');
const { project, run, start, tool } = require('./project');

const NEXT = [process.execPath, tool('next/dist/bin/next')];
const START = [...NEXT, 'start', '--hostname', '127.0.0.1', '--port', '0'];

const route = (name, from, call, runtime = 'nodejs') => `
  import { ${name} } from '../../${from}';
  export const dynamic = 'force-dynamic';
  export const runtime = '${runtime}';
  export const GET = async () => Response.json(await ${name}(${call}));`;

function build(name, compilerOptions, files) {
  const cwd = project(name, {
    'package.json': { private: true },
    'tsconfig.json': { compilerOptions: { strict: true, target: 'ES2017', ...compilerOptions } },
    // The root keeps it from the checkout's packages. Minifying would rename the class that reports name.
    'next.config.js': `module.exports = { turbopack: { root: ${JSON.stringify(__dirname)} }, experimental: { turbopackMinify: false } };`,
    'config.ts': documented('config.ts'),
    'app/config/route.ts': route('getConfig', 'config', ''),
    ...files,
  });
  const { status, stdout, stderr } = run([...NEXT, 'build'], cwd);
  return { cwd, status, output: stdout + stderr };
}

test('Next.js with no experimentalDecorators: the build names the fix', () => {
  const { status, output } = build('next-default', {}, {});
  assert.equal(status, 1, output);
  assert.match(output, /Fix: set "experimentalDecorators": true under "compilerOptions" in tsconfig\.json/);
});

test('Next.js with the recipe', async (t) => {
  const { cwd, status, output } = build(
    'next-recipe',
    { experimentalDecorators: true },
    {
      'instrumentation.ts': documented('instrumentation.ts'),
      'app/nodejs/route.ts': route('observe', 'observe', 'process.env'),
      'app/edge/route.ts': route('observe', 'observe', '{ ...process.env }', 'edge'),
      'app/files/route.ts': route('observeFiles', 'observe', '{ ...process.env }', 'edge'),
    },
  );
  assert.equal(status, 0, output);

  async function serve(t) {
    const server = start(t, START, cwd, { ...ENV, HOST: 'shop.test' });
    const [origin, port] = await server.printed(/http:\/\/127\.0\.0\.1:([1-9]\d*)(?=\s)/);
    return { server, port: Number(port), get: async (path) => (await fetch(origin + path)).json() };
  }

  await t.test('a bad start ends with the report', async (t) => {
    const server = start(t, START, cwd, { HOST: 'shop.test' });
    assert.equal(await server.ended, 1, server.output());
    assert.match(server.output(), /AppConfig has 1 problem:\n\n {2}- TOKEN is not set/);
  });

  await t.test('a route gets the values that the server was started with', async (t) => {
    const { get, port } = await serve(t);
    // Next.js sets PORT to the one that it listens on.
    assert.deepEqual(await get('/config'), { host: 'shop.test', token: '********', port });
  });

  for (const runtime of ['nodejs', 'edge']) {
    await t.test(`the ${runtime} runtime gives what Node gives`, async (t) => {
      const { server, get } = await serve(t);
      const observed = await get(`/${runtime}`);
      await server.printed(PRINTED);
      assertObserved(observed, server.output());
      if (runtime === 'edge') assertNoFileSystem(await get('/files'));
    });
  }
});
