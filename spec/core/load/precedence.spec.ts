import { Config, Default, envFile, EnvVar, explainConfig, loadConfig, processEnv } from 'envclass';
import { inFolder } from '../../support/folder';

class App {
  @EnvVar({ aliases: ['ALIAS'] }) @Default('default') value!: string;
}

const source = (name: string, values: Record<string, string> = { VALUE: name }) => ({ name, read: () => values });
const env = { VALUE: 'environment' };

afterEach(() => delete process.env['VALUE']);

test.each([
  ['a later source wins', { env: {}, sources: [source('a'), source('b')] }, 'b', ['a']],
  ['the environment is on top', { env, sources: [source('a'), source('b')] }, 'environment', ['b', 'a']],
  ['unless it is in the list', { env, sources: [processEnv(), source('a')] }, 'a', ['environment']],
  [
    'an empty value wins too, and then takes the default',
    { env: { VALUE: '' }, sources: [source('a')] },
    'default',
    ['a'],
  ],
  [
    "a later source's alias wins over an earlier one's name",
    { env: {}, sources: [source('a'), source('b', { ALIAS: 'b' })] },
    'b',
    ['a'],
  ],
])('%s', (_rule, options, value, overrode) => {
  expect(explainConfig(loadConfig(App, options))).toMatchObject([{ value, origin: value, overrode }]);
});

test('earlier lines of a file are overridden too', () => {
  inFolder({ '.env': 'VALUE=1\nVALUE=2\n' });
  const overrode = (given: typeof env | object) =>
    explainConfig(loadConfig(App, { env: { ...given }, sources: [envFile('.env')], onWarning: () => {} }))[0]?.overrode;
  expect([overrode({}), overrode(env)]).toEqual([['.env:1'], ['.env:2', '.env:1']]);
});

test('process.env is read unless env stands in for it', () => {
  process.env['VALUE'] = 'real';
  expect([loadConfig(App).value, loadConfig(App, { env: {} }).value]).toEqual(['real', 'default']);
});

test("a class's sources apply unless the load gives sources or env", () => {
  @Config({ sources: [source('class')] })
  class Own extends App {}
  expect([{}, { env: {} }, { sources: [source('load')] }].map((options) => loadConfig(Own, options).value)).toEqual([
    'class',
    'default',
    'load',
  ]);
});
