import { Default, EnvVar, loadConfig, Nested, Secret } from 'envclass';
import { attempt, messages } from '../../support/load';

class Server {
  @EnvVar() host!: string;
  @Default(80) port!: number;
}

test('a section is built and checked even when none of its variables is set', () => {
  class App {
    @Nested(() => Server) server!: Server;
  }
  expect(attempt(App).issues).toEqual([
    {
      kind: 'missing',
      variable: 'SERVER_HOST',
      path: 'server.host',
      message: 'SERVER_HOST is not set. Expected text.',
    },
  ]);
});

describe('an optional section', () => {
  class Mail extends Server {
    @EnvVar('NODE_ENV', { absolute: true, optional: true }) stage?: string;
    @Nested(() => Server, { each: 'list' }) relays!: Server[];
  }
  class App {
    @Nested(() => Mail, { optional: true }) mail?: Mail;
  }

  test.each([{}, { MAIL_HOST: '' }, { MAIL_PORT: ' ' }, { NODE_ENV: 'test' }])('is undefined with %j', (env) => {
    expect(attempt(App, { env }).value).toEqual({ mail: undefined });
  });

  test.each([{ MAIL_PORT: '25' }, { MAIL_RELAYS_0_HOST: 'a' }])('is checked whole with %j', (env) => {
    expect(messages(App, env)).toEqual(['MAIL_HOST is not set. Expected text.']);
  });

  test('is not lost to a typo in silence', () => {
    expect(attempt(App, { env: { MAIL_HSOT: 'a' } }).warnings).toEqual([
      'MAIL_HSOT (environment) is set, but nothing reads it. Did you mean MAIL_HOST?',
    ]);
  });
});

describe('a list of sections', () => {
  class App {
    @Nested(() => Server, { each: 'list' }) servers!: Server[];
    @Nested(() => Server, { each: 'list', optional: true }) spares?: Server[];
  }

  test('is in the order of its indexes', () => {
    const hosts = [...'abcdefghijkl'];
    const { servers } = loadConfig(App, {
      env: Object.fromEntries(hosts.map((host, index) => [`SERVERS_${index}_HOST`, host])),
    });
    expect(servers).toEqual(hosts.map((host) => ({ host, port: 80 })));
    expect([servers[0] instanceof Server, Object.isFrozen(servers), Object.isFrozen(servers[0])]).toEqual([
      true,
      true,
      true,
    ]);
  });

  test('with no items is empty, or undefined if optional', () => {
    expect(attempt(App, { env: { SERVERS_0_HOST: '' } }).value).toEqual({ servers: [], spares: undefined });
  });

  test('reports a gap, a huge index and the issues of its items together', () => {
    const { issues } = attempt(App, {
      env: { SERVERS_0_PORT: '1', SERVERS_2_HOST: 'c', SERVERS_4000000000_HOST: 'd' },
    });
    expect(issues.map(({ path, message }) => [path, message])).toEqual([
      ['servers.0.host', 'SERVERS_0_HOST is not set. Expected text.'],
      [
        'servers.2',
        'SERVERS_2_HOST (environment) is set, but SERVERS_1_… is not. Number the items from 0 with no gaps.',
      ],
      [
        'servers.4000000000',
        'SERVERS_4000000000_HOST (environment) is set, but SERVERS_3_… is not. Number the items from 0 with no gaps.',
      ],
    ]);
  });

  test('warns of a variable that looks as if it set the whole list', () => {
    expect(attempt(App, { env: { SERVERS: '[{"host":"a"}]' } }).warnings).toEqual([
      'SERVERS (environment) is set, but nothing reads it. Did you mean SERVERS_<N>_HOST?',
    ]);
  });

  test('has a limit on its items', () => {
    const env = Object.fromEntries(Array.from({ length: 10_001 }, (_, index) => [`SERVERS_${index}_HOST`, 'a']));
    expect(messages(App, env)).toEqual([
      'servers (SERVERS_…) goes past the limit of 10000 items, or 400000 fields, in all lists and maps of sections.',
    ]);
  });

  test('warns of a name under its prefix that no item reads', () => {
    expect(
      attempt(App, { env: { SERVERS_01_HOST: 'a', SERVERS_0_HSOT: 'b' } }).warned.map(({ variable }) => variable),
    ).toEqual(['SERVERS_01_HOST', 'SERVERS_0_HSOT']);
  });
});

describe('a map of sections', () => {
  class Region {
    @EnvVar({ optional: true }) host?: string;
    @EnvVar({ optional: true }) @Secret() dbHost?: string;
    @Nested(() => Server, { each: 'list' }) nodes!: Server[];
  }
  class App {
    @EnvVar({ optional: true }) regionsMainHost?: string;
    @Nested(() => Region, { each: 'map' }) regions!: Record<string, Region>;
  }

  test('takes its keys from what the class leaves of each name', () => {
    const env = {
      REGIONS_EU_WEST_HOST: 'a',
      REGIONS_US_DB_HOST: 'b',
      REGIONS_AP_NODES_0_HOST: 'c',
      REGIONS_MAIN_HOST: 'd',
    };
    expect(attempt(App, { env })).toMatchObject({ warnings: [] });
    expect(attempt(App, { env }).value).toEqual({
      regionsMainHost: 'd',
      regions: {
        eu_west: { host: 'a', nodes: [] },
        us: { dbHost: 'b', nodes: [] },
        ap: { nodes: [{ host: 'c', port: 80 }] },
      },
    });
  });

  test('leaves alone the items of a collection with a longer prefix', () => {
    class Both {
      @Nested(() => Server, { each: 'map' }) servers!: Record<string, Server>;
      @Nested(() => Server, { each: 'list' }) serversSpare!: Server[];
    }
    expect(attempt(Both, { env: { SERVERS_SPARE_0_HOST: 'a' } }).value).toEqual({
      servers: {},
      serversSpare: [{ host: 'a', port: 80 }],
    });
  });

  test('keeps __proto__ and constructor as keys', () => {
    const { regions } = loadConfig(App, { env: { REGIONS___PROTO___HOST: 'a', REGIONS_CONSTRUCTOR_HOST: 'b' } });
    expect([Object.keys(regions), Object.getPrototypeOf(regions)]).toEqual([
      ['constructor', '__proto__'],
      Object.prototype,
    ]);
  });

  test('refuses one key in two spellings', () => {
    expect(messages(App, { REGIONS_EU_HOST: 'a', REGIONS_eu_HOST: 'b' })).toEqual([
      'REGIONS_eu_HOST (environment) shares key eu with regions.eu. Rename one of the two items.',
    ]);
  });
});
