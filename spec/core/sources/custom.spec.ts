import { inspect } from 'node:util';
import { MinLength } from 'class-validator';
import {
  ConfigDefinitionError,
  Default,
  envFile,
  EnvVar,
  explainConfig,
  loadConfig,
  loadConfigAsync,
  Nested,
  Secret,
  type ConfigError,
  type Source,
} from 'envclass';
import { inFolder } from '../../support/folder';
import { attempt, classOf } from '../../support/load';

class App {
  @EnvVar() port!: number;
  @Secret() token!: string;
}

const failing = (name: string, thrown: unknown): Source => ({
  name,
  read() {
    throw thrown;
  },
});

test("a value's origin is the source's name, unless it gives its own", () => {
  const source: Source = {
    name: 'vault',
    read: ({ env }) => ({ PORT: env['SEED'], TOKEN: { text: 't', origin: 'vault:kv/app' }, OTHER: undefined }),
  };
  expect(explainConfig(loadConfig(App, { env: { SEED: '1' }, sources: [source] })).map(({ origin }) => origin)).toEqual(
    ['vault', 'vault:kv/app'],
  );
});

test('parsed JSON may hold exact numbers and booleans, and nothing else that is not text', () => {
  const read = () => JSON.parse('{"A":1,"B":true,"C":{"text":"c"},"D":1.10,"E":[],"F":null,"__proto__":{"F":"f"}}');
  expect(attempt(classOf([...'ABCDEF']), { sources: [{ name: 'api', read }] }).messages).toEqual([
    'D (api) is of type number, but a source must give text.',
    'E (api) is of type object, but a source must give text.',
    'F is not set. Expected text.',
  ]);
});

describe('a failing source', () => {
  test('is one issue that keeps its cause, beside real issues and no false missing ones', () => {
    const cause = new Error('fetch failed', { cause: { code: 'ECONNREFUSED' } });
    const { error } = attempt(App, { env: { PORT: 'x' }, sources: [failing('vault', cause)] });
    expect(error?.issues).toMatchObject([
      { kind: 'source', origin: 'vault', message: 'The source vault failed: fetch failed (ECONNREFUSED).' },
      { kind: 'unreadable', variable: 'PORT' },
    ]);
    expect(error?.cause).toBe(cause);
  });

  test('causes no issue for a reference or a default that it might have settled', () => {
    class Sample {
      @EnvVar() url!: string;
      @Default('short') @MinLength(9) token!: string;
    }
    inFolder({ '.env': 'URL=${SECRET}' });
    expect(attempt(Sample, { sources: [envFile('.env'), failing('vault', 'down')] }).messages).toEqual([
      'The source vault failed: down.',
    ]);
  });

  test('does not make a list seem empty', () => {
    class Fleet {
      @Nested(() => App, { each: 'list' }) apps!: App[];
    }
    expect(attempt(Fleet, { sources: [failing('vault', 'down')] }).messages).toEqual([
      'The source vault failed: down.',
    ]);
  });

  test('among several keeps every cause', () => {
    const { error, messages } = attempt(App, {
      sources: [failing('a', {}), { name: 'b', read: () => new Map() as never }],
    });
    expect(messages).toEqual([
      'The source a failed: no reason was given.',
      'The source b failed: read() must return an object of names and texts.',
    ]);
    expect((error?.cause as AggregateError).errors).toHaveLength(2);
  });

  test('loses a cause that would show a secret', () => {
    const cause = Object.assign(new TypeError('denied for hunter22'), {
      code: 'E401',
      request: { headers: { token: 'hunter22' } },
    });
    const { error } = attempt(App, { env: { TOKEN: 'hunter22' }, sources: [failing('vault', cause)] });
    expect(error?.cause).toMatchObject({ name: 'TypeError', message: 'denied for ********', code: 'E401' });
    expect(inspect(error, { depth: null })).not.toContain('hunter22');
  });

  test('does not quote a reply that JSON.parse refused', () => {
    const { error } = attempt(App, { sources: [{ name: 'vault', read: () => JSON.parse('hunter22') }] });
    expect([error?.issues.length, inspect(error).includes('hunter22')]).toEqual([1, false]);
  });
});

describe('async sources', () => {
  test('are read side by side, and merge in the order of the list', async () => {
    let release = () => {};
    const secondStarted = new Promise<void>((resolve) => (release = resolve));
    const sources: Source[] = [
      { name: 'first', read: () => secondStarted.then(() => ({ PORT: '1', TOKEN: 't' })) },
      { name: 'second', read: () => (release(), Promise.resolve({ PORT: '2' })) },
    ];
    expect(await loadConfigAsync(App, { env: {}, sources, signal: new AbortController().signal })).toEqual({
      port: 2,
      token: 't',
    });
  });

  test('that reject are an issue', async () => {
    const error = await loadConfigAsync(App, {
      env: {},
      sources: [{ name: 'vault', read: () => Promise.reject(new Error('down')) }],
    }).catch((thrown: ConfigError) => thrown);
    expect(error).toMatchObject({ issues: [{ message: 'The source vault failed: down.' }] });
  });

  test('are refused by loadConfig', () => {
    const load = () => loadConfig(App, { sources: [{ name: 'vault', read: () => Promise.reject(new Error('late')) }] });
    expect(load).toThrow(
      new ConfigDefinitionError('The source vault', 'is asynchronous', 'load with await loadConfigAsync().'),
    );
  });

  test('get the signal, and an abort ends the load even if they ignore it', async () => {
    const controller = new AbortController();
    const read = jest.fn(() => new Promise<never>(() => {}));
    const options = { env: {}, sources: [{ name: 'stuck', read }], signal: controller.signal };
    const loading = loadConfigAsync(App, options);
    controller.abort(new Error('too slow'));
    await expect(loading).rejects.toThrow('too slow');
    await expect(loadConfigAsync(App, options)).rejects.toThrow('too slow');
    expect(read.mock.calls).toEqual([[{ env: {}, signal: controller.signal, variables: ['PORT', 'TOKEN'] }]]);
  });
});

test.each([['.env'], [['.env']], [[undefined]]])('sources: %j is a definition error', (sources) => {
  expect(() => loadConfig(App, { sources: sources as never })).toThrow('The sources option is not a list of sources');
});

test('a value that its source marks as secret is masked in any field, and in what expands it', () => {
  inFolder({ '.env': 'B=to ${A}' });
  const marked: Source = { name: 'vault', read: () => ({ A: { text: 'x', origin: 'vault', secret: true } }) };
  const { value } = attempt(classOf(['A', 'B']), { sources: [marked, envFile('.env')] });
  expect([value, JSON.stringify(value)]).toEqual([{ A: 'x', B: 'to x' }, '{"A":"********","B":"********"}']);
});
