// For each real .env file in ../shared: `init` writes a class, which compiles under strict, passes `check`,
// gives each value the meaning that it had, and holds no secret.
const assert = require('node:assert/strict');
const { execFileSync, spawnSync } = require('node:child_process');
const { mkdirSync, readdirSync, readFileSync, rmSync, writeFileSync } = require('node:fs');
const { join } = require('node:path');
const { describeConfig, envFile, loadConfig } = require('../..');

const root = join(__dirname, '../..');
const shared = join(root, '../shared/env-files');
// Inside the package, so that 'envclass' is the package itself.
const folder = join(root, '.build/shared-init');
const expected = JSON.parse(readFileSync(join(shared, 'expected.json'), 'utf8'));
const files = readdirSync(shared).filter((name) => name.endsWith('.env'));
assert.ok(files.length > 0);

const node = (...argv) => execFileSync(process.execPath, argv, { cwd: folder, encoding: 'utf8', stdio: 'pipe' });
const envclass = (...argv) => node(join(root, 'dist/cli.js'), ...argv);

rmSync(folder, { recursive: true, force: true });
mkdirSync(folder, { recursive: true });
for (const file of files) envclass('init', join(shared, file), '--out', `${file}.ts`);

const compilerOptions = { strict: true, noUnusedLocals: true, module: 'node20', types: ['node'], skipLibCheck: true };
for (const legacy of [false, true]) {
  const options = { ...compilerOptions, experimentalDecorators: legacy, emitDecoratorMetadata: legacy };
  writeFileSync(join(folder, 'tsconfig.json'), JSON.stringify({ compilerOptions: options }));
  node(require.resolve('typescript/bin/tsc'), '--rootDir', '.', '--outDir', 'out');
}

/** Whether a loaded value is what a text says. */
function means(text, value) {
  if (text === '') return value === undefined;
  if (/^(?:true|false)$/i.test(text)) return value === (text.toLowerCase() === 'true');
  if (/^\d+$/.test(text)) return value === Number(text);
  return typeof value === 'string' ? value === text : JSON.stringify(value) === text || value.join?.() === text;
}

let values = 0;
let secrets = 0;
for (const file of files) {
  const args = [join(root, 'dist/cli.js'), 'check', `${file}.ts`, '-e', join(shared, file), '--no-env'];
  const { stdout, stderr } = spawnSync(process.execPath, args, { cwd: folder, encoding: 'utf8' });
  assert.match(stdout, /^AppConfig is valid/, file);
  assert.doesNotMatch(stderr, /\.ts:\d+\)|Not checked/, `${file}: check has something to say about the draft's types`);
  const { AppConfig } = require(join(folder, 'out', `${file}.js`));
  const config = loadConfig(AppConfig, { env: {}, sources: [envFile(join(shared, file))], onWarning: () => {} });
  const fields = new Map(describeConfig(AppConfig).map((field) => [field.variable, field]));
  const texts = readFileSync(join(folder, `${file}.ts`), 'utf8').match(/(?<=(?:help|example): ).*/g) ?? [];
  for (const [name, text] of Object.entries(expected[file])) {
    assert.ok(fields.has(name), `${file}: no field reads ${name}`);
    const { path, secret, required, type } = fields.get(name);
    const value = path.split('.').reduce((section, key) => section[key], config);
    assert.ok(means(text, value), `${file}: ${name} has changed its meaning`);
    assert.equal(required, text !== '' && text !== 'null', `${file}: whether ${name} is required`);
    values++;
    const named = type !== 'boolean' && /(?:PASSWORD|SECRET|_KEY|_TOKEN)$/.test(name);
    if (!named && !/:\/\/[^/]*:[^/]*@/.test(text)) continue;
    assert.ok(secret, `${file}: ${name} is not a secret`);
    assert.ok(!required || !texts.some((copied) => copied.includes(text)), `${file}: ${name} was copied`);
    secrets++;
  }
}
assert.ok(secrets > 0);
rmSync(folder, { recursive: true });
console.log(
  `init wrote ${files.length} classes that keep the meaning of ${values} values, and copied none of ${secrets} secrets`,
);
