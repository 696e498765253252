import { LazyModuleLoader } from '@nestjs/core';
import { Config, Default, EnvVar, Nested, Secret, configToken, envFile, loadConfig, loadConfigAsync } from 'envclass';
import type { Resolver, SourceContext } from 'envclass';
import { EnvModule } from 'envclass/nest';
import { inFolder } from '../support/folder';
import { boot, feature } from './support';

class DatabaseConfig {
  @Secret() password!: string;
}

class AppConfig {
  @Nested(() => DatabaseConfig) db!: DatabaseConfig;
}

@Config({ prefix: 'MAIL_' })
class MailConfig {
  @Secret() token!: string;
}

const env = { DB_PASSWORD: 'db-secret', MAIL_TOKEN: 'mail-secret' };
const report = (...lines: string[]) => ({ message: lines.join('\n') });

describe('when', () => {
  class Switched {
    @EnvVar() remote!: boolean;
    @Nested(() => DatabaseConfig, { when: (app: Switched) => app.remote }) db?: DatabaseConfig;
  }

  test.each([
    ['true', { password: 'db-secret' }],
    ['false', undefined],
  ])('that is %s injects %p, by class and by token', async (REMOTE, section) => {
    const consumer = {
      provide: 'both',
      inject: [DatabaseConfig, configToken(Switched, 'db')],
      useFactory: (...all) => all,
    };
    const root = EnvModule.forRoot(Switched, { env: { ...env, REMOTE }, strict: true });
    const app = await boot({ imports: [root], providers: [consumer] });
    expect(app.get('both')).toEqual([section, section]);
  });
});

test("the root's separator does not rename a feature's variables", async () => {
  class Reports {
    @Nested(() => MailConfig, { prefix: 'SMTP_' }) smtp!: MailConfig;
    @Nested(() => DatabaseConfig) archive!: DatabaseConfig;
  }
  const names = { DB__PASSWORD: 'root-secret', SMTP_TOKEN: 'smtp-secret', ARCHIVE_PASSWORD: 'archive-secret' };
  const app = await boot({
    imports: [EnvModule.forRoot(AppConfig, { separator: '__', env: names }), feature(Reports)],
  });
  expect([app.get(AppConfig).db.password, app.get(Reports).archive.password]).toEqual([
    'root-secret',
    'archive-secret',
  ]);
});

describe('strict and ignore', () => {
  const stray = { ...env, MAIL_THEME: 'dark' };

  test("strict makes a feature's warning stop boot", async () => {
    const root = EnvModule.forRoot(AppConfig, { env: stray, strict: true });
    await expect(boot({ imports: [root, feature(MailConfig)] })).rejects.toMatchObject(
      report('MailConfig has 1 problem:', '', '  - MAIL_THEME (environment) is set, but nothing reads it.'),
    );
  });

  @Config({ ignore: [/_THEME$/] })
  class Ignoring extends AppConfig {}

  test.each([
    ['an option', AppConfig, { ignore: ['MAIL_THEME'] }],
    ["the root's @Config", Ignoring, {}],
  ])('ignore in %s reaches a feature', async (_name, type, options) => {
    const root = EnvModule.forRoot(type, { env: stray, strict: true, ...options });
    expect((await boot({ imports: [root, feature(MailConfig)] })).get(MailConfig).token).toBe('mail-secret');
  });
});

describe('exportEnv', () => {
  class Keys {
    @Secret({ unset: true }) nestRootKey!: string;
  }
  class FeatureKeys {
    @Secret({ unset: true }) nestFeatureKey!: string;
  }
  class Late {
    @EnvVar() nestRegion!: string;
  }
  const file = 'NEST_REGION=eu\nNEST_ROOT_KEY=root-secret\nNEST_FEATURE_KEY=feature-secret\n';
  const options = { sources: [envFile('.env')], exportEnv: true, onWarning: () => {} };
  const exported = () => Object.entries(process.env).filter(([name]) => /^NEST_(?!APP$|SAMPLE$)/.test(name));

  afterEach(() => {
    for (const [name] of exported()) delete process.env[name];
  });

  test('is done before anything that injects a config is built', async () => {
    inFolder({ '.env': file });
    const client = { provide: 'client', inject: [Keys], useFactory: () => process.env['NEST_REGION'] };
    expect((await boot({ imports: [EnvModule.forRoot(Keys, options)], providers: [client] })).get('client')).toBe('eu');
  });

  test('exports nothing when a feature is bad', async () => {
    inFolder({ '.env': file });
    await expect(boot({ imports: [EnvModule.forRoot(Keys, options), feature(MailConfig)] })).rejects.toThrow(
      'MAIL_TOKEN',
    );
    expect(exported()).toEqual([]);
  });

  test("keeps back each class's unset secrets, also inside other values and after a lazy module", async () => {
    inFolder({ '.env': file + 'NEST_A=a:${NEST_ROOT_KEY}\nNEST_B=b:${NEST_FEATURE_KEY}' });
    const app = await boot({ imports: [EnvModule.forRoot(Keys, options), feature(FeatureKeys)] });
    await app.get(LazyModuleLoader).load(() => feature(Late));
    expect(exported()).toEqual([['NEST_REGION', 'eu']]);
  });

  test('is not done again for the features of an instance', async () => {
    inFolder({ '.env': 'NEST_REGION=eu\nNEST_ROOT_KEY=root-secret\nNEST_A=a:${NEST_ROOT_KEY}' });
    await boot({ imports: [EnvModule.forRoot(loadConfig(Keys, options)), feature(Late)] });
    expect(exported()).toEqual([['NEST_REGION', 'eu']]);
  });
});

