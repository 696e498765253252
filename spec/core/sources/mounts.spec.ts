import { mkdirSync, symlinkSync, writeFileSync } from 'node:fs';
import { resolve } from 'node:path';
import { Transform } from 'class-transformer';
import {
  Default,
  envFile,
  envFiles,
  EnvVar,
  explainConfig,
  loadConfig,
  loadConfigAsync,
  Secret,
  secretsDir,
  type LoadOptions,
} from 'envclass';
import { configFile } from 'envclass/files';
import { EnvModule } from 'envclass/nest';
import { boot, feature } from '../../nest/support';
import { inFolder } from '../../support/folder';
import { attempt, classOf } from '../../support/load';
import { Mount } from '../../support/mount';
import { nextChange, watch } from '../../watch/support';

const fs = process.getBuiltinModule('node:fs');
const App = classOf(['A', 'B', 'C'], { type: String, optional: true, fromFile: true });

/** Calls `hook` before each call that a load makes to the file system. It gives the function that ends this. */
function beforeFileCalls(hook: (name: string) => void) {
  let isInHook = false;
  const names = ['lstatSync', 'statSync', 'readlinkSync', 'readdirSync', 'openSync', 'readSync'] as const;
  const spies = names.map((name) => {
    const real = fs[name] as (...args: unknown[]) => never;
    return jest.spyOn(fs, name).mockImplementation((...args: unknown[]) => {
      if (!isInHook) {
        isInHook = true;
        hook(name);
        isInHook = false;
      }
      return real(...args);
    });
  });
  return () => spies.forEach((spy) => spy.mockRestore());
}

interface Case {
  before: Record<string, string>;
  after: Record<string, string>;
  options: LoadOptions;
  /** Links outside the mount, and their targets. */
  links?: Record<string, string>;
  /** The values of A, B and C in each version. */
  versions?: [string, string];
}

const twoKeys = { before: { a: '1', b: '1' }, after: { a: '2', b: '2' } };
const nested = { before: { 'db/a': '1', 'db/b': '1' }, after: { 'db/a': '2', 'db/b': '2' } };

const CASES: Record<string, Case> = {
  secretsDir: { ...twoKeys, options: { sources: [secretsDir('mount')] } },
  'secretsDir, with a key added and one removed': {
    before: { a: '1', b: '1' },
    after: { a: '2', c: '2' },
    options: { sources: [secretsDir('mount')] },
    versions: ['1,1,', '2,,2'],
  },
  'secretsDir of a nested folder': { ...nested, options: { sources: [secretsDir('mount/db/')] } },
  NAME_FILE: { ...twoKeys, options: { env: { A_FILE: 'mount/a', B_FILE: './mount/../mount/b' } } },
  'NAME_FILE with nested items': { ...nested, options: { env: { A_FILE: 'mount/db/a', B_FILE: 'mount/db/b' } } },
  'links from outside the mount': {
    ...nested,
    links: { a: 'mount/db/a', db: 'mount/db' },
    options: { env: { A_FILE: 'a', B_FILE: 'db/b' } },
  },
  'two paths to one mount': {
    ...twoKeys,
    links: { alias: 'mount' },
    options: { env: { A_FILE: 'alias/a', B_FILE: 'mount/..data/b' } },
  },
  'envFiles, with a file added': {
    before: { '.env': 'A=1\nB=1' },
    after: { '.env': 'A=2', '.env.local': 'B=2' },
    options: { sources: [envFiles({ dir: 'mount' })] },
  },
  'envFiles, with a file removed': {
    before: { '.env': 'A=1', '.env.local': 'B=1' },
    after: { '.env': 'A=2\nB=2' },
    options: { sources: [envFiles({ dir: 'mount' })] },
  },
  'configFile, envFile and a NAME_FILE that is renamed': {
    before: { 'c.json': '{"A":"1"}', 'app.env': 'B_FILE=mount/old/b', 'old/b': '1' },
    after: { 'c.json': '{"A":"2"}', 'app.env': 'B_FILE=mount/new/b', 'new/b': '2' },
    options: { sources: [configFile('mount/c.json'), envFile('mount/app.env')] },
  },
};

