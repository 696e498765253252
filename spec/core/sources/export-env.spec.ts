import { writeFileSync } from 'node:fs';
import { envFile, envFiles, EnvVar, explainConfig, loadConfig, Nested, Secret, tryLoadConfig } from 'envclass';
import type { ConfigClass, LoadOptions } from 'envclass';
import { ignoring } from '../../support/advice';
import { inFolder } from '../../support/folder';
import { classOf } from '../../support/load';

const App = classOf(['X_HOST']);
const ours = () => Object.fromEntries(Object.entries(process.env).filter(([name]) => name.startsWith('X_')));

function load(type: ConfigClass, options: LoadOptions = {}) {
  const warnings: string[] = [];
  const onWarning: LoadOptions['onWarning'] = ({ message }) => warnings.push(message);
  return {
    ...tryLoadConfig(type, { sources: [envFiles({ mode: 'eu' })], exportEnv: true, onWarning, ...options }),
    warnings,
  };
}

afterEach(() => {
  for (const name of Object.keys(ours())) delete process.env[name];
});

test("the files' values, declared or not, go merged and expanded where the environment lacks them", () => {
  inFolder({ '.env': 'X_HOST=a\nX_URL=pg://${X_HOST}/${X_SHELL}\nX_SHELL=file\nX_EMPTY=', '.env.eu': 'X_HOST=b' });
  process.env['X_SHELL'] = 'shell';
  expect(load(App).warnings).toEqual([]);
  expect(ours()).toEqual({ X_HOST: 'b', X_URL: 'pg://b/shell', X_SHELL: 'shell', X_EMPTY: '' });
});

test('nothing goes without the option, with env, or after a bad load', () => {
  inFolder({ '.env': 'X_HOST=a' });
  const results = [load(App, { exportEnv: false }), load(App, { env: {} }), load(classOf(['X_OTHER']))];
  expect([results.map(({ ok }) => ok), ours()]).toEqual([[true, true, false], {}]);
});

test("never another source's value, one that lost to it, or a secret that is unset", () => {
  class Keys {
    @EnvVar('X_KEY') @Secret({ unset: true }) key!: string;
    @EnvVar('X_KEPT') @Secret() kept!: string;
  }
  inFolder({ '.env': 'X_KEY=hunter22\nX_KEPT=k\nX_LOST=file\nX_URL=a:${X_KEY}' });
  const other = { name: 'other', read: () => ({ X_LOST: 'other', X_OWN: 'other' }) };
  expect(load(Keys, { sources: [envFile('.env'), other] }).warnings).toEqual([
    `X_URL (.env:4) is not exported: it holds a secret that has unset: true.\n${ignoring('X_URL')}`,
  ]);
  expect(ours()).toEqual({ X_KEPT: 'k' });
});

test('a value that cannot be read is a warning, and with strict a problem', () => {
  inFolder({ '.env': 'X_HOST=a\nX_A=${X_NONE:?}\nX_B=${X_A}' });
  expect([load(App, { strict: true }).ok, ours()]).toEqual([false, {}]);
  expect(load(App).warnings).toEqual([
    'X_A (.env:2) is not exported: it refers to X_NONE, which is not set.',
    'X_B (.env:3) is not exported: it uses X_A (.env:2), which refers to X_NONE, which is not set.',
  ]);
  expect(ours()).toEqual({ X_HOST: 'a' });
});

test("a later load takes them as the files' values, so edits count", () => {
  inFolder({ '.env': 'X_HOST=a\nX_GONE=1\nX_MINE=1\nX_PATH=${X_PATH:-}:bin' });
  load(App);
  process.env['X_MINE'] = 'changed';
  writeFileSync('.env', 'X_HOST=b\nX_MINE=2\nX_PATH=${X_PATH:-}:bin');
  expect(explainConfig(loadConfig(App, { sources: [envFile('.env')] }))).toEqual([
    { path: 'X_HOST', variable: 'X_HOST', value: 'b', origin: '.env:1', overrode: [] },
  ]);
  load(App);
  expect(ours()).toEqual({ X_HOST: 'b', X_MINE: 'changed', X_PATH: ':bin' });
});

test('a later load that does not read the file still has them, below its own sources', () => {
  class Keys {
    @EnvVar('X_KEY') @Secret() key!: string;
  }
  inFolder({ '.env': 'X_KEY=hunter22\nX_HOST=${X_KEY}', other: 'X_HOST=b' });
  load(Keys);
  expect(explainConfig(loadConfig(App))).toMatchObject([{ value: '********', origin: '.env:2' }]);
  expect(load(App, { sources: [envFile('other')] })).toMatchObject({ value: { X_HOST: 'b' } });
  expect(ours()).toEqual({ X_KEY: 'hunter22', X_HOST: 'b' });
});

test('a value that lost to an alias or to NAME_FILE stays out', () => {
  inFolder({ '.env': 'X_A=dev\nX_B=dev', b: 'prod' });
  Object.assign(process.env, { X_OLD: 'prod', X_B_FILE: 'b' });
  class Both {
    @EnvVar('X_A', { aliases: ['X_OLD'] }) a!: string;
    @EnvVar('X_B') @Secret() b!: string;
  }
  expect([load(Both).ok, ours()]).toEqual([true, { X_OLD: 'prod', X_B_FILE: 'b' }]);
});

test('unset also holds for a section that is switched off', () => {
  class Off {
    @EnvVar() @Secret({ unset: true }) key!: string;
  }
  class Root {
    @Nested(() => Off, { prefix: 'X_', when: () => false }) off?: Off;
  }
  inFolder({ '.env': 'X_COPY=${X_KEY}' });
  process.env['X_KEY'] = 'hunter22';
  expect([load(Root).warnings.length, ours()]).toEqual([1, {}]);
});
