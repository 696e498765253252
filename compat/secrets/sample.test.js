const assert = require('node:assert/strict');
const { execFile } = require('node:child_process');
const { readFileSync } = require('node:fs');
const { createServer } = require('node:http');
const { join } = require('node:path');
const { test } = require('node:test');
const { promisify } = require('node:util');
const { listen } = require('./stand-ins/listen');
const { motoEndpoint } = require('./support');

const MAIN = join(__dirname, '.build/samples/secret-manager/main.js');
const run = (file, args, env) => promisify(execFile)(file, args, { env: { ...process.env, ...env } });
const sample = (DB_PASSWORD, AWS_ENDPOINT_URL = motoEndpoint()) =>
  run(process.execPath, [MAIN], { DB_PASSWORD, AWS_ENDPOINT_URL, NODE_NO_WARNINGS: '1' });

test('the sample reads its password from moto', async () => {
  await run(process.execPath, [join(__dirname, 'seed.js')]);
  const { stdout } = await sample('aws-sm://prod/db?key=password');
  assert.equal(
    stdout,
    `DB_HOST localhost (default)
DB_PASSWORD ******** (aws-sm://prod/db?key=password)
The password has ${'password-from-moto'.length} characters.
`,
  );
});

test('the sample contacts nothing when it has a plain value', async (t) => {
  const connected = t.mock.fn((socket) => socket.destroy());
  const server = await listen(createServer().on('connection', connected));
  t.after(server.close);
  const { stdout } = await sample('laptop-password', server.address);
  assert.equal(
    stdout,
    `DB_HOST localhost (default)
DB_PASSWORD ******** (environment)
The password has ${'laptop-password'.length} characters.
`,
  );
  assert.equal(connected.mock.callCount(), 0);
});

test('the first block of docs/secret-managers.md is made of lines of the sample', () => {
  const read = (path) => readFileSync(join(__dirname, '../..', path), 'utf8');
  const [, block] = /```ts checked-by.*\n([^]*?)```/.exec(read('docs/secret-managers.md'));
  const main = read('samples/secret-manager/config.ts') + read('samples/secret-manager/main.ts');
  for (const line of block.split('\n')) assert.ok(main.includes(line), line);
});
