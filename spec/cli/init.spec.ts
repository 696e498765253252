import * as library from 'envclass';
import { readFileSync, symlinkSync, writeFileSync } from 'node:fs';
import { compileFunction } from 'node:vm';
import ts from 'typescript';
import { envclass, lines } from './in-process';

const init = (text: string | Buffer) => envclass('init .env', { files: { '.env': text } });

/** Runs the class that `init` writes for a file, and loads that file with it. */
async function draft(text: string) {
  const { stdout: source } = await init(text);
  const compilerOptions = {
    module: ts.ModuleKind.CommonJS,
    target: ts.ScriptTarget.ES2022,
    experimentalDecorators: true,
  };
  const { outputText, diagnostics } = ts.transpileModule(source, { compilerOptions, reportDiagnostics: true });
  expect(diagnostics).toEqual([]);
  const exported = {} as { AppConfig: new () => object };
  compileFunction(outputText, ['exports', 'require'])(exported, () => library);
  const sources = [library.envFile('.env')];
  const config = library.loadConfig(exported.AppConfig, { env: {}, sources, onWarning: () => undefined });
  return { source, config, fields: library.describeConfig(exported.AppConfig) };
}

describe('init', () => {
  test('writes a class with sections, types, secrets and help', async () => {
    const { stdout, ...rest } = await init(
      lines(
        '# Port to listen on',
        'PORT=8080',
        "DB_HOST=db # Where it's stored",
        'DB_PASSWORD=hunter22',
        'MAX_USERS=',
        'MAX_JOBS=4',
      ),
    );
    expect(rest).toEqual({ code: 0, stderr: '' });
    expect(stdout).toBe(`// A first draft: types and secrets are guesses. A variable that had a value is required.
// Add @Default(value) where one value suits every deployment.
import { EnvVar, Nested, Secret, read } from 'envclass';

export class DbConfig {
  @EnvVar({ type: read.host(), help: "Where it's stored", example: 'db' })
  host!: string;

  @EnvVar({ type: String })
  @Secret()
  password!: string;
}

export class AppConfig {
  @EnvVar({ type: read.port(), help: 'Port to listen on', example: '8080' })
  port!: number;

  @Nested(() => DbConfig, { prefix: 'DB_' })
  db!: DbConfig;

  @EnvVar({ type: Number, optional: true })
  maxUsers?: number;

  @EnvVar({ type: read.int(), example: '4' })
  maxJobs!: number;
}
`);
  });

  test.each([
    ['TLS=False', 'boolean'],
    ['ENABLE_CACHE=1', 'boolean'],
    ['USE_TOKEN=off', 'boolean'],
    ['WORKERS=1', 'integer'],
    ['COUNTRY=no', 'string'],
    ['PGPORT=5432', 'port'],
    ['REPORT=5', 'integer'],
    ['PORT=70000', 'integer'],
    ['AREA=007', 'string'],
    ['CHAT_ID=12345', 'string'],
    ['COUNT=9007199254740993', 'string'],
    ['RATE=0.125', 'number'],
    ['LIMIT=1.000', 'string'],
    ['API_VERSION=1.10', 'string'],
    ['SECONDS=1,5', 'string'],
    ['TOKEN_TTL=15m', 'string'],
    ['MOVE_SPAM=1', 'boolean'],
    ['LEARN_HAM=1', 'boolean'],
    ['BLOCK_HEIGHT=0', 'integer'],
    ['PRINT_COPIES=1', 'integer'],
    ['AUTH_TRUST_HOST=false', 'boolean'],
    ['APPEND_PATH=false', 'boolean'],
    ['LOGIN_WITH_PASSWORD=false', 'boolean'],
    ['SFTP_DEST=deploy@nas.test', 'string'],
    ['DELETE_AFTER_DAYS=1', 'integer'],
    ['SIP_URI=a@sip.test', 'string'],
    ['SHOW_URL=false', 'boolean'],
    ['USE_PASSWORD=false', 'boolean'],
    ['MEMORY=512m', 'string'],
    ['UPLOAD=10MB', 'bytes'],
    ['SINCE=2026-01-31', 'date'],
    ['API_VERSION=2026-01-31', 'string'],
    ['BETA=2026-01-31', 'string'],
    ['SITE=https://a.test', 'url'],
    ['CORS=https://a.test', 'url'],
    ['NEXT=https://a.test/?to=a,https://b.test', 'string'],
    ['CACHE=localhost:6379', 'string'],
    ['PEER=https://a.test, https://b.test', 'list of url'],
    ['ORIGINS=https://a.test', 'list of origin'],
    ['ORIGINS=https://a.test/', 'list of url'],
    ['FROM=a@b.test', 'email'],
    ['TAGS=a, b', 'list of string'],
    ['TAG=["a"]', 'list of string'],
    ['GREETING=Hello, world', 'string'],
    ['LIMITS={"a":1,"b":2}', 'json'],
    ['PASSWORD=12345', 'string'],
    ['DSN=mysql://app:hunter22@db', 'url'],
    ['DB_PASSWORD_FILE=/run/secrets/absent', 'string'],
  ])('takes %s as %s', async (line, type) => {
    expect((await draft(line)).fields.map((field) => field.type)).toEqual([type]);
  });

  test.each([
    ['CORS_CREDENTIALS=false', false],
    ['CORS_CREDENTIALS=0', false],
    ['SEND_PASSWORD=no', false],
    ['WEBHOOK_VERIFY=0', false],
    ['MAINTENANCE_MODE=0', 0],
    ['LOG_LEVEL=off', 'off'],
    ['DEBUG_LEVEL=1', 1],
    ['SKIP_DAYS=1', 1],
    ['WEBHOOK_RETRY_MAX_ATTEMPTS=10', 10],
    ['MAX_MESSAGE_TOKENS=30000', 30_000],
    ['OUTPUT_TOKENS=16384', 16_384],
    ['MAX_TOKEN=4096', 4096],
    ['KEYS_PER_USER=5', 5],
    ['PASSWORD_MIN=8', 8],
    ['PASSWORD_HISTORY=5', 5],
    ['SECRET_SERVICE_PORT=8200', 8200],
    ['ACCESS_TOKEN_EXPIRED=1h', '1h'],
    ['HEARTBEAT=30s', '30s'],
    ['WEBHOOK_BODY_LIMIT=1MB', 1_000_000],
    ['CORS_ORIGIN=http://localhost:3000', 'http://localhost:3000'],
    ['CORS_ORIGIN=https://Shop.test:443/', 'https://Shop.test:443/'],
    ['JWT_ISSUER=https://id.test', 'https://id.test'],
    ['OAUTH_TOKEN_URL=https://id.test/token', 'https://id.test/token'],
    ['CALLBACK_URLS=https://a.test, https://b.test', ['https://a.test', 'https://b.test']],
    ['INDENT=" 4 "', ' 4 '],
    ['BCRYPT_SALT=10', 10],
    ['TOKEN_REFRESH=15m', '15m'],
    ['REFRESH_TOKEN=7d', '7d'],
    ['TOKEN_BUCKET=1000', 1000],
    ['KEY_ROTATION=365', 365],
    ['SMTP_AUTH=0', false],
    ['MYSQL_RANDOM_ROOT_PASSWORD=0', false],
    ['AUTO_MIGRATE=1', true],
    ['AUTO_SCALE_REPLICAS=1', 1],
    ['RUN_PARALLEL=1', 1],
    ['COUNTRY_OF_ORIGIN=NO', 'NO'],
    ['PROVINCE=ON', 'ON'],
    ['SHOW_COUNTRY=no', false],
    ['PYTHON=3.10', '3.10'],
    ['BACKOFF_FACTOR=1.20', 1.2],
    ['SMS_FROM=15551234567', '15551234567'],
    ['MAX_UPLOAD=1073741824', 1_073_741_824],
    ['FILE_PERMS=644', '644'],
    ['TIMEOUT_SECONDS=30s', '30s'],
    ['TIMEOUT=1.500', '1.500'],
    ['UPLOAD_MB=10MB', '10MB'],
    ['LAUNCH_AT=2026-01-31T10:00:00', '2026-01-31T10:00:00'],
    ['LAUNCH_AT=2026-01-31T10:00:00+01:00', new Date('2026-01-31T09:00:00Z')],
    ['LDAP_GROUPS=cn=admins,dc=shop', 'cn=admins,dc=shop'],
    ['USER_SERVICE=users:50051', 'users:50051'],
  ])('loads %s as %j, and not as a secret', async (line, value) => {
    const { config, fields } = await draft(line);
    expect([Object.values(config), fields[0]?.secret]).toEqual([[value], false]);
  });

  test.each([
    ['PIN=1234', '1234'],
    ['DB_PASSWORD_2=1234', '1234'],
    ['RATE_API_KEY=1000', '1000'],
    ['PASSWORD_ADMIN=123456', '123456'],
    ['PASSWORD_ADMIN=1234', 1234],
    ['DB_PASSWORD_PROD=987', 987],
    ['ADMIN_PIN_CODE=4400', '4400'],
    ['SESSION_SALT=73910200', 73_910_200],
    ['MAX_PASSWORD=12345', '12345'],
    ['OTP=123456', '123456'],
    ['DB_PASSWORD=1', '1'],
    ['ENCRYPTION_IV=abcdef', 'abcdef'],
    ['API_KEYS=one,two', ['one', 'two']],
    ['ACCOUNT={"private_key":"hunter22"}', { private_key: 'hunter22' }],
    ['PASSWORD=[1]', '[1]'],
    ['PASSWORD=["a"]', '["a"]'],
    ['PASSWORD=30s', '30s'],
    ['DSN=mysql://app:hunter22@db', 'mysql://app:hunter22@db'],
  ])('loads %s as %j, and as a secret', async (line, value) => {
    const { config, fields } = await draft(line);
    expect([Object.values(config), fields[0]?.secret]).toEqual([[value], true]);
  });

  test.each([
    ['FEATURE_ENABLED=', 'boolean'],
    ['ROUTER_DISABLE_TOOLS=', 'boolean'],
    ['DISABLE_RATE_LIMIT=', 'boolean'],
    ['OAUTH_AUTO_REGISTER=', 'boolean'],
    ['TELEMETRY_OPT_OUT=', 'boolean'],
    ['USE_USER_TOKEN=', 'boolean'],
    ['SMTP_SECURE=""', 'boolean'],
    ['FEATURE_SIGNUP=', 'boolean'],
    ['RUN_MIGRATIONS=', 'boolean'],
    ['DB_LOGGING=', 'boolean'],
    ['MAINTENANCE_MODE=', 'boolean'],
    ['SHOW_VERSION=', 'boolean'],
    ['SEND_PASSWORD_EMAIL=', 'boolean'],
    ['FEATURE_FLAGS_URL=', 'string'],
    ['MAX_TOKENS=', 'number'],
    ['# Set to "true" to pass the token on\nFORWARD_TOKEN=', 'boolean'],
    ['# AUTO_LOGIN=false\nAUTO_LOGIN=', 'boolean'],
    ['# Needed if CACHE_ENABLED is set to true\nBUCKET=', 'string'],
    ['ALLOW_ORIGINS=', 'string'],
    ['ENABLED_MODULES=', 'string'],
    ['SSL_CERT=', 'string'],
    ['SMTP_PORT=', 'port'],
    ['TIMEOUT_MS=', 'number'],
    ['TIMEOUT=', 'string'],
    ['MAIL_HOST=null', 'string'],
    ['MAIL_PORT=NULL', 'string'],
    ['#PORT=80', 'port'],
    ['# CACHE_TTL = 60', 'integer'],
    ['## export DEBUG=true # for developers', 'boolean'],
    ['# SITE=${BASE}/shop', 'string'],
    ['# WORKERS=4 is enough for most', 'string'],
  ])('makes %j an optional %s', async (text, type) => {
    expect((await draft(text)).fields).toMatchObject([{ type, required: false, secret: false }]);
  });

  test('keeps settings that are commented out in their places, and takes no prose for one', async () => {
    const { fields } = await draft(
      lines(
        '# Write key=value, as in A=1',
        '# key=value',
        '# N = 4',
        'A=1',
        '# About B',
        '#B=2 # or more',
        '#B=3',
        '# A=2',
        `# ${'aGk5'.repeat(16)}`,
        '# QUI=',
        'C="',
        '# D=4"',
      ),
    );
    expect(fields.map(({ variable, required }) => [variable, required])).toEqual([
      ['A', true],
      ['B', false],
      ['C', true],
    ]);
    expect(fields[1]?.help).toBe('About B. or more');
  });

  const many = (prefix: string, count: number) => [...'ABCDEFGHIJKLMN'].slice(0, count).map((one) => prefix + one);
  test.each([
    [
      ['NEXT_PUBLIC_A', 'NEXT_PRIVATE_A', 'NEXT_PUBLIC_B', 'NEXT_PRIVATE_B', 'NEXT_RUNTIME'],
      ['nextPublic.a', 'nextPublic.b', 'nextPrivate.a', 'nextPrivate.b', 'nextRuntime'],
    ],
    [
      ['_APP_ENV', '_APP_DB_HOST', '_APP_DB_USER'],
      ['env', 'db.host', 'db.user'],
    ],
    [
      ['TZ', '_APP_ENV', '_APP_NAME'],
      ['tz', 'app.env', 'app.name'],
    ],
    [
      ['DB', 'DB_HOST', 'DB_USER'],
      ['db', 'dbHost', 'dbUser'],
    ],
    [
      ['SMTP', ...many('SMTP_', 7)],
      ['smtp', ...[...'abcdefg'].map((one) => `smtpSettings.${one}`)],
    ],
    [
      ['LOGGED_IN_KEY', 'LOGGED_IN_SALT', 'SIGN_IN_URL', 'SIGN_UP_URL'],
      ['loggedIn.key', 'loggedIn.salt', 'signInUrl', 'signUpUrl'],
    ],
    [
      ['PEER_1_HOST', 'PEER_1_USER', 'PEER_2_HOST', 'PEER_2_USER'],
      ['peer1.host', 'peer1.user', 'peer2.host', 'peer2.user'],
    ],
    [
      ['TZ', ...many('STORAGE_', 10), ...many('STORAGE_S3_', 3)],
      ['tz', ...[...'abcdefghij'].map((one) => `storage.${one}`), 'storage.s3.a', 'storage.s3.b', 'storage.s3.c'],
    ],
    [many('SHOP_', 13), [...'abcdefghijklm']],
  ])('names the fields of %j as a person would', async (names, paths) => {
    const { fields } = await draft(lines(...names.map((name) => `${name}=text`)));
    expect(fields.map(({ path }) => path)).toEqual(paths);
    expect(fields.map(({ variable }) => variable).sort()).toEqual([...names].sort());
  });

  test('reads every name, however it is spelled', async () => {
    const names = [
      'DB',
      'DB_HOST',
      'DB_host',
      'DB_2FA',
      'APP_A',
      'APP_B',
      'app_a',
      'app_b',
      'CONSTRUCTOR',
      'TO_STRING',
      '__proto__',
      '2FA',
      'log.level',
      'x-y',
      'N8N_URL',
      'A__B',
      'A__C',
      'GRÖSSE',
      '_',
      'myValue',
    ];
    const { fields, config } = await draft(lines(...names.map((name) => `${name}=text`)));
    expect(fields.map(({ variable }) => variable).sort()).toEqual([...names].sort());
    expect(library.explainConfig(config).map(({ value }) => value)).toEqual(names.map(() => 'text'));
  });

  test.each([
    ['UPSTREAM=Bearer hunter22', true],
    ['UPSTREAM=Basic dXNlcjpwdw==', true],
    ['UPSTREAM=Basic plan', false],
  ])('takes %s for a secret: %p', async (line, secret) => {
    expect((await draft(line)).fields.map((field) => field.secret)).toEqual([secret]);
  });

  test.each([
    ['LOG_LEVEL=debug', "example: 'debug'"],
    ['API=https://a.test/api/v2/', "example: 'https://a.test/api/v2/'"],
    ['# Make it with openssl rand -base64 32\nJWT_SECRET=', "help: 'Make it with openssl rand -base64 32'"],
    ['# A password is required\nSTRICT=true', "help: 'A password is required'"],
    [
      'JWT_EXPIRES_IN=7d',
      "jwtExpiresIn!: string; // for a number, use read.duration() for milliseconds, or read.duration({ to: 's' })",
    ],
  ])('writes, for %j, %s', async (text, part) => {
    expect((await init(text)).stdout).toContain(part);
  });

  test('keeps awkward comments and values as text', async () => {
    const help = `It's "a" \\ \`b\` \${c} */ ${'long '.repeat(30)}\u2028end`;
    const { fields, config } = await draft(`# ${help}\nMOTTO="a'\\"\\nb"`);
    expect([fields[0]?.help, { ...config }]).toEqual([help.replace(' \u2028', ' '), { motto: 'a\'"\nb' }]);
  });

  test.each([
    ['# One line\n# and more\nA=1', 'One line and more'],
    ['# Mail\n# The sender\nA=1', 'Mail. The sender'],
    ['# Far away\n\nA=1', undefined],
    ['### Heading ###\n# Near\nA=1', 'Near'],
    ['# About B\n# B=2\nA=1', undefined],
    ['# About A\n# A=2\nA=1', 'About A'],
    ['A="a # b" # Beside', 'Beside'],
    ['# Above\nA=1 # beside', 'Above. beside'],
    ['A=#a few words', 'a few words'],
    ['B="one\n# two"\nA=1', undefined],
    ['# First\nA=1\nA=2', 'First'],
  ])('finds the help of A in %j', async (text, help) => {
    expect((await draft(text)).fields.at(-1)).toMatchObject({ variable: 'A', help });
  });

  test('takes a comment that repeats the start of a name for a heading', async () => {
    expect((await draft('# Google Cloud\n# Where it runs\nGOOGLE_CLOUD_REGION=eu')).fields[0]?.help).toBe(
      'Where it runs',
    );
  });
});

