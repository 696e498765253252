// The environment that Compose makes of a generated block must load as the shell's own would.
const assert = require('node:assert/strict');
const { spawnSync } = require('node:child_process');
const { mkdtempSync, rmSync, writeFileSync } = require('node:fs');
const { tmpdir } = require('node:os');
const { join } = require('node:path');
const { after, test } = require('node:test');
const { parse } = require('yaml');
const { loadConfig } = require('../..');
const classes = require('./classes');
const { generate } = require('./generate');

const folder = mkdtempSync(join(tmpdir(), 'envclass-compose-'));
after(() => rmSync(folder, { recursive: true }));
const tokenFile = join(folder, 'token');
writeFileSync(tokenFile, 'from-a-file');

function config(className, shell) {
  const block = generate('compose', className).replace(/^(?=.)/gm, '    ');
  writeFileSync(join(folder, 'docker-compose.yml'), `services:\n  app:\n    image: app\n${block}`);
  const env = { PATH: process.env.PATH, LANG: 'C.UTF-8', ...shell };
  return spawnSync('docker-compose', ['config'], { cwd: folder, env, encoding: 'utf8' });
}

for (const [className, shell] of [
  ['Shop', { SITE: 'https://shop.test', REGION: 'eu', TOKEN: 'plain' }],
  ['Shop', { SITE: 'https://shop.test', ZONE: 'us', TOKEN_FILE: tokenFile }],
  ['Quiet', {}],
  ['Awkward', {}],
]) {
  test(`${className} passes with ${Object.keys(shell).join(', ') || 'nothing set'}`, () => {
    const { status, stdout, stderr } = config(className, shell);
    assert.deepEqual({ status, stderr }, { status: 0, stderr: '' });
    // The output is a Compose file again, so a $ is doubled in it.
    const { services } = parse(stdout, { schema: 'failsafe', customTags: ['null'] });
    const entries = Object.entries(services.app.environment ?? {});
    const env = Object.fromEntries(entries.map(([name, value]) => [name, value?.replaceAll('$$', '$')]));
    assert.deepEqual(loadConfig(classes[className], { env }), loadConfig(classes[className], { env: shell }));
  });
}

test('Compose refuses to start without a required variable', () => {
  const { status, stderr } = config('Shop', { REGION: 'eu', TOKEN: 'plain' });
  assert.equal(status, 1);
  assert.match(stderr, /SITE/);
});
