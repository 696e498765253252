// spec/cli/golden.spec.ts holds today's generators to the golden files. This holds the golden files to the last
// release, so that they cannot be changed along with the code.
const assert = require('node:assert/strict');
const { execFileSync } = require('node:child_process');
const { cpSync, readFileSync } = require('node:fs');
const { join } = require('node:path');
const { test } = require('node:test');
const { LAST_RELEASE, ROOT, build } = require('./releases');

const GOLDEN = join(ROOT, 'spec/cli/fixtures/golden');
const release = build(LAST_RELEASE);
cpSync(join(GOLDEN, 'config.ts'), join(release, 'golden/config.ts'));
cpSync(join(GOLDEN, 'tsconfig.json'), join(release, 'golden/tsconfig.json'));

const { KINDS } = require(join(release, 'dist/cli/generate/generators'));
const names = readFileSync(join(GOLDEN, 'config.ts'), 'utf8').match(/(?<=^export class )\w+/gm);

for (const name of names) {
  for (const kind of KINDS) {
    test(`${LAST_RELEASE} generates the golden ${kind} of ${name}`, () => {
      const args = ['dist/cli.js', 'generate', kind, `golden/config.ts#${name}`];
      const generated = execFileSync(process.execPath, args, { cwd: release, encoding: 'utf8' });
      assert.equal(generated, readFileSync(join(GOLDEN, `${name}.${kind}.txt`), 'utf8'));
    });
  }
}
