// Measures how often the check for damaged text speaks: on the real .env files in ../shared, and on random secrets.
const assert = require('node:assert/strict');
const { createHash } = require('node:crypto');
const { readFileSync } = require('node:fs');
const { join } = require('node:path');
const { EnvVar, Secret, envFile, tryLoadConfig } = require('envclass');

const files = join(__dirname, '../../../shared/env-files');

/** The warnings and problems of a load in production. */
function complaints(type, { env, sources }) {
  const said = [];
  const options = { env: { ...env, NODE_ENV: 'production' }, sources, onWarning: (issue) => said.push(issue) };
  const { error } = tryLoadConfig(type, options);
  return said.concat(error?.issues ?? []);
}

function classNamed(names, isSecret) {
  class Names {}
  for (const name of names) {
    EnvVar(name, { type: String, allowEmpty: true })(Names.prototype, name);
    if (isSecret(name)) Secret()(Names.prototype, name);
  }
  return Names;
}

let placeholders = 0;
for (const [file, values] of Object.entries(JSON.parse(readFileSync(join(files, 'expected.json'), 'utf8')))) {
  const type = classNamed(Object.keys(values), (name) => /PASSWORD|SECRET|KEY|TOKEN/.test(name));
  for (const { variable, message } of complaints(type, { sources: [envFile(join(files, file))] })) {
    // One of the files does set three variables twice.
    if (message.includes('is set again')) continue;
    assert.match(values[variable], /^(?:changeme|changethis|x+|null)$/, message);
    console.log(`${file}: ${variable}=${values[variable]}`);
    placeholders++;
  }
}
assert.equal(placeholders, 13);

const printable = (bytes) => String.fromCharCode(...bytes.filter((byte) => byte < 188).map((byte) => 33 + (byte % 94)));
const KINDS = {
  base64: (bytes) => bytes.toString('base64', 0, 32),
  hex: (bytes) => bytes.toString('hex', 0, 32),
  bcrypt: (bytes) => `$2b$12$${bytes.toString('base64').replaceAll('+', '.').slice(0, 53)}`,
  ...Object.fromEntries(
    [8, 16, 32, 64, 128].map((length) => [`printable ASCII, ${length}`, (bytes) => printable(bytes).slice(0, length)]),
  ),
};
const ROUNDS = 100;
const names = Array.from({ length: 1000 }, (_, index) => `S${index}`);
const Many = classNamed(names, () => true);
for (const [kind, make] of Object.entries(KINDS)) {
  let count = 0;
  for (let round = 0; round < ROUNDS; round++) {
    const bytes = (name) => createHash('shake256', { outputLength: 256 }).update(`${kind} ${round} ${name}`).digest();
    count += complaints(Many, { env: Object.fromEntries(names.map((name) => [name, make(bytes(name))])) }).length;
  }
  console.log(`${kind}: ${count} of ${ROUNDS * names.length} random secrets give a warning`);
  assert.ok(count < (ROUNDS * names.length) / 2000);
}
