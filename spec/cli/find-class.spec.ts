import { EnvVar, loadConfig, Nested, read } from 'envclass';
import { envclass, lines } from './in-process';

class Address {
  @EnvVar() host: string = 'localhost';
}
class Database extends Address {}
class AppConfig {
  @Nested(() => Database) db!: Database;
}
class WorkerConfig {
  @EnvVar() queue: string = 'mail';
}

describe('the class', () => {
  test.each([
    ['the only root', '', { Address, Database, AppConfig, port: 80, start: () => 0, Other: class {} }, 'AppConfig'],
    ['one under two names', '', { AppConfig, Alias: AppConfig }, 'AppConfig'],
    ['the default export', '', { AppConfig, default: WorkerConfig }, 'WorkerConfig'],
    ['the root, when the default is its section', '', { AppConfig, default: Database }, 'AppConfig'],
    ['module.exports', '', WorkerConfig, 'WorkerConfig'],
    ['a member of module.exports', '', { default: { WorkerConfig } }, 'WorkerConfig'],
    ['a named section', '#Database', { AppConfig, Database }, 'Database'],
    ["the default export by the class's name", '#AppConfig', { default: AppConfig }, 'AppConfig'],
  ])('is %s', async (_label, name, exported, expected) => {
    expect((await envclass(`check config.ts${name}`, { exported })).stdout).toBe(`${expected} is valid.\n`);
  });

  test('is in a file with a # in its name', async () => {
    expect(
      await envclass('check c#.ts', { exported: { AppConfig }, files: { 'c#.ts': '', 'config.ts': '', '.env': '' } }),
    ).toMatchObject({ code: 0 });
  });

  test.each([
    [
      'config.ts',
      { AppConfig, WorkerConfig },
      'config.ts exports several root classes. Name one:\n  config.ts#AppConfig\n  config.ts#WorkerConfig',
    ],
    ['config.ts#Nope', { AppConfig }, 'config.ts exports no config class Nope. It has AppConfig.'],
    ['config.ts', undefined, 'config.ts exports no config class. Export a class that has @EnvVar() properties.'],
    ['absent.ts#AppConfig', {}, 'absent.ts does not exist.'],
    ['.', {}, '. is not a TypeScript or JavaScript file.\nName the file that exports the config class.'],
    [
      '.env',
      {},
      '.env is not a TypeScript or JavaScript file.\nName the file that exports the config class. A .env file goes after -e.',
    ],
  ])('is not found in %s', async (file, exported, message) => {
    expect(await envclass(['check', file], { exported, files: { '.env': '' } })).toEqual({
      code: 2,
      stdout: '',
      stderr: `envclass: ${message}\n`,
    });
  });

  test('has its mistake named when that makes a section look like a second root', async () => {
    class Forgetful {
      @EnvVar() worker!: WorkerConfig;
    }
    expect((await envclass('check config.ts', { exported: { Forgetful, WorkerConfig } })).stderr).toMatch(
      /config.ts#WorkerConfig\n\nForgetful.worker holds the config class WorkerConfig, but has no @Nested/,
    );
  });

  test('is refused when it holds the readers of another copy', async () => {
    class Bundled {
      @EnvVar({ type: { ...read.port() } as never }) port!: number;
    }
    expect((await envclass('check config.ts', { exported: { Bundled } })).stderr).toMatch(
      /^envclass: Bundled was declared with another copy of envclass/,
    );
  });

  test('has its mistakes reported with their fix', async () => {
    class Loop {
      @Nested(() => Loop) inner!: object;
    }
    class Early {
      @Nested((): never => {
        throw new ReferenceError('not yet');
      })
      inner!: object;
    }
    expect(await envclass('check config.ts', { exported: { Loop } })).toMatchObject({
      code: 2,
      stderr: expect.stringMatching(/^envclass: Loop.inner makes Loop contain itself.\nFix: /),
    });
    expect((await envclass('check config.ts', { exported: { Early } })).stderr).toContain('gives no class');
  });
});

describe('a module that throws', () => {
  const importing = (work: () => unknown) =>
    envclass('check config.ts', { importer: () => Promise.resolve().then(work) });

  test('is reported with its place, and with no password or line of source', async () => {
    const stack =
      "/app/node_modules/a.js:1\nconst key = 'hunter22';\n    at new Pool (/app/node_modules/b.js:2:3)\n    at /app/dist/core/db.js:4:5";
    const thrown = Object.assign(new Error('no answer from redis://app:hunter22@cache'), { stack });
    expect(await importing(() => Promise.reject(thrown))).toEqual({
      code: 2,
      stdout: '',
      stderr: lines(
        'envclass: config.ts failed to load: no answer from redis://app:********@cache',
        '    at /app/dist/core/db.js:4:5',
      ),
    });
  });

  test('may throw anything', async () => {
    // eslint-disable-next-line @typescript-eslint/prefer-promise-reject-errors -- that is the case
    expect((await importing(() => Promise.reject(null))).stderr).toBe('envclass: config.ts failed to load: null\n');
  });

  test('because it loads the config itself is told how to avoid that', async () => {
    class Eager {
      @EnvVar() name!: string;
    }
    expect((await importing(() => loadConfig(Eager, { env: {} }))).stderr).toBe(
      lines(
        'envclass: config.ts loads a config as soon as it is imported, and that load failed.',
        'Keep the class in a file of its own, and load the config in another.',
        '',
        'Eager has 1 problem:',
        '',
        '  - NAME is not set. Expected text.',
        '',
        'Sources read: environment.',
      ),
    );
  });
});
