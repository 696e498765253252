import { Default, describeConfig, EnvVar, loadConfig, read } from 'envclass';

describe("read.duration({ to: 's' })", () => {
  const seconds = read.duration({ to: 's' });

  test.each([
    ['15m', 900],
    ['1h30m', 5400],
    ['2000ms', 2],
    ['1.5m', 90],
    ['0s', 0],
  ])('reads %s as %d', (text, value) => {
    expect([seconds.parse(text), seconds.parse(seconds.format(value))]).toEqual([value, value]);
  });

  test.each(['1500ms', '1.5s', '0.0001s'])('refuses %s', (text) => {
    expect(() => seconds.parse(text)).toThrow('it is not a whole number of seconds');
  });

  test('takes a bare number only with a unit, which need not be seconds', () => {
    expect(() => seconds.parse('900')).toThrow('it has no unit');
    expect(read.duration({ to: 's', unit: 'm' }).parse('15')).toBe(900);
  });

  test('has its default in seconds', () => {
    class Auth {
      @EnvVar({ type: seconds }) @Default(900) lifetime!: number;
    }
    expect([loadConfig(Auth, { env: {} }).lifetime, describeConfig(Auth)[0]?.default]).toEqual([900, '15m']);
  });

  test('knows no other unit to give', () => {
    expect(() => read.duration({ to: 'm' as never })).toThrow('read.duration() cannot give the unit m.');
  });
});

describe('a connection string', () => {
  test.each([
    'postgres://app:pw@/shop?host=/cloudsql/p:r:i',
    'mysql://app:pw@/shop?unix_socket=/run/mysqld.sock',
    'postgres://app@:5432/shop?host=/run/pg',
    'sqlserver://db:1433;database=shop',
    'sqlserver://sa:pw@db:1433;database=shop',
    'sqlserver://db\\orders:1433;user=sa;password={p/s#s};encrypt=true',
    'mongodb://app:pw@a:27017,b:27017,[::1]:27017/shop?replicaSet=rs0',
  ])('%s is text for urlText, and no URL', (text) => {
    expect(read.urlText().parse(text)).toBe(text);
    expect(() => read.url().parse(text)).toThrow('Expected a URL');
    expect(() => read.urlText({ protocols: ['redis'] }).parse(text)).toThrow('whose scheme is redis');
    // The first reader refused it in an earlier release, so the second must still get it.
    expect(
      read
        .oneOf(
          read.urlText(),
          read.string().map(() => 'second'),
        )
        .parse(text),
    ).toBe('second');
  });

  test.each([
    'postgres://app:pw@/shop',
    'postgresql://:@/',
    'sqlserver://db:99999;database=shop',
    'mongodb://a:1,b:port/shop',
    'mongodb://a:1,/shop',
    'redis://a:1,redis://b:1',
    'https://a.test:1,b.test:2',
    'https://db:1433;database=shop',
    'postgres://db:5432;sslmode=require',
    'sqlserver://a:1433;database=shop,sqlserver://b:1433;database=shop',
  ])('%s is refused', (text) => {
    expect(() => read.urlText().parse(text)).toThrow('Expected a URL');
  });

  test.each(['file:./dev.db', 'sqlite::memory:', 'jdbc:postgresql://db/shop'])(
    '%s names protocols, which lets it pass',
    (text) => {
      expect(() => read.urlText().parse(text)).toThrow("only if the reader's option protocols names its scheme");
      expect(read.urlText({ protocols: [text.split(':')[0] as string] }).parse(text)).toBe(text);
    },
  );

  test('a host and a port are not taken for such a scheme', () => {
    expect(() => read.urlText().parse('localhost:5432')).toThrow(/^Expected a URL such as https:..example.com$/);
  });
});

test.each([
  ['; ', 'a; b; ', ['a', 'b']],
  ['; ', 'a; b;', ['a', 'b']],
  ['; ', 'a; b&amp;', ['a', 'b&amp;']],
  ['| ', 'a| b|', ['a', 'b']],
  ['. ', 'One. Two. ', ['One', 'Two']],
  ['. ', 'One. Two.', ['One', 'Two.']],
])('with the separator %j, the list %j is %j', (separator, text, items) => {
  expect(read.list(undefined, { separator }).parse(text)).toEqual(items);
});