describe('a secret', () => {
  test.each([
    ['PGPASSWORD=hunter22', ['PGPASSWORD']],
    ['apiKey=hunter22', ['apiKey']],
    ['BASIC_AUTH=hunter22', ['BASIC_AUTH']],
    [
      'DBPWD=hunter22\nSMTPPASS=hunter22\nADMINPW=hunter22\nSIGNKEY=hunter22',
      ['DBPWD', 'SMTPPASS', 'ADMINPW', 'SIGNKEY'],
    ],
    ['BASIC_AUTH_USERS=ann:hunter22', ['BASIC_AUTH_USERS']],
    ['METRICS_BASIC=ann:hunter', ['METRICS_BASIC']],
    ['LOGINS=ann:hunter22,bob:hunter23', ['LOGINS']],
    ["ADMIN='$2y$05$hunter22'", ['ADMIN']],
    ['SLACK_WEBHOOK_URL=https://hooks.test/hunter22', ['SLACK_WEBHOOK_URL']],
    ['DOOR=hunter22!', []],
    ['DB_NAME=hunter22!', []],
    ['DB_SENHA=hunter\nSIGNERS=hunter,gatherer\nBOOK={"ann":"hunter"}', []],
    ['PING=https://a.test/hunter223\nMAP=https://a.test/?appid=hunter', []],
    ['SMTP_PSW=hunter22\nAPIKEYS=hunter23\nINVITE_CODE=hunter24', ['SMTP_PSW', 'APIKEYS', 'INVITE_CODE']],
    ['AUTO_LOGIN_PASSWORD=\nFLAG_STORE_DSN=', ['AUTO_LOGIN_PASSWORD', 'FLAG_STORE_DSN']],
    ['DEPLOY_HOOK_URL=https://a.test/hunter', ['DEPLOY_HOOK_URL']],
    ['SLACK=https://hooks.slack.com/services/T0/B0/hunter', ['SLACK']],
    ['DISCORD=https://discord.test/api/webhooks/123/hunter', ['DISCORD']],
    ['REMOTE=https://hunter@git.test/a', ['REMOTE']],
    ['REDIS_ARGS=--requirepass hunter', ['REDIS_ARGS']],
    ['AUTH_HEADER=Token hunter22', ['AUTH_HEADER']],
    ['# The password is hunter\nNOTE=a', []],
    ['# Default login: admin / hunter22\nNOTE=a', []],
    ['# Was hunter2\nPASSWORD=newer', ['PASSWORD']],
    ['#API_KEY=hunter22\n# It was hunter22\nNOTE=a', ['API_KEY']],
    ['DB=sqlite:///app.db\n#DB=pg://app:hunter22@db', ['DB']],
    ['USE_TOKEN=hunter22', ['USE_TOKEN']],
    ['DB=postgres://app:hunter22@db/app', ['DB']],
    ['DB=postgres://app.[ref]:hunter22@db/app', ['DB']],
    ['DB=app:hunter22@tcp(db)/app', ['DB']],
    ['DB=Server=db;Password=hunter22', ['DB']],
    ['FEED=https://a.test/?access_token=hunter22', ['FEED']],
    ['ACCOUNT={"private_key":"hunter22"}', ['ACCOUNT']],
    ['STRIPE=sk_live_hunter22', ['STRIPE']],
    ['THING=hunter22f3A9c1Xe7Bq2', ['THING']],
    ['PEM="-----BEGIN PRIVATE KEY-----\nhunter22\n# hunter22"\nNEXT=1', ['PEM']],
    ['PASSWORD=hunter22\nCOPY=x-${PASSWORD}', ['PASSWORD', 'COPY']],
    ['WORD=hunter22\nPASSWORD=x${WORD}', ['WORD', 'PASSWORD']],
    ['WORD=hunter22\nUSER=app\nDB=pg://${USER}:${WORD}@db', ['WORD', 'DB']],
    ['PASSWORD=hunter22\nCOMMAND=login hunter22', ['PASSWORD']],
    ['# It is hunter22\nNOTE=a\nPASSWORD=hunter22', ['PASSWORD']],
    ['PASSWORD=hunter22\nPASSWORD=newer\nNOTE=a # was hunter22', ['PASSWORD']],
    ['# PASSWORD=hunter22\nPASSWORD=newer', ['PASSWORD']],
    ['# old password: hunter22\nNOTE=a', []],
    ['# or pg://app:hunter22@db\nNOTE=a', []],
    ['PASSWORD=a #hunter22', ['PASSWORD']],
    ['PIN=22\n# hunter 22\nNOTE=a', ['PIN']],
  ])('in %j is marked, and not copied', async (text, secrets) => {
    const { source, fields } = await draft(text);
    expect(fields.filter(({ secret }) => secret).map(({ variable }) => variable)).toEqual(secrets);
    expect(source).not.toContain('hunter');
  });

  test('is not seen in what only describes one', async () => {
    const { fields } = await draft(
      'TOKEN_TTL=1h\nKEY_PATH=/etc/key\nMONKEY=a\nBYPASS=a\nAUTH_SCOPES=read:user\nCLASS=MyVeryLongClassNameForThings',
    );
    expect(fields.map(({ secret }) => secret)).toEqual(Array(6).fill(false));
  });
});

