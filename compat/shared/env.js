// Checks the built package against the real .env files and the small cases in ../shared.
const assert = require('node:assert/strict');
const { mkdtempSync, readFileSync, rmSync, writeFileSync } = require('node:fs');
const { tmpdir } = require('node:os');
const { join } = require('node:path');
const { EnvVar, envFile, tryLoadConfig } = require('envclass');

const shared = join(__dirname, '../../../shared');
const readJson = (path) => JSON.parse(readFileSync(join(shared, path), 'utf8'));

function load(path, names) {
  class Names {}
  for (const name of names) EnvVar(name, { type: String, allowEmpty: true })(Names.prototype, name);
  const warnings = [];
  return {
    warnings,
    ...tryLoadConfig(Names, { env: {}, sources: [envFile(path)], onWarning: (issue) => warnings.push(issue) }),
  };
}

function assertReads(path, expected, label) {
  const { ok, value, error } = load(path, Object.keys(expected));
  assert.ok(ok, `${label}: ${error?.message}`);
  assert.deepEqual({ ...value }, expected, label);
}

let values = 0;
for (const [file, expected] of Object.entries(readJson('env-files/expected.json'))) {
  assertReads(join(shared, 'env-files', file), expected, file);
  values += Object.keys(expected).length;
}
assert.equal(values, 274);

const cases = readJson('env-cases.json');
const folder = mkdtempSync(join(tmpdir(), 'envclass-'));
for (const { name, file, expect } of cases) {
  const path = join(folder, `${name}.env`);
  writeFileSync(path, file);
  if (typeof expect === 'object') assertReads(path, expect, name);
  else {
    const { error, warnings } = load(path, ['A']);
    const said = [...(error?.issues ?? []), ...(expect === 'issue' ? [] : warnings)];
    assert.ok(
      said.some(({ message }) => message.includes(`${path}:`)),
      `${name}: no issue names the file and line`,
    );
  }
}
rmSync(folder, { recursive: true });
console.log(`${values} values of real .env files and ${cases.length} cases hold`);