describe.each([
  ['loadConfig', loadConfig],
  ['loadConfigAsync', loadConfigAsync],
])('%s sees one version, wherever an update falls between its reads', (_name, load) => {
  test.each(Object.entries(CASES))('%s', async (_what, { before, after, options, links = {}, versions }) => {
    const seen = new Set<string>();
    // kubelet takes one step, two steps or all its steps before each of the load's calls, from the call `start` on.
    for (const pace of [1, 2, Infinity]) {
      for (let start = 0, calls = 1; start <= calls; start++) {
        inFolder();
        const steps = new Mount('mount', before).steps(after);
        for (const [name, target] of Object.entries(links)) symlinkSync(target, name);
        calls = 0;
        const stop = beforeFileCalls(() => {
          if (calls++ >= start) for (const step of steps.splice(0, pace)) step();
        });
        try {
          seen.add(Object.values(await load(App, { env: {}, strict: true, ...options })).join());
        } finally {
          stop();
        }
      }
    }
    expect([...seen].sort()).toEqual(versions ?? ['1,1,', '2,2,']);
  });
});

test('an update during a load makes no function run twice, and no warning come twice', async () => {
  inFolder();
  const mount = new Mount('mount', { 'app.env': 'OLD_USER=ann\nKEY=acme://key', password: 'of-ann' });
  const calls: string[] = [];
  const noted = <T>(name: string, value: T) => (calls.push(name), value);
  class Login {
    @EnvVar({ deprecatedNames: ['OLD_USER'] })
    @Transform(({ value }) => noted('transform', value as string))
    user!: string;
    @EnvVar() @Secret() password!: string;
    @EnvVar() @Secret() key!: string;
    @EnvVar() @Default(() => noted('default', 'x')) id!: string;
  }
  const read = () => {
    mount.update({ 'app.env': 'OLD_USER=bo', password: 'of-bo' });
    return Promise.resolve(noted('source', {}));
  };
  const config = await loadConfigAsync(Login, {
    env: { PASSWORD_FILE: 'mount/password' },
    sources: [envFile('mount/app.env'), { name: 'slow', read }],
    resolvers: [{ scheme: 'acme', resolve: () => Promise.resolve(noted('resolver', 'fetched')) }],
    onWarning: () => calls.push('warning'),
  });
  expect(config).toEqual({ user: 'ann', password: 'of-ann', key: 'fetched', id: 'x' });
  expect(calls).toEqual(['source', 'default', 'resolver', 'transform', 'warning']);
});

test('reload() publishes one version, and the watcher then finds the next', async () => {
  inFolder();
  const mount = new Mount('mount', { '.env': 'A=1', b: '1' });
  const read = jest.fn(() => ({}));
  const watcher = await watch(App, [envFile('mount/.env'), { name: 'hook', read }, secretsDir('mount')]);
  mount.update({ '.env': 'A=2', b: '2' });
  read.mockImplementationOnce(() => (mount.update({ '.env': 'A=3', b: '3' }), {}));
  expect(await watcher.reload()).toEqual({ ok: true, value: { A: '2', B: '2' } });
  expect((await nextChange(watcher)).current).toEqual({ A: '3', B: '3' });
  mount.update({ '.env': 'A=4', b: '4', c: '4' });
  expect((await nextChange(watcher)).current).toEqual({ A: '4', B: '4', C: '4' });
});

test("Nest's root and features see one version", async () => {
  inFolder();
  const mount = new Mount('mount', twoKeys.before);
  const [Root, Feature] = [classOf(['A']), classOf(['B'])];
  const read = jest.fn(() => ({})).mockImplementationOnce(() => (mount.update(twoKeys.after), {}));
  const sources = [secretsDir('mount'), { name: 'hook', read }];
  const app = await boot({ imports: [EnvModule.forRoot(Root, { env: {}, sources }), feature(Feature)] });
  expect([app.get(Root), app.get(Feature)]).toEqual([{ A: '1' }, { B: '1' }]);
  await app.close();
});

