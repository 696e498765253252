import { Default, envFile, envFiles, EnvVar, Nested, type LoadOptions } from 'envclass';
import { configFile } from 'envclass/files';
import { withEnv } from 'envclass/testing';
import { execFileSync } from 'node:child_process';
import fs from 'node:fs';
import { ignoring } from '../../support/advice';
import { inFolder } from '../../support/folder';
import { attempt, REAL_ENV } from '../../support/load';

class Relay {
  @EnvVar() host!: string;
}

class ShopConfig {
  @Default(3000) shopPort!: number;
  @EnvVar({ optional: true }) shopRegion?: string;
  @Nested(() => Relay, { optional: true }) relay?: Relay;
  @Nested(() => Relay, { each: 'list' }) mirrors!: Relay[];
}

const load = (options: LoadOptions = {}) => attempt(ShopConfig, { ...REAL_ENV, strict: true, ...options });

afterEach(() => jest.restoreAllMocks());

test('a default that ./.env would have replaced gets advice, which shows no value', () => {
  inFolder({ '.env': '# ours\nSHOP_PORT=8080\nOTHER=1' });
  const { value, warned } = load();
  expect(value?.shopPort).toBe(3000);
  expect(warned).toEqual([
    {
      kind: 'source',
      variable: 'SHOP_PORT',
      path: 'shopPort',
      origin: '.env:2',
      advice: true,
      message:
        './.env sets SHOP_PORT, but nothing reads that file. To read it, add envFiles() to the sources, ' +
        `as in @Config({ sources: [envFiles()] }).\n${ignoring('.env')}`,
    },
  ]);
});

test.each(['SHOP_REGION', 'RELAY_HOST', 'MIRRORS_0_HOST'])('so does %s, also beside a config file', (name) => {
  inFolder({ '.env': `${name}=a`, 'shop.yaml': 'shopPort: 1' });
  expect(load({ sources: [configFile('shop.yaml')] }).warned).toMatchObject([{ variable: name, advice: true }]);
});

test.each<[string, LoadOptions]>([
  ['the env option', { env: {} }],
  ['another .env file', { sources: [envFile('other.env')] }],
  ['the file as a source', { sources: [envFiles()] }],
  ['the file in ignore', { ignore: ['.env'] }],
  ['the name in ignore', { ignore: ['SHOP_PORT'] }],
])('a load with %s gets none', (_name, options) => {
  inFolder({ '.env': 'SHOP_PORT=8080', 'other.env': '' });
  expect(load(options)).toMatchObject({ warnings: [], messages: [] });
});

test('an empty line, or a name that the environment has, would change nothing', () => {
  inFolder({ '.env': 'SHOP_PORT=8080\nSHOP_REGION=' });
  expect(withEnv({ SHOP_PORT: '' }, load).warnings).toEqual([]);
});

test.each([
  ['a directory', () => fs.mkdirSync('.env')],
  ['a named pipe', () => execFileSync('mkfifo', ['.env'])],
  ['a loop of links', () => fs.symlinkSync('.env', '.env')],
  ['binary', () => fs.writeFileSync('.env', Buffer.alloc(8))],
])('a ./.env that is %s does no harm', (_name, make) => {
  inFolder();
  make();
  expect(load()).toMatchObject({ warnings: [], messages: [] });
});

test('the file is not looked for when every field has a value, or when Deno would ask', () => {
  class Whole {
    @Default(3000) shopPort!: number;
  }
  inFolder({ '.env': 'SHOP_PORT=8080' });
  const statSync = jest.spyOn(process.getBuiltinModule('node:fs'), 'statSync');
  const looks = () => statSync.mock.calls.filter(([path]) => path === '.env').length;
  withEnv({ SHOP_PORT: '1' }, () => attempt(Whole, REAL_ENV));
  Object.assign(globalThis, { Deno: { permissions: { querySync: () => ({ state: 'prompt' }) } } });
  try {
    load();
  } finally {
    Reflect.deleteProperty(globalThis, 'Deno');
  }
  expect(looks()).toBe(0);
  load();
  expect(looks()).toBeGreaterThan(0);
});
