import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { EnvVar, loadConfig, Nested, read, Secret } from 'envclass';
import { consoleLogger, createLogger, LogSettings, withLogContext } from 'envclass/logging';
import type { Logger } from 'pino';
import { folder } from '../support/folder';

class MailConfig {
  @Secret() password!: string;
}

class AppConfig {
  @Nested(() => LogSettings) log!: LogSettings;
  @Nested(() => MailConfig) mail!: MailConfig;
  @Secret() hook!: URL;
  @Secret() @EnvVar({ type: read.list() }) keys!: string[];
}

const ENV = {
  HOOK: 'https://hooks.test/services/T1/hush-in-a-path',
  MAIL_PASSWORD: 'hush "&\\ [é]+\ttab',
  KEYS: 'hush-first-key,hush-second-key',
};

function logged(env: object, call: (logger: Logger, config: AppConfig) => void) {
  const path = join(folder(), 'app.log');
  const config = loadConfig(AppConfig, { env: { ...ENV, LOG_DESTINATION: `@${path}`, ...env }, onWarning() {} });
  call(createLogger(config.log), config);
  return readFileSync(path, 'utf8');
}
const messageOf = (env: object, text: string) =>
  JSON.parse(logged({ LOG_FORMAT: 'json', ...env }, (logger) => logger.info(text))).msg;

describe.each(['json', 'tty'])("in the %s format, a secret of the settings' config is masked", (LOG_FORMAT) => {
  test.each<[string, (logger: Logger, config: AppConfig) => void]>([
    ['in a message', (logger, config) => logger.error(`POST ${config.hook.href} failed`)],
    ['in a field', (logger, config) => logger.info({ password: config.mail.password })],
    ['as a key', (logger, config) => logger.info({ seen: { [config.mail.password]: 1 } })],
    ['in a spread', (logger, config) => logger.info({ ...config.mail })],
    ['in bindings', (logger, config) => logger.child({ hook: config.hook }).info('x')],
    ['in a context', (logger, { keys }) => withLogContext({ key: keys[1] }, () => logger.info('x'))],
    ["in an error's stack", (logger, { keys }) => logger.error(new Error(`Refused ${keys[0]}`))],
    ['percent-encoded', (logger, { mail }) => logger.info(`/in?p=${encodeURIComponent(mail.password)}`)],
    ['in JSON inside a message', (logger, { mail }) => logger.info('%j', { ...mail })],
    ['as a URL in the console adapter', (logger, config) => consoleLogger(logger).info('Using', config.hook)],
  ])('%s', (_name, call) => {
    const text = logged({ LOG_FORMAT }, call);

    expect(text).toContain('********');
    expect(text).not.toContain('hush');
  });
});

test('only the secret is masked', () => {
  expect(messageOf({}, `POST ${ENV.HOOK} failed: "503"`)).toBe('POST ******** failed: "503"');
});

test.each([
  ['123456789', 'at 123456789'],
  ['1234567890', 'at ********'],
])('the secret %s gives %j, since the least length is that of other fields', (MAIL_PASSWORD, message) => {
  expect(messageOf({ MAIL_PASSWORD }, `at ${MAIL_PASSWORD}`)).toBe(message);
});

test.each(['1234567890', 'pässwört-😀-秘密'])('%s is found at every place in a line', (MAIL_PASSWORD) => {
  const paddings = Array.from({ length: 15 }, (_, length) => '.'.repeat(length));
  const text = logged({ LOG_FORMAT: 'json', MAIL_PASSWORD }, (logger) => {
    for (const padding of paddings) logger.info(padding + MAIL_PASSWORD);
  });

  expect(text.match(/(?<="msg":").*(?="})/g)).toEqual(paddings.map((padding) => `${padding}********`));
});

test('a config may have thousands of secrets', () => {
  const KEYS = Array.from({ length: 5000 }, (_, at) => `hush-${at}-of-many`).join();

  expect(messageOf({ KEYS }, 'Tried hush-4999-of-many and hush-5000-of-many')).toBe(
    'Tried ******** and hush-5000-of-many',
  );
});

test('a secret of several lines is masked after util.inspect has quoted each line', () => {
  const MAIL_PASSWORD = ['first', 'second', 'third'].map((line) => `hush-${line}-`.repeat(5)).join('\n');
  const text = logged({ MAIL_PASSWORD }, (logger, { mail }) => consoleLogger(logger).info('%o', [mail.password]));

  expect(text).toContain('********');
  expect(text).not.toContain('hush');
});

test('the token of a secret URL is masked on its own', () => {
  expect(messageOf({ HOOK: 'https://hooks.test/?token=hush-in-a-query' }, 'Sent hush-in-a-query')).toBe(
    'Sent ********',
  );
});

test.each(['json', 'tty'])('in the %s format, a text with millions of escapes is masked too', (LOG_FORMAT) => {
  const text = logged({ LOG_FORMAT }, (logger) => logger.info(`${'"'.repeat(4e6)} 1234567890123456 hush-first-key`));

  expect(text).toContain('1234567890123456 ********');
});
