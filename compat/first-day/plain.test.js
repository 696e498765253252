// Follows README.md in an empty folder, with TypeScript 7 as the only compiler.
const assert = require('node:assert/strict');
const { before, test } = require('node:test');
const { TARBALL, blocksOf, newProject } = require('./support');

const project = newProject('plain');
const { run, succeed, write } = project;
const blocks = blocksOf('README.md');
const GOOD = 'NODE_ENV=production\nPORT=8080\nDATABASE_URL=postgres://db/shop\nAPI_KEY=hunter22\nTOKEN_SECONDS=1h\n';

before(() => {
  succeed('npm init --yes');
  project.install(`${TARBALL} class-validator@0.14.0 typescript@7.1.2 @types/node@20.19.43 expect@29.6.1`);
  succeed(blocks.find(({ info }) => info.includes('first-day/plain.test.js')).code);
  for (const { info, code } of blocks) if (info.includes('file=')) write(info.split('file=')[1], code);
  succeed('npx tsc');
});

test("the README's program and check give the README's report", () => {
  const at = blocks.findIndex(({ info }) => info === 'text output');
  const report = blocks[at].code.replace('/app', project.cwd);
  assert.equal(run(blocks[at - 1].code).stdout, report);
  assert.deepEqual(run('NODE_ENV=prod npx envclass check config.ts'), { status: 1, stdout: '', stderr: report });
});

test('every command works on a good .env file', () => {
  write('.env', GOOD);
  assert.equal(succeed('node main.js'), 'Listening on 8080\n');
  const { stderr, ...checked } = run('npx envclass check config.ts --strict');
  assert.deepEqual(checked, { status: 0, stdout: 'AppConfig is valid.\n' });
  assert.match(stderr, /^Sources read: \.env, environment\.\nLooked for .*\n$/);
  assert.match(succeed('npx envclass explain config.ts'), /^TOKEN_SECONDS +3600 +\.env:5$/m);
  assert.equal(succeed('npx envclass run config.ts -- printenv PORT'), '8080\n');
  assert.match(succeed('npx envclass generate example config.ts'), /^TOKEN_SECONDS=15m$/m);
  assert.equal(succeed('npx envclass audit config.ts'), 'No direct read of the environment in 2 files.\n');
});

test('check finds what only the types tell', () => {
  write('wrong/level.ts', "export enum Level { Debug = 'debug', Info = 'info' }");
  write(
    'wrong/config.ts',
    `import { EnvVar } from 'envclass';
    import { Level } from './level.js';
    class Base { @EnvVar() level!: Level; }
    export class AppConfig extends Base {
      @EnvVar({ optional: true }) region!: string;
      forgotten!: string;
    }`,
  );
  const { status, stdout } = run('LEVEL=banana npx envclass check wrong/config.ts --json');
  const { issues, warnings } = JSON.parse(stdout);
  const places = (all) => all.map(({ message }) => /\S+ \(wrong.*?\)/.exec(message)[0]);
  assert.deepEqual(
    [status, places(issues), places(warnings)],
    [
      1,
      ['AppConfig.level (wrong/config.ts:3)'],
      ['AppConfig.region (wrong/config.ts:5)', 'AppConfig.forgotten (wrong/config.ts:6)'],
    ],
  );
});

test('a mistake in the syntax is named by its line, which is not quoted', () => {
  write('wrong/syntax.ts', "\nexport const password = 'hunter22' process.env;");
  for (const command of ['check wrong/syntax.ts', 'audit config.ts wrong']) {
    const { status, stderr } = run(`npx envclass ${command}`);
    assert.equal(status, 2);
    assert.match(stderr, /^(?![^]*hunter22)[^]*wrong\/syntax\.ts:2:\d+: /);
  }
});

test("jest 29's toMatchObject takes a config as what is expected", () => {
  write(
    'match.js',
    `import { expect } from 'expect';
    import { loadConfig } from 'envclass';
    import { AppConfig } from './config.js';
    const config = loadConfig(AppConfig);
    expect({ ...config, more: 1 }).toMatchObject(config);
    expect({ ...config, port: 1 }).not.toMatchObject(config);`,
  );
  write('.env', GOOD);
  succeed('node match.js');
});
