import { envFile, read, Secret } from 'envclass';
import { VERBATIM } from '../../support/advice';
import { inFolder } from '../../support/folder';
import { attempt, classOf } from '../../support/load';

const b64 = (text: string) => Buffer.from(text).toString('base64');
const plain = (name: string) => classOf([name]);
const secret = (name: string) => classOf([name], { type: String }, Secret());
/** What `strict` lets pass, and what it does not. */
const said = (type: ReturnType<typeof classOf>, env: Record<string, string>) => {
  const { warnings, messages } = attempt(type, { env, strict: true });
  return { advice: warnings, problems: messages };
};
const advice = (message: string) => ({ advice: [`${message}\n${VERBATIM}`], problems: [] });
const NOTHING = { advice: [], problems: [] };

describe('a text that its reader takes', () => {
  test.each([
    [
      'TAG',
      '\x1b[32mv1.2.3\x1b[0m',
      'TAG is "\\u001b[32mv1.2.3\\u001b[0m" (environment), which may be wrong. It holds the colour codes of a terminal. Turn colours off in the command whose output sets it.',
    ],
    [
      'TITLE',
      'Caf\xc3\xa9',
      'TITLE is "CafÃ©" (environment), which may be wrong. It holds bytes that are not text, so it was decoded wrongly or once too often. Set it again as UTF-8. In a Kubernetes Secret, put plain text under stringData.',
    ],
    [
      'BUCKET',
      'shop\u200b-uploads',
      'BUCKET is "shop\\u200b-uploads" (environment), which may be wrong. It has an invisible character in the middle, which pasting often adds. Type it again.',
    ],
    [
      'BUCKET',
      'shop-<no value>',
      'BUCKET is "shop-<no value>" (environment), which may be wrong. A part of it is what a Helm or Go template writes for a value that is missing or of another type. Check the values that the template uses.',
    ],
    [
      'LABELS',
      'map[team:shop]',
      'LABELS is "map[team:shop]" (environment), which may be wrong. It is an object that a script turned into text. Make the step that sets it pass the value inside the object.',
    ],
    [
      'LABELS',
      'System.Object[]',
      'LABELS is "System.Object[]" (environment), which may be wrong. It is an object that a script turned into text. Make the step that sets it pass the value inside the object.',
    ],
    [
      'TABLE',
      '{"Ref":"Orders"}',
      'TABLE is \'{"Ref":"Orders"}\' (environment), which may be wrong. It is a CloudFormation function that nothing resolved. Deploy it through CloudFormation, or write the value itself.',
    ],
    [
      'BUCKET',
      '#{bucket}#',
      'BUCKET is "#{bucket}#" (environment), which may be wrong. It is a reference that no tool filled in. Write the value itself, or correct the step that should replace it.',
    ],
    [
      'CACHE_DIR',
      '$HOME/cache',
      'CACHE_DIR is "$HOME/cache" (environment), which may be wrong. A part of it is a variable that nothing expanded. Only a shell or a template does that, so write the value in full.',
    ],
    [
      'HASH',
      '\\$2b\\$10\\$abc',
      'HASH is "\\$2b\\$10\\$abc" (environment), which may be wrong. Each dollar sign in it has a backslash that nothing removed. Write it here without the backslashes.',
    ],
    [
      'HASH',
      '$2b$10.Zq81x',
      'HASH is "$2b$10.Zq81x" (environment), which may be wrong. It is a password hash that has lost a part, since a shell or Compose took its dollar signs for variables. Put it in single quotes there.',
    ],
    [
      'BASE',
      'C:/Program Files/Git/api',
      'BASE is "C:/Program Files/Git/api" (environment), which may be wrong. Git Bash took it for a path, and rewrote it. Set MSYS_NO_PATHCONV=1 and MSYS2_ENV_CONV_EXCL=* in that shell.',
    ],
    [
      'APP_JSON',
      '{',
      'APP_JSON is "{" (environment), which may be wrong. It opens a bracket that nothing closes, so it was cut short. Set it again on one line, in quotes.',
    ],
    [
      'LABELS',
      '{"team":',
      'LABELS is \'{"team":\' (environment), which may be wrong. It opens a bracket that nothing closes, so it was cut short. Set it again on one line, in quotes.',
    ],
    [
      'VERSION',
      'fatal: not a git repository',
      'VERSION is "fatal: not a git repository" (environment), which may be wrong. It is the error message of a command, and not its result. Run the command that sets it, and correct what fails.',
    ],
    [
      'API',
      'https://undefined/v1',
      'API is "https://undefined/v1" (environment), which may be wrong. A part of it is what a script writes when it has no value. Check the step that sets it.',
    ],
    [
      'BUCKET',
      'None',
      'BUCKET is "None" (environment), which may be wrong. It is what a script writes when it has no value. Check the step that sets it.',
    ],
    [
      'API',
      'https://:/v1',
      'API is "https://:/v1" (environment), which may be wrong. It is a URL whose parts are empty, so the variables that it was built from were not set. Check the step that builds it.',
    ],
    [
      'BROKER_HOST',
      'broker..svc.test',
      'BROKER_HOST is "broker..svc.test" (environment), which may be wrong. A part of its host name is empty, so a variable that it was built from was not set. Check the step that builds it.',
    ],
    [
      'CA',
      '-----BEGIN CERTIFICATE-----',
      'CA is "-----BEGIN CERTIFICATE-----" (environment), which may be wrong. It is a PEM that stops before its END line, so it was cut at a line break. Set it on one line, with \\n for each line break, or give it as a file.',
    ],
    [
      'ACCOUNT',
      '1.23456789e+11',
      'ACCOUNT is "1.23456789e+11" (environment), which may be wrong. It is a number with an exponent, as Helm and YAML rewrite a long row of digits. Put the digits in quotes where they are set.',
    ],
    [
      'BUCKET',
      '/builds/shop.tmp/BUCKET',
      'BUCKET is "/builds/shop.tmp/BUCKET" (environment), which may be wrong. It is the path of a temporary file that holds the value, as a CI variable of the type File gives. Change that variable\'s type.',
    ],
    [
      'S3_BUCKET',
      'secrets.S3_BUCKET',
      'S3_BUCKET is "secrets.S3_BUCKET" (environment), which may be wrong. It is the name of the variable, and not its value. Where it is set, write the reference so that it is expanded.',
    ],
    [
      'DB_HOST',
      b64('db.internal.test'),
      'DB_HOST (environment) may be wrong. It is still in base64, so it was encoded once too often. Give it as plain text. A Kubernetes Secret takes base64 under data, and plain text under stringData.',
    ],
    [
      'REDIS_PORT',
      'tcp://10.0.0.7:6379',
      'REDIS_PORT is "tcp://10.0.0.7:6379" (environment), which may be wrong. Kubernetes sets REDIS_PORT like this when a Service has the same name. Set REDIS_PORT yourself, or put enableServiceLinks: false in the pod.',
    ],
    [
      'BUCKET',
      'uploads,',
      'BUCKET is "uploads," (environment), which may be wrong. It ends with a comma, as a line of JSON does. Remove the comma.',
    ],
    [
      'BUCKET',
      'uploads # for images',
      'BUCKET is "uploads # for images" (environment), which may be wrong. A comment is part of the value. docker run --env-file and systemd keep it, so put it on a line of its own.',
    ],
    [
      'BUCKET',
      'export BUCKET=uploads',
      'BUCKET is "export BUCKET=uploads" (environment), which may be wrong. It starts with its own name, so a whole line was pasted as the value. Keep only what follows the name.',
    ],
    [
      'API',
      'https://a.test/v1\\n',
      'API is "https://a.test/v1\\n" (environment), which may be wrong. It ends with a line break that a tool wrote out as an escape. Set the value again without it.',
    ],
  ])('gets advice when %s is %j', (name, text, message) => {
    expect(said(plain(name), { [name]: text })).toEqual(advice(message));
  });

  test.each([
    [
      'arn:aws:secretsmanager:eu-west-1:1:secret:shop',
      'It is the ARN of a secret, and not the secret itself. In ECS, list it under secrets and not under environment.',
    ],
    [
      'projects/shop/secrets/api-key/versions/1',
      'It is the address of a secret in a secret manager, and not the secret itself. Have the platform fetch it, or set the secret itself.',
    ],
    [
      '/run/secrets/api_key',
      'It is a path, and not the secret itself. If that file holds the secret, give its path in API_KEY_FILE. Otherwise set the secret itself.',
    ],
    ['ENC(Zq81xLp0)', 'It is still encrypted. Decrypt it before the program starts, or set the secret itself.'],
    [
      'sk_live_****4242',
      'It is the mask that a console or a log shows, and not the secret itself. Copy the secret from where it was made.',
    ],
    [
      '[REDACTED]',
      'It is the mask that a console or a log shows, and not the secret itself. Copy the secret from where it was made.',
    ],
    [
      'sk-Zq81…xLp0',
      'It has the dots with which a console shortens a long text, so a part is missing. Copy the secret from where it was made.',
    ],
    [
      'HOST=db\nPORT=5432',
      'It is a whole .env file, and not one of its values. Store each value as a secret of its own.',
    ],
    [
      b64('ak-5521-shop'),
      'It is still in base64, so it was encoded once too often. Give it as plain text. A Kubernetes Secret takes base64 under data, and plain text under stringData.',
    ],
    [
      'ak_5521shop%',
      'It ends with a percent sign, which zsh prints after output that has no line break. Remove the sign.',
    ],
    ["b'ak_5521shop'", 'It is wrapped as Python prints bytes. Decode them in the script that sets it.'],
  ])('gets advice when a secret is %j', (API_KEY, cause) => {
    expect(said(secret('API_KEY'), { API_KEY })).toEqual(advice(`API_KEY (environment) may be wrong. ${cause}`));
  });

  test.each([
    ['GREETING', 'Regards,'],
    ['SCREEN', '12"'],
    ['DISCOUNT', '50%'],
    ['OPENING_MARK', '{'],
    ['SAME_SITE', 'None'],
    ['CSP', "default-src 'self';"],
    ['CSP', "'self';"],
    ['QUERY', 'SELECT 1;'],
    ['KAFKA_LISTENERS', 'PLAINTEXT://:9092'],
    ['CACHE', 'redis://:@localhost:6379'],
    ['SUBJECT', 'Order # 123 confirmed'],
    ['ERROR_MESSAGE', 'Error: something went wrong'],
    ['LOG', 'logs/%DATE%/app.log'],
    ['SITE', 'https://{{tenant}}.shop.test'],
    ['PORT', 'ENABLE_EXPORT=1,ENABLE_IMPORT=0'],
    ['PRICE', '$$'],
    ['DSN', 'Server=db;Database=shop;'],
    ['LOGO_BASE64_NAME', b64('logo-shop.png')],
  ])('gets none when %s is %j', (name, text) => {
    expect(said(plain(name), { [name]: text })).toEqual(NOTHING);
  });

  test.each([
    ['SERVICE_KEY', '{"type":"service_account","private_key":"Zq81xLp0"}'],
    ['SIGNING_KEY', '{"kty":"oct","k":"Zq81xLp0"}'],
    ['API_KEYS', '{"ana":"Zq81xLp0"}'],
    ['KEY_PATH', '/run/secrets/api_key'],
    ['SESSION_SECRET', b64('any text will do')],
    ['API_KEY', b64('id-5521:Zq81xLp0')],
    ['DB_PASSWORD', 'Zq8!xL;'],
  ])('gets none when the secret %s is %j', (name, text) => {
    expect(said(secret(name), { [name]: text })).toEqual(NOTHING);
  });

  test('gets none for a mark that stands inside quotes in a file', () => {
    inFolder({ '.env': 'BUCKET="uploads;"' });
    expect(attempt(plain('BUCKET'), { sources: [envFile('.env')] }).warnings).toEqual([]);
  });

  test('is shown with what is invisible in it', () => {
    expect(said(plain('BUCKET'), { BUCKET: 'uploads\u3000' })).toEqual(
      advice(
        'BUCKET is "uploads\\u3000" (environment), which may be wrong. It ends with an invisible character, which pasting often adds. Set the value again without it.',
      ),
    );
  });

  test.each([
    '-----BEGIN PRIVATE KEY-----\\nQUJD\\n-----END PRIVATE KEY-----',
    b64('postgres://app:hunter@db/shop'),
    '"postgres://app:hunter',
    'map[host:db password:hunter]',
    'Authorization=Bearer hunter\n',
    '"-Xmx1g -Ddb.password=hunter"',
    '"https://api.test/Zq8xK2mVb7Lp4Rt9"',
  ])('is not shown if it may hold a credential: %j', (DATABASE_URL) => {
    const { warnings } = attempt(plain('DATABASE_URL'), { env: { DATABASE_URL } });
    expect(warnings).toEqual([expect.stringMatching(/^DATABASE_URL \(environment\) (?:may be|is probably) wrong\. /)]);
  });

  test("is shown with a mask in place of a URL's token", () => {
    const { warnings } = attempt(plain('API_URL'), { env: { API_URL: '"https://api.test/v1?apikey=hunter"' } });
    expect(warnings).toEqual([expect.stringContaining(`API_URL is '"https://api.test/v1?apikey=********"'`)]);
    expect(warnings.join()).not.toContain('hunter');
  });

  test('is not shown if its name is like that of a secret', () => {
    expect(said(plain('SLACK_TOKEN'), { SLACK_TOKEN: 'xoxb-5521;' })).toEqual(
      advice(
        'SLACK_TOKEN (environment) may be wrong. It ends with a semicolon, as a line of code does. Remove the semicolon.',
      ),
    );
  });
});