describe('the .env file', () => {
  test('gives the same class however it was saved', async () => {
    const text = '# Café\nPORT=80 # Open\nNAME=é\n';
    const { stdout } = await init(text);
    for (const saved of [
      text.replaceAll('\n', '\r\n'),
      text.replaceAll('\n', '\r'),
      Buffer.from(`\ufeff${text}`, 'utf16le'),
    ]) {
      expect((await init(saved)).stdout).toBe(stdout);
    }
  });

  test.each([
    ['A=1\nnot an assignment', '.env:2 is not an assignment'],
    ['A="open', 'A (.env:1) opens a " quote that is never closed'],
    ['KEY=abc\naHVudGVyMjJodW50ZXI=', '.env:2 looks like the end of a value of several lines'],
  ])('%j gives a report and no class', async (text, problem) => {
    expect(await init(text)).toEqual({
      code: 1,
      stdout: '',
      stderr: expect.stringContaining(`.env has 1 problem:\n\n  - ${problem}`),
    });
  });

  test.each([
    ['A=hunter#22', 'A (.env:1) has a # that may be part of the value'],
    ['A=${NOT_HERE}', 'A (.env:1) refers to NOT_HERE, which is not set'],
    [Buffer.from('# caf\xe9\nA=caf', 'latin1'), 'The comment on A (.env:2) holds bytes that are not UTF-8'],
  ])('%j gives a class and a warning', async (text, warning) => {
    const { code, stdout, stderr } = await init(text);
    expect([code, stderr]).toEqual([0, expect.stringContaining(`.env has 1 warning:\n\n  - ${warning}`)]);
    expect(stdout).toContain('a!: string;');
    expect(stdout).not.toMatch(/hunter|\ufffd/);
  });

  test('is told that null is text', async () => {
    expect((await init('MAIL_HOST=null')).stderr).toBe(
      '.env has 1 warning:\n\n  - MAIL_HOST (.env:1) is null, which loads as that text. For no value, leave it empty.\n',
    );
  });

  test('must exist and set something', async () => {
    expect(await envclass('init absent')).toMatchObject({ code: 2, stderr: 'envclass: absent does not exist.\n' });
    expect(await init('# nothing')).toMatchObject({ code: 2, stderr: 'envclass: .env sets no variable.\n' });
  });
});

