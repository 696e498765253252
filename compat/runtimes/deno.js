// Deno, with the permissions that its users give.
const assert = require('node:assert/strict');
const { test } = require('node:test');
const { ENV, assertObserved } = require('./expected');
const { project, run, tool } = require('./project');

const OBSERVE = `
  import { observe } from './observe.ts';
  console.log('\\n' + JSON.stringify(await observe(process.env)));`;

const LOAD = `
  import { Default, EnvVar, Nested, Secret, envFiles, loadConfigOrExit } from 'envclass';
  import { configFile } from 'envclass/files';
  import { ServerConfig } from './shop.ts';

  class AppConfig {
    @EnvVar({ type: String }) host!: string;
    @EnvVar({ type: String, aliases: ['KEY'] }) @Secret({ unset: true }) token!: string;
    @Default(80) port!: number;
  }
  class FleetConfig extends AppConfig {
    @Nested(() => ServerConfig, { each: 'list' }) mirrors!: ServerConfig[];
  }
  const sources = Deno.args.includes('files') ? [envFiles()] : Deno.args.includes('yaml') ? [configFile('shop.yaml')] : [];
  const onWarning = ({ message }: { message: string }) => console.error(message);
  const config = loadConfigOrExit(Deno.args.includes('fleet') ? FleetConfig : AppConfig, { sources, onWarning, exportEnv: true });
  console.log(JSON.stringify({ ...config, left: Deno.env.get('TOKEN') }));`;

for (const decorators of ['legacy', 'standard']) {
  const cwd = project(`deno-${decorators}`, {
    'deno.json': {
      nodeModulesDir: 'manual',
      unstable: ['sloppy-imports'],
      compilerOptions: decorators === 'legacy' ? { experimentalDecorators: true } : {},
    },
    'package.json': { type: 'module', dependencies: { envclass: '*' } },
    'observing.ts': OBSERVE,
    'load.ts': LOAD,
    'shop.yaml': 'port: 82\n',
    '.env': 'PORT=81\nUNDECLARED=1\n',
  });
  const deno = (args, env = { HOST: 'shop.test', TOKEN: 'hunter2', PROT: '1', MIRRORS_0_HOST: 'one.test' }) =>
    run([tool('@deno/linux-x64-glibc/deno'), 'run', '--quiet', '--no-remote', ...args.split(' ')], cwd, env);
  const loaded = (values, stderr = '') => ({
    status: 0,
    stdout: `${JSON.stringify({ host: 'shop.test', token: 'hunter2', port: 80, ...values })}\n`,
    stderr,
  });
  const check = (name, body) => test(`Deno, ${decorators} decorators: ${name}`, body);

  check('--allow-env gives what Node gives', () => {
    const { status, stdout, stderr } = deno('--allow-env observing.ts', ENV);
    assert.equal(status, 0, stderr);
    const lines = stdout.trim().split('\n');
    assertObserved(JSON.parse(lines.pop()), lines.join('\n') + stderr);
  });

  check('--allow-env=A,B loads, and skips the other names', () => {
    assert.deepEqual(deno('--allow-env=HOST,TOKEN load.ts'), loaded());
  });

  check('--allow-env=A,B with --allow-read reads .env files', () => {
    assert.deepEqual(deno('--allow-env=HOST,TOKEN --allow-read=. load.ts files'), loaded({ port: 81 }));
  });

  check('a ./.env that nothing reads gets advice only where it may be read', () => {
    assert.match(
      deno('--allow-env=HOST,TOKEN --allow-read=. load.ts').stderr,
      /^\.\/\.env sets PORT, but nothing reads/,
    );
    assert.doesNotMatch(deno('--allow-env load.ts').stderr, /\.env/);
  });

  check('a YAML file loads with the two names that its parser reads', () => {
    const flags = '--allow-env=HOST,TOKEN,LOG_TOKENS,LOG_STREAM --allow-read=.';
    assert.deepEqual(deno(`${flags} load.ts yaml`), loaded({ port: 82 }));
  });

  check('a report says that variables were out of reach', () => {
    const { status, stderr } = deno('--allow-env=TOKEN load.ts');
    assert.equal(status, 1);
    assert.match(stderr, /HOST is not set[^]*\nSources read: environment \(only what --allow-env permits\)\.\n/);
  });

  check('a list that cannot be searched for is not empty in silence', () => {
    const warning =
      'The environment may not be listed, so no items of MIRRORS_* are taken from it. Use --allow-env with no names.\n' +
      "Hint: If this is intended, add 'mirrors' to the option ignore.\n";
    assert.deepEqual(deno('--allow-env=HOST,TOKEN,MIRRORS_* load.ts fleet'), loaded({ mirrors: [] }, warning));
  });

  check('a file that may not be read names the flag', () => {
    const { status, stderr } = deno('--allow-env=HOST,TOKEN load.ts files');
    assert.equal(status, 1);
    assert.match(stderr, /\.env cannot be read: Deno's --allow-read does not permit it/);
  });
}
