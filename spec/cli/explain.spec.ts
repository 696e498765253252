import { Default, EnvVar, Nested, read, Secret } from 'envclass';
import { envclass, lines } from './in-process';

class Server {
  @EnvVar() host!: string;
}
class AppConfig {
  @EnvVar({ type: read.port() }) @Default(3000) port!: number;
  @EnvVar() url!: URL;
  @EnvVar() @Secret() token!: string;
  @EnvVar({ optional: true }) motto?: string;
  @Nested(() => Server, { each: 'list' }) servers!: Server[];
}
const exported = { AppConfig };

describe('explain', () => {
  test('shows each value masked, with its origin and what it overrode', async () => {
    const files = { '.env': 'URL=postgres://app:hunter22@db/app\nTOKEN=older-one\nSERVERS_0_HOST=a' };
    expect(await envclass('explain config.ts -e .env', { exported, files, env: { TOKEN: 'swordfish' } })).toEqual({
      code: 0,
      stderr: '',
      stdout: lines(
        'VARIABLE        VALUE                           ORIGIN       OVERRODE',
        'PORT            3000                            default',
        'URL             postgres://app:********@db/app  .env:1',
        'TOKEN           ********                        environment  .env:2',
        'MOTTO           (not set)',
        'SERVERS_0_HOST  a                               .env:3',
      ),
    });
  });

  test('still shows what it could read when there are issues', async () => {
    const env = { PORT: 'eighty', TOKEN: 'swordfish', MOTTO: ' a\n\x1b[2J' };
    const { code, stdout, stderr } = await envclass('explain config.ts', { exported, env });
    expect(stdout).toBe(
      lines(
        'VARIABLE  VALUE            ORIGIN       OVERRODE',
        'PORT      (unreadable)     environment',
        'URL       (missing)',
        'TOKEN     ********         environment',
        'MOTTO     " a\\n\\u001b[2J"  environment',
      ),
    );
    expect([code, stderr]).toEqual([
      1,
      expect.stringMatching(/^\nAppConfig has 1 piece of advice:[^]*\nAppConfig has 2 problems:/),
    ]);
  });

  test('does not call a value unset that its source could not parse', async () => {
    const { stdout } = await envclass('explain config.ts -e .env', { exported, files: { '.env': 'MOTTO="open' } });
    expect(stdout).toMatch(/^MOTTO +\((?:no value|source)\) +\.env:1$/m);
  });

  test('fits a terminal without cutting anything', async () => {
    const env = {
      URL: 'https://example.com/a/long/path/to/it',
      TOKEN: 'swordfish',
      MOTTO: '日本語の標語はとても長いe\u0301',
    };
    const { stdout } = await envclass('explain config.ts', { exported, env, screen: { columns: 52, color: true } });
    expect(stdout).toBe(
      lines(
        '\x1b[1mVARIABLE  VALUE                ORIGIN       OVERRODE\x1b[0m',
        'PORT      3000                 default',
        'URL       https://example.     environment',
        '          com/a/long/path/to/',
        '          it',
        'TOKEN     ********             environment',
        'MOTTO     日本語の標語はとて   environment',
        '          も長いe\u0301',
      ),
    );
  });

  test('keeps its columns readable on a terminal that is too narrow', async () => {
    const env = { URL: 'https://a.test/b', TOKEN: 'swordfish', MOTTO: 'carpe diem' };
    const { stdout } = await envclass('explain config.ts', { exported, env, screen: { columns: 10, color: false } });
    expect(stdout).toContain('MOTTO     carpe     environm\n          diem      ent\n');
  });

  test('gives JSON for any value, with null for what is absent', async () => {
    const circle = () => {
      const value: Record<string, unknown> = {};
      return (value['self'] = value);
    };
    class Odd {
      @EnvVar() big!: bigint;
      @EnvVar({ type: read.custom('pattern', (text) => new RegExp(text)) }) pattern!: RegExp;
      @EnvVar({ type: read.custom('circle', circle) }) circle!: object;
      @EnvVar() @Secret() token!: string;
      @EnvVar({ optional: true }) motto?: string;
    }
    const env = { BIG: '9007199254740993', PATTERN: 'a+', CIRCLE: 'x', TOKEN: 'swordfish' };
    const field = (path, value, origin: string | null = 'environment') => ({
      path,
      variable: path.toUpperCase(),
      value,
      origin,
      overrode: [],
    });
    expect(
      JSON.parse((await envclass('explain config.ts --json', { exported: { Odd }, env, files: {} })).stdout),
    ).toEqual({
      ok: true,
      fields: [
        field('big', '9007199254740993'),
        field('pattern', '/a+/'),
        field('circle', '(an object)'),
        field('token', '********'),
        field('motto', null, null),
      ],
      issues: [],
      warnings: [],
    });
  });
});

describe('explain follows', () => {
  class Storage {
    @EnvVar({ lenient: true }) @Default(3000) port!: number;
    @EnvVar({ lenient: true, optional: true }) jobs?: number;
    @EnvVar() size!: number;
    @EnvVar({ defaultFrom: ({ size }: Storage) => size * 2 }) limit!: number;
    @Nested(() => Server, { when: ({ size }: Storage) => size > 9 }) remote?: Server;
    @Nested(() => Server, { when: ({ size }: Storage) => size <= 9 }) local?: Server;
    @Nested(() => Server, { each: 'list', when: ({ size }: Storage) => size > 9 }) mirrors?: Server[];
    @Nested(() => Server, { each: 'map', when: () => true }) peers?: Record<string, Server>;
  }

  test('when, defaultFrom and lenient', async () => {
    const files = { '.env': 'PORT=80\nSIZE=4\nREMOTE_HOST=a\nLOCAL_HOST=b' };
    const env = { PORT: 'eighty', JOBS: 'many' };
    expect(await envclass('explain config.ts -e .env', { exported: { Storage }, files, env })).toEqual({
      code: 0,
      stdout: lines(
        'VARIABLE    VALUE           ORIGIN   OVERRODE',
        'PORT        3000            default  environment (refused), .env:1',
        'JOBS        (not set)                environment (refused)',
        'SIZE        4               .env:2',
        'LIMIT       8               default',
        'REMOTE_*    (switched off)',
        'LOCAL_HOST  b               .env:4',
        'MIRRORS_*   (switched off)',
      ),
      stderr: expect.stringMatching(/^\nStorage has 2 warnings:/),
    });
  });

  test('them to no value, when the field that they read has failed', async () => {
    expect((await envclass('explain config.ts', { exported: { Storage }, env: { SIZE: 'big' } })).stdout).toBe(
      lines(
        'VARIABLE   VALUE         ORIGIN       OVERRODE',
        'PORT       3000          default',
        'JOBS       (not set)',
        'SIZE       (unreadable)  environment',
        'LIMIT      (no value)',
        'REMOTE_*   (no value)',
        'LOCAL_*    (no value)',
        'MIRRORS_*  (no value)',
      ),
    );
  });
});