test('a mount that is updated all the time ends in an issue', () => {
  inFolder();
  const mount = new Mount('mount', twoKeys.before);
  const stop = beforeFileCalls((name) => name === 'openSync' && mount.update(twoKeys.after));
  const { messages } = attempt(App, { env: { A_FILE: 'mount/a' }, sources: [secretsDir('mount')] });
  stop();
  const reason = 'cannot be read (its mount was updated during each of 10 tries to read it).';
  expect(messages).toEqual([`mount ${reason}`, `A_FILE (environment) names mount/a, which ${reason}`]);
});

test('origins and issues show the path that was given', () => {
  inFolder();
  new Mount('mount', { a: '1', 'db/b': '1', 'app.env': 'C=1' });
  const sources = [secretsDir('mount'), envFile('mount/app.env')];
  const config = loadConfig(App, { env: { B_FILE: 'mount/db/b' }, sources });
  expect(explainConfig(config).map(({ origin }) => origin)).toEqual(['mount/a', 'mount/db/b', 'mount/app.env:1']);
  expect(attempt(App, { env: { A_FILE: 'mount/x', B_FILE: 'mount/db', C_FILE: 'mount/a/x' } }).messages).toEqual([
    'A_FILE (environment) names mount/x, which does not exist.',
    'B_FILE (environment) names mount/db, which is a directory, not a file.',
    'C_FILE (environment) names mount/a/x, which does not exist: a part of its path is not a directory.',
  ]);
});

test("a file or a volume in a mount's folder that is no key of it is read too", () => {
  inFolder();
  new Mount('mount', { a: '1' });
  writeFileSync('mount/b', '2');
  mkdirSync('mount/inner');
  new Mount('mount/inner', { c: '3' });
  const options = { env: { C_FILE: resolve('mount/inner/c') }, sources: [secretsDir('mount')] };
  expect(attempt(App, options).value).toEqual({ A: '1', B: '2', C: '3' });
});

test('a UTF-16 file of a mount can be read twice', () => {
  inFolder();
  new Mount('mount', { a: Buffer.from('\ufeffone', 'utf16le').swap16() });
  expect(attempt(App, { env: { A_FILE: 'mount/a', B_FILE: 'mount/a' } }).value).toEqual({ A: 'one', B: 'one' });
});

test('past 16 MiB of a mount, a file is opened only when it is needed', () => {
  inFolder();
  const big = Object.fromEntries([1, 2, 3, 4].map((n) => [`0${n}`, Buffer.alloc(4 * 1024 * 1024)]));
  new Mount('mount', { ...big, a: '1', unused: '' });
  const open = jest.spyOn(fs, 'openSync');
  expect(attempt(App, { sources: [secretsDir('mount')] }).value).toEqual({ A: '1' });
  expect(open.mock.calls.slice(4).map(([path]) => path)).toEqual(['mount/a']);
});

test('a loop of links is an issue', () => {
  inFolder();
  symlinkSync('loop.txt', 'loop.txt');
  symlinkSync('./loop.txt', 'a.txt');
  expect(attempt(App, { env: { A_FILE: 'a.txt' } }).messages).toEqual([
    'A_FILE (environment) names a.txt, which is a loop of symbolic links.',
  ]);
});

test.each([
  ['no file', [], []],
  ['an ordinary .env file', [envFile('.env')], ['lstatSync', 'openSync', 'readSync', 'readSync']],
])('a load of %s makes no other calls to the file system', (_what, sources, expected) => {
  inFolder({ '.env': 'A=1' });
  const calls: string[] = [];
  const stop = beforeFileCalls((name) => calls.push(name));
  loadConfig(App, { env: {}, sources });
  stop();
  expect(calls).toEqual(expected);
});
