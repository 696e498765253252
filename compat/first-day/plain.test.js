// Follows README.md in an empty folder, with TypeScript 7 as the only compiler, and goes on to use that project.
const assert = require('node:assert/strict');
const { before, test } = require('node:test');
const { follow } = require('./follow');
const { blocksOf, newProject } = require('./support');

const project = newProject('plain');
const { run, succeed, write } = project;
const GOOD = 'PORT=8080\nWORKERS=4\nAPI_KEY=hunter22\n';

before(async () => {
  await follow('README.md', project);
  project.install('expect@29.6.1 @nestjs/common@11.2.14 @nestjs/core@11.2.14');
});

test("check gives the report that the README's program gives", () => {
  const report = blocksOf('README.md').find(({ info }) => info === 'text output=part').code;
  const sources = `Sources read: environment.\nLooked for from ${project.cwd}, and not found: .env, .env.local.\n`;
  assert.deepEqual(run('PORT=eighty WORKERS=50 API_KYE=my-key npx envclass check config.ts'), {
    status: 1,
    stdout: '',
    stderr: `${report.replace('ConfigError: ', '')}\n${sources}`,
  });
});

test("the README's Nest module injects the config", () => {
  const module = blocksOf('README.md').find(({ info }) => info.includes('first-day/plain.test.js')).code;
  write('app.module.ts', module);
  write(
    'boot.ts',
    `import { NestFactory } from '@nestjs/core';
    import { AppModule, WorkerPool } from './app.module.js';
    const app = await NestFactory.createApplicationContext(AppModule, { logger: ['error'] });
    console.log(app.get(WorkerPool).config.workers);`,
  );
  assert.equal(succeed('npx tsc && WORKERS=4 API_KEY=my-key node boot.js'), '4\n');
  succeed('rm app.module.* boot.*');
});

test('every command works on a good .env file', () => {
  write('.env', GOOD);
  assert.match(succeed('node main.js'), /port: 8080/);
  const { stderr, ...checked } = run('npx envclass check config.ts --strict');
  assert.deepEqual(checked, { status: 0, stdout: 'AppConfig is valid.\n' });
  assert.match(stderr, /^Sources read: \.env, environment\.\nLooked for .*\n$/);
  assert.match(succeed('npx envclass explain config.ts'), /^WORKERS +4 +\.env:2$/m);
  assert.equal(succeed('npx envclass run config.ts -- printenv PORT'), '8080\n');
  assert.match(succeed('npx envclass generate example config.ts'), /^LOG_LEVEL=info$/m);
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
