// What other runtimes lack, imitated in Node. compat/runtimes runs the real ones.
import { Config, Default, EnvVar, Nested, Secret, envFile, loadConfig, loadConfigOrExit, watchConfig } from 'envclass';
import { ignoring } from '../../support/advice';
import { attempt } from '../../support/load';

class ServerConfig {
  @EnvVar({ type: String }) host!: string;
  @Default(80) port!: number;
}

afterEach(() => jest.restoreAllMocks());

describe('an environment that refuses names, as Deno does', () => {
  function permitting(values: Record<string, string>, name = 'NotCapable') {
    const refuse = () => {
      throw Object.assign(new Error('Requires env access'), { name });
    };
    return new Proxy(values, {
      getOwnPropertyDescriptor: (_, key) => Object.getOwnPropertyDescriptor(values, key) ?? refuse(),
      ownKeys: refuse,
    });
  }

  test('loads what it permits', () => {
    const { value, warnings } = attempt(ServerConfig, { env: permitting({ HOST: 'shop.test' }) });
    expect([{ ...value }, warnings]).toEqual([{ host: 'shop.test', port: 80 }, []]);
  });

  test('says in a report that it was not all read', () => {
    expect(attempt(ServerConfig, { env: permitting({}) }).error?.message).toBe(
      'ServerConfig has 1 problem:\n\n  - HOST is not set. Expected text.\n\n' +
        'Sources read: environment (only what --allow-env permits).',
    );
  });

  test('warns once that it gives no items', () => {
    class FleetConfig {
      @Nested(() => ServerConfig, { each: 'list' }) mirrors!: ServerConfig[];
      @Nested(() => ServerConfig, { each: 'map' }) zones!: Record<string, ServerConfig>;
    }
    expect(attempt(FleetConfig, { env: permitting({ MIRRORS_0_HOST: 'one.test' }) }).warnings).toEqual([
      `The environment may not be listed, so no items of MIRRORS_*, ZONES_* are taken from it. Use --allow-env with no names.\n${ignoring('mirrors')}`,
    ]);
  });

  test('hides no other failure', () => {
    expect(() => attempt(ServerConfig, { env: permitting({}, 'TypeError') })).toThrow('Requires env access');
  });
});

describe("a runtime without Node's modules", () => {
  const unsupported = () => {
    throw new Error('A Node.js API is used');
  };

  beforeEach(() => {
    jest.spyOn(process, 'getBuiltinModule').mockImplementation(unsupported);
    jest.spyOn(process, 'emitWarning').mockImplementation(unsupported);
  });

  test('says that even an optional file needs a file system', () => {
    expect(attempt(ServerConfig, { sources: [envFile('.env', { optional: true })] }).messages).toEqual([
      '.env needs a file system, and this runtime has none.',
    ]);
  });

  test('refuses to watch, before any reload can crash', async () => {
    await expect(watchConfig(ServerConfig, { env: { HOST: 'shop.test' } })).rejects.toThrow(
      "watchConfig() needs Node's modules",
    );
  });

  test("keeps only a bare copy of a source's error", () => {
    class TokenConfig {
      @EnvVar({ type: String }) @Secret() token!: string;
    }
    const read = () => {
      throw Object.assign(new Error('Refused'), { headers: { token: 'hunter2' } });
    };
    const { error } = attempt(TokenConfig, { env: { TOKEN: 'hunter2' }, sources: [{ name: 'vault', read }] });
    expect(error?.cause).toMatchObject({ message: 'Refused' });
    expect(error?.cause).not.toHaveProperty('headers');
  });

  test('warns on the console', () => {
    const warn = jest.spyOn(console, 'warn').mockImplementation();
    loadConfig(ServerConfig, { env: { HOST: 'shop.test', PROT: '81' } });
    expect(warn.mock.calls).toEqual([
      ['ConfigWarning: PROT (environment) is set, but nothing reads it. Did you mean PORT?'],
    ]);
  });

  test('throws the report where it cannot exit', () => {
    expect(() => loadConfigOrExit(ServerConfig, { env: {} })).toThrow('HOST is not set');
  });
});

test.each([
  ['field', EnvVar()],
  ['class', Config({})],
])('a %s decorator that is compiled to the draft of 2018 names the tsconfig fix', (kind, decorator) => {
  const descriptor = { kind, [Symbol.toStringTag]: 'Descriptor' };
  expect(() => (decorator as (descriptor: unknown) => void)(descriptor)).toThrow(
    'A decorator was compiled to an abandoned draft of the standard, as Next.js does by default.\n' +
      'Fix: set "experimentalDecorators": true under "compilerOptions" in tsconfig.json.',
  );
});
