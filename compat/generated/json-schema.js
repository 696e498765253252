// Go's validators, and so Helm, run a schema's patterns on RE2. Each must compile there, and agree with JavaScript.
const assert = require('node:assert/strict');
const { test } = require('node:test');
const { RE2JS } = require('re2js');
const { generate } = require('./generate');

const SAMPLES = [
  ...['', ' 80\t', '65536', '-1.5e3', 'TRUE', 'maybe', '1h 30m', '10MiB', '10\u212aB', '2026-01-31T09:30Z'],
  ...['https://a.test', 'https://a.test/b', 'a@b.test', 'fe80::1%eth0', 'a b'],
  ...['KAFKA', '\u212aafka', 'A+B', 'aab', '(c|d)', 'c', 'e\\f', '[g]', 'h-i/j', '^k$'],
  ...['SERVERS_10_PORT', 'SERVERS_01_PORT', 'zones.EU_PORT', 'zones-EU_PORT', 'zones.EU_WEST_PORT'],
];

const patterns = new Set();
JSON.parse(generate('json-schema', 'Typed'), (key, value) => {
  if (key === 'pattern') patterns.add(value);
  if (key === 'patternProperties') for (const name of Object.keys(value)) patterns.add(name);
  return value;
});

test('the schema has patterns, and this engine refuses what RE2 does', () => {
  assert.ok(patterns.size >= 15);
  assert.throws(() => RE2JS.compile('\\u212a'));
});

for (const pattern of patterns) {
  test(pattern, () => {
    const re2 = RE2JS.compile(pattern);
    const matched = SAMPLES.filter((text) => new RegExp(pattern, 'u').test(text));
    assert.ok(matched.some(Boolean), 'no sample matches');
    assert.deepEqual(
      SAMPLES.filter((text) => re2.matcher(text).find()),
      matched,
    );
  });
}
