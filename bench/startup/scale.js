// Times the first load, decorators included, of a class with N fields, N .env lines and N unrelated variables.
// Usage: node scale.js SCENARIO N. It prints milliseconds.
const assert = require('node:assert/strict');
const { mkdtempSync, rmSync, writeFileSync } = require('node:fs');
const { tmpdir } = require('node:os');
const { join } = require('node:path');

const SCENARIOS = {
  valid: { line: (name) => `${name}=1`, issues: 0, warnings: 0 },
  'valid with rules': { line: (name) => `${name}=1`, rules: true, issues: 0, warnings: 0 },
  'typos hidden by defaults': {
    line: (name) => `${name.replace('SETTING', 'SETTNIG')}=1`,
    defaults: true,
    issues: 0,
    warnings: 1,
  },
  'missing, with typos': { line: (name) => `${name.replace('SETTING', 'SETTNIG')}=1`, issues: 1, warnings: 0 },
  'malformed secrets': { line: (name) => `${name}=not-${name}-a-number`, secrets: true, issues: 1, warnings: 0 },
};

function measure(scenario, size, file) {
  const { Default, EnvVar, Secret, envFile, tryLoadConfig } = require('envclass');
  const { Max } = require('class-validator');
  // Letters and not digits, since the typo search does more work on letters.
  const word = (n) => n.toString(26).replace(/\d/g, (digit) => 'qrstuvwxyz'[digit]);
  const keys = Array.from({ length: size }, (_, n) => `setting_${word(n)}`);
  const env = Object.fromEntries(keys.map((_, n) => [`UNRELATED_${word(n).toUpperCase()}`, 'x']));
  writeFileSync(file, keys.map((key) => scenario.line(key.toUpperCase())).join('\n'));
  let warnings = 0;

  const start = performance.now();
  class Config {}
  for (const key of keys) {
    EnvVar({ type: Number })(Config.prototype, key);
    if (scenario.defaults) Default(0)(Config.prototype, key);
    if (scenario.secrets) Secret()(Config.prototype, key);
    if (scenario.rules) Max(9)(Config.prototype, key);
  }
  const result = tryLoadConfig(Config, { env, sources: [envFile(file)], onWarning: () => warnings++ });
  const elapsed = performance.now() - start;

  assert.deepEqual([result.error?.issues.length ?? 0, warnings], [scenario.issues * size, scenario.warnings * size]);
  return elapsed;
}

if (require.main === module) {
  const folder = mkdtempSync(join(tmpdir(), 'envclass-'));
  console.log(measure(SCENARIOS[process.argv[2]], Number(process.argv[3]), join(folder, '.env')));
  rmSync(folder, { recursive: true });
}

module.exports = { SCENARIOS };