describe('a list of text', () => {
  const List = classOf(['ZONES'], { type: read.list() });

  test.each([
    [
      'east;west',
      'ZONES is "east;west" (environment), which may be wrong. It has semicolons between its items, so they are read as one. Write a list separated by commas, each item non-empty text.',
    ],
    [
      'https://a.test https://b.test',
      'ZONES is "https://a.test https://b.test" (environment), which may be wrong. It has spaces between its items, so they are read as one. Write a list separated by commas, each item non-empty text.',
    ],
  ])('gets advice when its items are written as %j', (ZONES, message) => {
    expect(said(List, { ZONES })).toEqual(advice(message));
  });

  test.each(['New York', 'text/html;q=1', 'New York,Rio de Janeiro', '["a\\nb"]'])('gets none for %j', (ZONES) => {
    expect(said(List, { ZONES })).toEqual(NOTHING);
  });
});

describe('a secret in production', () => {
  const load = (JWT_SECRET: string, NODE_ENV = 'production') => said(secret('JWT_SECRET'), { JWT_SECRET, NODE_ENV });

  test.each([
    'mySuperSecretKey',
    'thisisasamplesecret',
    'myshopsecret',
    'P@ssw0rd',
    'keyboard cat',
    '12345678',
    'secret_for_shop_jwt',
  ])('gets advice when it is %j, and none in another stage', (text) => {
    expect([load(text), load(text, 'development')]).toEqual([
      advice(
        'JWT_SECRET (environment) may be wrong. It looks like a placeholder from an example, and NODE_ENV is production. Set the real secret.',
      ),
      NOTHING,
    ]);
  });

  test.each(['correct-horse-battery-staple', 'orbit lemon secret velvet', 'k3y9x7Token2a'])(
    'gets none when it is %j',
    (text) => {
      expect(load(text)).toEqual(NOTHING);
    },
  );

  test("gets advice when it is a URL's password", () => {
    expect(said(plain('DB'), { DB: 'postgres://app:password@db/shop', NODE_ENV: 'production' })).toEqual(
      advice(
        'DB is "postgres://app:********@db/shop" (environment), which may be wrong. Its password looks like a placeholder from an example, and NODE_ENV is production. Set the real secret.',
      ),
    );
  });

  test('gets none when it is a user name', () => {
    expect(said(secret('DB_USER'), { DB_USER: 'postgres', NODE_ENV: 'production' })).toEqual(NOTHING);
  });
});
