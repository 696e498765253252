import { EnvVar, Nested, read } from 'envclass';
import { watch } from './support';

class Opaque {
  readonly #text: string;
  constructor(text: string) {
    this.#text = text;
  }
  toString() {
    return this.#text;
  }
}

class Server {
  @EnvVar({ optional: true }) host?: string;
  @EnvVar({ optional: true }) port?: number;
}

class AppConfig {
  @EnvVar({ type: read.duration(), optional: true }) wait?: number;
  @EnvVar({ type: read.url(), optional: true }) site?: URL;
  @EnvVar({ type: read.date(), optional: true }) since?: Date;
  @EnvVar({ type: read.list(), optional: true }) tags?: string[];
  @EnvVar({ type: read.custom('key', (text) => new Opaque(text)), optional: true }) key?: Opaque;
  @Nested(() => Server, { optional: true }) proxy?: Server;
  @Nested(() => Server, { each: 'list' }) servers!: Server[];
  @Nested(() => Server, { each: 'map', optional: true }) regions?: Record<string, Server>;
}

test.each<[string, object, object, string[]]>([
  ['one value written two ways', { WAIT: '60s', SINCE: '2020-01-01' }, { WAIT: '1m', SINCE: '2020-01-01T00:00Z' }, []],
  ['equal objects', { SITE: 'http://a', TAGS: 'a,b', KEY: 'k' }, { SITE: 'http://a', TAGS: 'a, b', KEY: 'k' }, []],
  ['a URL and a list', { SITE: 'http://a', TAGS: 'a,b' }, { SITE: 'http://b', TAGS: 'a,c' }, ['site', 'tags']],
  ['an object with private state', { KEY: 'a' }, { KEY: 'b' }, ['key']],
  ['a section that comes', {}, { PROXY_HOST: 'a' }, ['proxy.host']],
  ['a section that goes', { PROXY_HOST: 'a', PROXY_PORT: '1' }, {}, ['proxy.host', 'proxy.port']],
  ['an item of a list', { SERVERS_0_HOST: 'a' }, { SERVERS_0_HOST: 'b' }, ['servers.0.host']],
  ['a new item', { SERVERS_0_HOST: 'a' }, { SERVERS_0_HOST: 'a', SERVERS_1_PORT: '1' }, ['servers.1.port']],
  ['a renamed key', { REGIONS_EU_HOST: 'a' }, { REGIONS_US_HOST: 'a' }, ['regions.us.host', 'regions.eu.host']],
])('the changed paths of %s', async (_name, before, after, expected) => {
  const watcher = await watch(AppConfig, {
    name: 'store',
    read: jest.fn().mockReturnValueOnce(before).mockReturnValue(after),
  });
  const paths: string[] = [];
  watcher.on('change', (change) => paths.push(...change.paths));
  expect(await watcher.reload()).toMatchObject({ ok: true });
  expect(paths).toEqual(expected);
});
