// nest-app has the layout and the compiler settings of `nest new` from @nestjs/cli 12, without its telemetry and its linters.
const assert = require('node:assert/strict');
const { cpSync, readdirSync } = require('node:fs');
const { join } = require('node:path');
const { before, test } = require('node:test');
const { nodeOf } = require('../programs');
const { TARBALL, newProject } = require('./support');

const project = newProject('nest', nodeOf('node-24').path);
const { run, succeed, write } = project;

before(() => {
  cpSync(join(__dirname, 'nest-app'), project.cwd, { recursive: true });
  project.install(TARBALL);
  write('.env', 'PORT=0\nDB_FILE=shop.sqlite\nJWT_SECRET=a-secret-for-this-test\nJWT_LIFETIME=15m\n');
  succeed('npx nest build');
});

test("a token lasts as long as .env says, and the application reads what TypeORM's command has written", () => {
  succeed('npx typeorm migration:run --dataSource dist/data-source.js');
  const { token, orders } = JSON.parse(succeed('node dist/main.js'));
  const { iat, exp } = JSON.parse(Buffer.from(token.split('.')[1], 'base64url'));
  assert.equal(exp - iat, 15 * 60);
  assert.deepEqual(orders, [{ item: 'tea' }]);
  assert.deepEqual(
    readdirSync(project.cwd).filter((name) => name.endsWith('.sqlite')),
    ['shop.sqlite'],
  );
});

test("the data source needs no other section's variables, and the application does", () => {
  succeed('JWT_SECRET= npx typeorm migration:show --dataSource dist/data-source.js');
  const { status, stderr } = run('JWT_SECRET= node dist/main.js');
  assert.equal(status, 1);
  assert.match(stderr, /JWT_SECRET is empty/);
});

test('the command checks the class, and one section of it', () => {
  const { stderr, ...checked } = run('npx envclass check src/config.ts --strict');
  assert.deepEqual(checked, { status: 0, stdout: 'AppConfig is valid.\n' });
  assert.match(stderr, /^Sources read: \.env, environment\.\nLooked for .*\n$/);
  assert.equal(succeed('JWT_SECRET= npx envclass check src/config.ts#AppConfig.db'), 'AppConfig.db is valid.\n');
});

test('a test in vitest overrides the config', () => {
  assert.match(succeed('npx vitest run'), /Tests +1 passed/);
});

test('the class in a providers list stops the start', () => {
  write('src/app.module.ts', project.read('src/app.module.ts').replace('providers: [', 'providers: [AppConfig, '));
  const { status, stderr } = run('npx nest build && node dist/main.js');
  assert.equal(status, 1);
  assert.match(stderr, /AppModule lists AppConfig in its providers/);
});