describe('resolvers', () => {
  const references = { DB_PASSWORD: 'acme://shop?key=db', MAIL_TOKEN: 'acme://shop?key=mail' };
  const manager = (scheme = 'acme') => ({
    scheme,
    resolve: jest.fn<Promise<string>, Parameters<Resolver['resolve']>>(({ params }) =>
      Promise.resolve(JSON.stringify({ db: `${scheme}-db${params['version'] ?? ''}`, mail: `${scheme}-mail` })),
    ),
  });
  const secretsOf = (app) => [app.get(DatabaseConfig).password, app.get(MailConfig).token];

  test.each([
    ['an option', (resolvers) => EnvModule.forRoot(AppConfig, { env: references, resolvers })],
    [
      'an async option',
      (resolvers) => EnvModule.forRootAsync(AppConfig, { useFactory: () => ({ env: references, resolvers }) }),
    ],
    [
      "the root's @Config",
      (resolvers) => {
        @Config({ resolvers })
        class Declaring extends AppConfig {}
        return EnvModule.forRoot(Declaring, { env: references });
      },
    ],
  ])('in %s serve the root and the features, with one fetch of a secret in each boot', async (_name, rootWith) => {
    const acme = manager();
    const imports = [feature(MailConfig), rootWith([acme])];
    expect([secretsOf(await boot({ imports })), acme.resolve.mock.calls.length]).toEqual([['acme-db', 'acme-mail'], 1]);
    await boot({ imports });
    expect(acme.resolve).toHaveBeenCalledTimes(2);
  });

  test('of an instance serve its features', async () => {
    const config = await loadConfigAsync(AppConfig, { env: references, resolvers: [manager()] });
    const app = await boot({ imports: [EnvModule.forRoot(config), feature(MailConfig)] });
    expect(secretsOf(app)).toEqual(['acme-db', 'acme-mail']);
  });

  test('fetch two versions of a secret apart', async () => {
    const acme = manager();
    const versions = { ...references, DB_PASSWORD: 'acme://shop?key=db&version=2' };
    const app = await boot({
      imports: [EnvModule.forRoot(AppConfig, { env: versions, resolvers: [acme] }), feature(MailConfig)],
    });
    expect([secretsOf(app), acme.resolve.mock.calls.length]).toEqual([['acme-db2', 'acme-mail'], 2]);
  });

  test("in a feature's @Config are added to the root's", async () => {
    @Config({ resolvers: [manager()] })
    class Declaring extends AppConfig {}
    @Config({ resolvers: [manager('other')] })
    class Own extends MailConfig {
      @Secret() key!: string;
    }
    const root = EnvModule.forRoot(Declaring, { env: { ...references, MAIL_KEY: 'other://shop?key=mail' } });
    expect((await boot({ imports: [root, feature(Own)] })).get(Own)).toEqual({ token: 'acme-mail', key: 'other-mail' });
  });

  test.each([[{}], [[undefined]], [[{ scheme: 'acme' }]]])('%j are refused', async (resolvers) => {
    const root = EnvModule.forRoot(AppConfig, { env, resolvers: resolvers as Resolver[] });
    await expect(boot({ imports: [root] })).rejects.toThrow('The resolvers option is not a list of resolvers.');
  });
});

describe('timeout', () => {
  const untilAborted = ({ signal }: { signal: AbortSignal | undefined }) =>
    new Promise<never>((_, reject) => signal?.addEventListener('abort', () => reject(new Error('client aborted'))));

  test('gives one report of the references that it cuts short', async () => {
    const root = EnvModule.forRoot(AppConfig, {
      env: { DB_PASSWORD: 'acme://shop', MAIL_TOKEN: 'acme://shop' },
      resolvers: [{ scheme: 'acme', resolve: untilAborted }],
      timeout: 5,
    });
    await expect(boot({ imports: [root, feature(MailConfig)] })).rejects.toMatchObject(
      report(
        'The configuration has 2 problems:',
        '',
        '  - DB_PASSWORD (environment) refers to acme://shop, which could not be fetched: timed out after 5 ms.',
        '  - MAIL_TOKEN (environment) refers to acme://shop, which could not be fetched: timed out after 5 ms.',
      ),
    );
  });

  test('lists a source that it cuts short once', async () => {
    const root = EnvModule.forRoot(AppConfig, { env, sources: [{ name: 'slow', read: untilAborted }], timeout: 5 });
    await expect(boot({ imports: [root, feature(MailConfig)] })).rejects.toMatchObject(
      report('The configuration has 1 problem:', '', '  - The source slow failed: timed out after 5 ms.'),
    );
  });
});

describe('a source of your own', () => {
  class Late {
    @EnvVar() @Default('default') region!: string;
  }
  const stored = { ...env, REGION: 'stored' };

  test.each([
    [
      'gives only the declared variables is read again',
      ({ variables = [] }: SourceContext) => Object.fromEntries(variables.map((name) => [name, stored[name]])),
      2,
    ],
    ['gives all that it has is not read again', () => stored, 1],
  ])('that %s for a lazy feature', async (_name, answer, reads) => {
    const read = jest.fn(answer);
    const root = EnvModule.forRoot(AppConfig, { env: {}, sources: [{ name: 'store', read }] });
    const app = await boot({ imports: [root, feature(MailConfig)] });
    expect([app.get(MailConfig).token, read.mock.calls.length]).toEqual(['mail-secret', 1]);
    const lazy = await app.get(LazyModuleLoader).load(() => feature(Late));
    expect([lazy.get(Late, { strict: false }).region, read.mock.calls.length]).toEqual(['stored', reads]);
  });
});
