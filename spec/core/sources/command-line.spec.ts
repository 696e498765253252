import {
  commandLine,
  Config,
  Default,
  EnvVar,
  loadConfig,
  Nested,
  processEnv,
  read,
  Secret,
  type Reader,
} from 'envclass';
import { inFolder } from '../../support/folder';
import { attempt, classOf } from '../../support/load';

class Db {
  @Default('localhost') host!: string;
  @Secret() @Default('none') password!: string;
}

@Config({ prefix: 'APP_' })
class App {
  @Nested(() => Db) db!: Db;
  @Nested(() => Db, { each: 'list' }) replicas!: Db[];
  @EnvVar({ optional: true }) debug?: boolean;
  @EnvVar({ type: read.switch() }) quiet!: boolean;
  @Default(0) offset!: number;
}

const load = (line: string, env = {}) => attempt(App, { env, sources: [processEnv(), commandLine(line.split(' '))] });

test.each([
  ['--db-host=x=y', { db: { host: 'x=y' } }],
  ['--db-host a --db-host b', { db: { host: 'b' } }],
  ['--app-db-host a', { db: { host: 'a' } }],
  ['--dbHost a', { db: { host: 'a' } }],
  ['--debug file.txt', { debug: true }],
  ['--no-debug', { debug: false }],
  ['--debug n', { debug: false }],
  ['--debug false', { debug: false }],
  ['--debug=no --quiet', { debug: false, quiet: true }],
  ['--offset -5', { offset: -5 }],
  ['--replicas-0-host r', { replicas: [{ host: 'r' }] }],
  ['serve -v --help -- --debug', { debug: undefined }],
])('%s', (line, value) => {
  expect(load(line)).toMatchObject({ value, warnings: [] });
});

test('--no- turns off a switch that a lower source turned on', () => {
  expect(load('--no-quiet', { APP_QUIET: '1' }).value).toMatchObject({ quiet: false });
});

test.each([
  ['--db-host --debug', '--db-host (command line) needs a value.'],
  ['--no-debug=1', '--no-debug (command line) takes no value.'],
  [
    '--db-password hunter2',
    '--db-password (command line) is refused, because APP_DB_PASSWORD is a secret and arguments show in ps. Set APP_DB_PASSWORD, or use --db-password-file.',
  ],
  ['--offset=x', 'APP_OFFSET is "x" (command line). Expected a number.'],
])('%s is an issue', (line, message) => {
  expect(load(line).messages).toEqual([message]);
});

test('a secret is refused even when another source wins', () => {
  expect(
    attempt(App, { env: { APP_DB_PASSWORD: 'a' }, sources: [commandLine(['--db-password=b'])] }).issues,
  ).toMatchObject([{ kind: 'source', path: 'db.password' }]);
});

test("a secret's file may be named", () => {
  inFolder({ password: 'kept' });
  expect(load('--db-password-file password').value?.db.password).toBe('kept');
});

test('an unknown option is a warning that does not show its value', () => {
  expect(load('--db-pasword=hunter2 --no-offset --__proto__=x').warnings).toEqual(
    ['db-pasword', 'no-offset', '__proto__'].map((name) => `--${name} (command line) is not a known option.`),
  );
});

test("the process's own arguments are the default", () => {
  const argv = jest.replaceProperty(process, 'argv', ['node', 'main.js', '--offset=3']);
  expect(loadConfig(App, { env: {}, sources: [commandLine()] }).offset).toBe(3);
  argv.restore();
});

test('--no- turns off a switch whose default is on', () => {
  const Sample = classOf(['COLOR'], { type: read.switch() }, Default(true));
  expect(attempt(Sample, { sources: [commandLine(['--no-color'])] }).value).toEqual({ COLOR: false });
});

test('a list that is given twice is an issue, and not its last part', () => {
  const { messages } = attempt(classOf(['TAG'], { type: read.list() }), {
    sources: [commandLine(['--tag=a', '--tag=b'])],
  });
  expect(messages).toEqual(['--tag (command line) is given twice. Give all its items at once.']);
});

test('whether an option may be repeated goes by the kind of its reader, and not by its name', () => {
  const load = (type: Reader<unknown>) =>
    attempt(classOf(['A'], { type }), { sources: [commandLine(['--a=1', '--a=2'])] });
  const refusal = ['--a (command line) is given twice. Give all its items at once.'];
  expect(load(read.custom('list of steps', Number)).value).toEqual({ A: 2 });
  expect(load(read.list().map((items) => new Set(items))).messages).toEqual(refusal);
  expect(load(read.oneOf(read.list(), read.int())).messages).toEqual(refusal);
});