describe('init --out', () => {
  test('writes a new file, and never overwrites', async () => {
    const { stdout } = await init('A=1');
    expect(await envclass('init .env -o src/app.ts')).toEqual({
      code: 0,
      stdout: '',
      stderr: 'Wrote src/app.ts. Review it, then run:\n  envclass check src/app.ts -e .env\n',
    });
    writeFileSync('.env', 'B=2');
    expect(await envclass('init .env -o src/app.ts')).toMatchObject({
      code: 2,
      stderr: 'envclass: src/app.ts exists already. Remove it, or choose another path.\n',
    });
    expect(readFileSync('src/app.ts', 'utf8')).toBe(stdout);
  });

  test('does not write through a link to nowhere', async () => {
    await init('A=1');
    symlinkSync('elsewhere.ts', 'link.ts');
    expect(await envclass('init .env -o link.ts')).toMatchObject({
      code: 2,
      stderr: expect.stringContaining('EEXIST'),
    });
  });
});

test.each([
  ['LDAP_PASS=false', true],
  ['SMTP_PASSWORD=no', true],
  ['SMTP_PASS=0', true],
  ['PASSWORD_SALT=false', true],
  ['STORAGE_URL=false', false],
  ['PROXY_HOST=off', false],
  ['HTTP_PROXY=false', false],
  ['SYNC_URL=false', false],
  ['PUBLIC_KEY=', false],
  ['JWT_PUBLIC_KEY_BASE64=', false],
  ['RECAPTCHA_SITE_KEY=', false],
  ['STRIPE_PUBLISHABLE_KEY=', false],
  ['NEXT_PUBLIC_API_KEY=', true],
])('init drafts %s as optional text, and whether it is a secret is %s', async (line, secret) => {
  expect((await draft(line)).fields).toMatchObject([{ type: 'string', required: false, secret }]);
});

test('init warns that the word which switched a text off is now its value', async () => {
  expect((await init('STORAGE_URL=false')).stderr).toContain(
    'STORAGE_URL is drafted as text, so its value in this file does not switch it off. For no value, leave it empty.',
  );
});
