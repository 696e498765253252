import { symlinkSync, writeFileSync } from 'node:fs';
import { Default, envFile, EnvVar, explainConfig, loadConfig, Nested, Secret, secretsDir } from 'envclass';
import { inFolder } from '../../support/folder';
import { attempt, classOf } from '../../support/load';

class App {
  @EnvVar({ deprecatedNames: ['DB_PASS'] }) @Secret() dbPassword!: string;
}

describe('secretsDir', () => {
  const sources = [secretsDir('secrets')];

  test.each([
    ['db_password', 'one\n', 'one'],
    ['DB_PASSWORD', ' two\r\n', ' two'],
    ['db-password', 'three\n\n', 'three\n'],
  ])('reads %s, and drops one trailing newline', (name, content, dbPassword) => {
    inFolder({ [`secrets/${name}`]: content, 'secrets/keystore': Buffer.from([0, 0, 0xff]), 'secrets/nested/x': '' });
    const config = loadConfig(App, { env: {}, sources });
    expect([config.dbPassword, explainConfig(config)[0]?.origin]).toEqual([dbPassword, `secrets/${name}`]);
  });

  test("follows Kubernetes' links, and ignores its own entries", () => {
    inFolder({ 'secrets/..2026_01_31/db_password': 'linked' });
    symlinkSync('..2026_01_31', 'secrets/..data');
    symlinkSync('..data/db_password', 'secrets/db_password');
    expect(attempt(App, { sources, prefix: '', unknown: 'error' }).value).toEqual({ dbPassword: 'linked' });
  });

  test.each([
    [{ 'secrets/db_password/x': '' }, 'DB_PASSWORD (secrets/db_password) is a directory, not a file.'],
    [
      { 'secrets/db_password': 'a', 'secrets/DB-PASSWORD': 'b' },
      'DB_PASSWORD (secrets/DB-PASSWORD) is also set by secrets/db_password. Remove one of the two files.',
    ],
    [{ 'secrets/db_password': Buffer.from([0xe9]) }, expect.stringContaining('holds bytes that are not UTF-8')],
    [{ 'secrets/db_pasword': 'a' }, expect.stringContaining('Hint: DB_PASWORD (secrets/db_pasword) is set')],
    [{ secrets: '' }, 'secrets is not a directory.'],
    [{}, expect.stringContaining('secrets does not exist.')],
  ])('says what is wrong (%#)', (files, message) => {
    inFolder(files);
    expect(attempt(App, { sources }).messages).toEqual([message]);
  });

  test('may be optional', () => {
    inFolder();
    expect(
      attempt(App, { env: { DB_PASSWORD: 'a' }, sources: [secretsDir('secrets', { optional: true })] }).issues,
    ).toEqual([]);
  });

  test('makes a secret of a field that expands one of its undeclared files', () => {
    inFolder({ 'secrets/token': 'abc', '.env': 'HEADER=Bearer ${TOKEN}' });
    expect(JSON.stringify(attempt(classOf(['HEADER']), { sources: [...sources, envFile('.env')] }).value)).toBe(
      '{"HEADER":"********"}',
    );
  });
});

describe('NAME_FILE', () => {
  beforeAll(() =>
    inFolder({ 'run/password': 'from-file\n', 'run/empty': '\n', '.env': 'DIR=run\nDB_PASSWORD_FILE=${DIR}/password' }),
  );
  const lower = [{ name: 'lower', read: () => ({ DB_PASSWORD: 'lower' }) }];

  test.each([
    [{ env: { DB_PASSWORD_FILE: 'run/password' } }],
    [{ env: { DB_PASSWORD_FILE: 'run/password', DB_PASSWORD: '' } }],
    [{ env: { DB_PASSWORD_FILE: 'run/password' }, sources: lower }],
    [{ env: {}, sources: [envFile('.env')] }],
  ])('names the file that holds a secret (%#)', (options) => {
    const config = loadConfig(App, options);
    expect([config.dbPassword, explainConfig(config)]).toMatchObject([
      'from-file',
      [{ variable: 'DB_PASSWORD', origin: 'run/password' }],
    ]);
  });

  test.each([
    [
      { DB_PASSWORD_FILE: 'run/password', DB_PASSWORD: 'a' },
      'source',
      'DB_PASSWORD (environment) and DB_PASSWORD_FILE (environment) are both set. Keep one.',
    ],
    [
      { DB_PASSWORD_FILE: 'run/absent' },
      'source',
      'DB_PASSWORD_FILE (environment) names run/absent, which does not exist.',
    ],
    [
      { DB_PASSWORD_FILE: 'the/secret+itself' },
      'source',
      'DB_PASSWORD_FILE (environment) names ********, which does not exist.',
    ],
    [{ DB_PASSWORD_FILE: 'run/empty' }, 'empty', 'DB_PASSWORD is empty (run/empty). Expected text.'],
  ])('%j is an issue', (env, kind, message) => {
    expect(attempt(App, { env }).issues).toMatchObject([{ kind, message, path: 'dbPassword' }]);
  });

  test('is not hidden in silence by an empty value that the field allows', () => {
    const Sample = classOf(['A'], { type: String, allowEmpty: true }, Secret());
    expect(attempt(Sample, { env: { A: '', A_FILE: 'run/password' } }).messages).toEqual([
      'A (environment) and A_FILE (environment) are both set. Keep one.',
    ]);
  });

  test.each([
    [{ DB_PASSWORD_FILE: 'run/password' }, { dbPassword: 'from-file', url: 'x:from-file' }],
    [{ DB_PASS: 'old' }, { dbPassword: 'old', url: 'x:old' }],
    [{ DB_PASSWORD_FILE: 'run/absent' }, undefined],
  ])('or an alias is what a reference to the variable means: %j', (env, value) => {
    class Sample extends App {
      @EnvVar() url!: string;
    }
    writeFileSync('url.env', 'DB_PASSWORD=dev\nURL=x:${DB_PASSWORD}');
    expect(attempt(Sample, { env, sources: [envFile('url.env')] }).value).toEqual(value);
  });

  test('of a deprecated name warns', () => {
    expect(attempt(App, { env: { DB_PASS_FILE: 'run/password' } }).warnings).toEqual([
      'DB_PASS_FILE (environment) is deprecated. Rename it to DB_PASSWORD_FILE.',
    ]);
  });

  test('is not read for a plain field, nor when another field has that name', () => {
    class Sample {
      @Default('plain') log!: string;
      @Secret() @Default('key') key!: string;
      @EnvVar() keyFile!: string;
    }
    expect(attempt(Sample, { env: { LOG_FILE: 'run/password', KEY_FILE: 'run/password' } }).value).toEqual({
      log: 'plain',
      key: 'key',
      keyFile: 'run/password',
    });
  });

  test('is enough to make an item of a list', () => {
    class Sample {
      @Nested(() => App, { each: 'list' }) apps!: App[];
    }
    expect(attempt(Sample, { env: { APPS_0_DB_PASSWORD_FILE: 'run/password' } }).value).toEqual({
      apps: [{ dbPassword: 'from-file' }],
    });
  });
});
