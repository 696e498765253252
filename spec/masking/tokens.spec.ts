import { inspect } from 'node:util';
import { EnvVar, explainConfig, loadConfig, read } from 'envclass';
import { classOf, messages } from '../support/load';
import { logFile } from '../support/log-file';

const load = (A: string, type: object = String) =>
  loadConfig(classOf(['A'], { type: type as never }), { env: { A }, onWarning() {} });

/** A field's text as each of the things that people read has it. */
function views(text: string) {
  const { logger, records } = logFile();
  logger.info(`Calling ${text} again`);
  const [issue] = messages(classOf(['A'], { type: Boolean }), { A: text });
  return {
    printed: /'(.*)'/.exec(inspect(load(text)))?.[1],
    explained: explainConfig(load(text))[0]?.value,
    reported: /"(.*)" \(environment\)/.exec(issue!)?.[1],
    logged: records()[0].msg.slice('Calling '.length, -' again'.length),
  };
}
const everywhere = (text: string) => ({ printed: text, explained: text, reported: text, logged: text });

test.each([
  ['https://TOKEN@errors.test/42', 'https://********@errors.test/42'],
  ['git+https://ghp_Zx81kQ@code.test/a.git', 'git+https://********@code.test/a.git'],
  ['https://pay_live_abc:@api.test', 'https://********:@api.test'],
  ['nats://s3cr3t@bus:4222', 'nats://********@bus:4222'],
  ['redis://hunter22@cache', 'redis://********@cache'],
  ['mailer://k7Qp2xVb9sLm4TzR8w@default', 'mailer://********@default'],
  ['https://api.test/v1?api_key=abc&page=2', 'https://api.test/v1?api_key=********&page=2'],
  ['https://api.test/?a=1&apiKey=abc', 'https://api.test/?a=1&apiKey=********'],
  ['https://blob.test/a?sv=2024&sig=ab%2Bc%3D', 'https://blob.test/a?sv=2024&sig=********'],
  [
    'https://s3.test/a?X-Amz-Signature=9f2c&X-Amz-Expires=60',
    'https://s3.test/a?X-Amz-Signature=********&X-Amz-Expires=60',
  ],
  ['https://s3.test/a?X-Amz-Security-Token=abc', 'https://s3.test/a?X-Amz-Security-Token=********'],
  ['https://app.test/#access_token=abc&state=1', 'https://app.test/#access_token=********&state=1'],
  ['/callback?a=1&amp;client_secret=abc', '/callback?a=1&amp;client_secret=********'],
  ['body: client_secret=abc&grant_type=x', 'body: client_secret=********&grant_type=x'],
  ['https://api.test/?user=a&pass=abc', 'https://api.test/?user=a&pass=********'],
  ['https://maps.test/?key=k7Qp2xVb9sLm4TzR8w', 'https://maps.test/?key=********'],
  ['https://a.test/?next=https://b.test/?token=abc', 'https://a.test/?next=https://b.test/?token=********'],
  ['use jdbc:oracle:thin:app/pw@db:1521/shop', 'use jdbc:oracle:thin:app/********@db:1521/shop'],
  ['dsn app:pw@tcp(db:3306)/shop', 'dsn app:********@tcp(db:3306)/shop'],
])('%j is masked for people, and whole in the JSON that programs send', (text, masked) => {
  expect(views(text)).toEqual(everywhere(masked));
  expect(JSON.stringify(load(text))).toBe(JSON.stringify({ A: text }));
});

test('a token is masked as the user beside a password that only fills its place', () => {
  expect(views('https://k7Qp2xVb9sLm4TzR8w:x-oauth-basic@code.test')).toEqual(
    everywhere('https://********:********@code.test'),
  );
});

test.each([
  'ssh://git@code.test/a.git',
  'https://git@code.test/a.git',
  'postgres://shop_reader@db/orders',
  'redis://default@cache',
  'https://npm.test/@scope/a',
  'https://api.test/?pageToken=abc&max_tokens=5&sort_key=name',
  'https://api.test/?key=name&code=US',
  'https://s3.test/?key=photos/2024/k7Qp2xVb9sLm4TzR8w.png',
  'https://api.test/?token=undefined&api_key={key}',
  'mongodb://db/shop?authSource=admin',
  'jdbc:oracle:thin:@db:1521/shop',
  'amqp://mq:5672/team@prod',
  'PWD=/srv/app',
  'WHERE password = $1',
])('%j holds no credential, and is shown as it is', (text) => {
  expect(views(text)).toEqual(everywhere(text));
});

test('a token is masked in a URL object, and in the items of a list', () => {
  class App {
    @EnvVar() dsn!: URL;
    @EnvVar({ type: read.list() }) hooks!: string[];
  }
  const env = { DSN: 'https://TOKEN@errors.test/42', HOOKS: 'https://a.test/?sig=abc,https://b.test' };

  expect(explainConfig(loadConfig(App, { env })).map(({ value }) => value)).toEqual([
    'https://********@errors.test/42',
    ['https://a.test/?sig=********', 'https://b.test'],
  ]);
});

test('the reason for a refusal does not quote the piece of a text that holds a token', () => {
  const type = read.list(read.int(), { separator: '=' });

  expect(messages(classOf(['A'], { type }), { A: '1?sig=hunter22' }).join()).not.toContain('hunter22');
});
