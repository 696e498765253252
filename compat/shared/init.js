// For each real .env file in ../shared: `init` writes a class, which compiles under strict and passes `check`.
const assert = require('node:assert/strict');
const { execFileSync } = require('node:child_process');
const { mkdirSync, readdirSync, readFileSync, rmSync, writeFileSync } = require('node:fs');
const { join } = require('node:path');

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
  node(require.resolve('typescript/bin/tsc'), '--noEmit');
}

let secrets = 0;
for (const file of files) {
  const flags = [`${file}.ts`, '-e', join(shared, file), '--no-env'];
  assert.equal(envclass('check', ...flags), 'AppConfig is valid.\n', file);
  const { fields } = JSON.parse(envclass('explain', ...flags, '--json'));
  const values = new Map(fields.map(({ variable, value }) => [variable, value]));
  const texts = readFileSync(join(folder, `${file}.ts`), 'utf8').match(/(?<=(?:help|example): ).*/g) ?? [];
  for (const [name, text] of Object.entries(expected[file] ?? {})) {
    assert.ok(values.has(name), `${file}: no field reads ${name}`);
    if (text === '' || !(/(?:PASSWORD|SECRET|_KEY|_TOKEN)$/.test(name) || /:\/\/[^/]*:[^/]*@/.test(text))) continue;
    assert.equal(values.get(name), '********', `${file}: ${name} is not a secret`);
    assert.ok(!texts.some((copied) => copied.includes(text)), `${file}: ${name} was copied`);
    secrets++;
  }
}
assert.ok(secrets > 0);
rmSync(folder, { recursive: true });
console.log(`init wrote ${files.length} classes that compile and pass check, and copied none of ${secrets} secrets`);
