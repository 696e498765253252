import { describeConfig, loadConfig, Nested, tryLoadConfig } from 'envclass';
import { LogSettings } from 'envclass/logging';

class AppConfig {
  @Nested(() => LogSettings) logging!: LogSettings;
}

function messages(env: Record<string, string>) {
  const result = tryLoadConfig(AppConfig, { env });
  return result.ok ? [] : result.error.issues.map(({ message }) => message);
}

test('reads LOG_ variables whatever the property is called, and needs none', () => {
  expect(describeConfig(AppConfig).map((field) => [field.variable, field.default])).toEqual([
    ['LOG_LEVEL', 'info'],
    ['LOG_FORMAT', 'tty'],
    ['LOG_DESTINATION', 'stdout'],
    ['LOG_COLOR', 'auto'],
    ['LOG_BREAKPOINT', '120'],
    ['LOG_CONCURRENCY', '1'],
  ]);
});

test('reads every setting', () => {
  const env = {
    LOG_LEVEL: 'SQL:info, DEBUG ,aws:s3:warn',
    LOG_FORMAT: 'JSON',
    LOG_DESTINATION: 'StdErr',
    LOG_COLOR: 'never',
    LOG_BREAKPOINT: '0',
    LOG_CONCURRENCY: '8',
  };
  expect({ ...loadConfig(AppConfig, { env }).logging }).toEqual({
    level: 'SQL:info, DEBUG ,aws:s3:warn',
    format: 'json',
    destination: 'stderr',
    color: 'never',
    breakpoint: 0,
    concurrency: 8,
  });
});

test.each([
  ['loud', 'item 1 has an unknown level'],
  ['info,SQL:loud', 'item 2 has an unknown level'],
  ['SQL:info', 'it needs one level without a source'],
  ['info,debug', 'item 2 is a second level without a source'],
  ['info,', 'item 2 has no level'],
  ['info,SQL:', 'item 2 has no level'],
  ['info,:warn', 'item 2 has no source before its colon'],
  ['info,SQL:warn,sql:debug', 'item 3 repeats a source'],
])('refuses LOG_LEVEL=%s, because %s', (LOG_LEVEL, reason) => {
  expect(messages({ LOG_LEVEL })).toEqual([expect.stringContaining(reason)]);
});

test.each([
  ['LOG_DESTINATION', '/var/log/app.log'],
  ['LOG_DESTINATION', '@'],
  ['LOG_FORMAT', 'xml'],
  ['LOG_COLOR', 'yes'],
  ['LOG_BREAKPOINT', '-1'],
  ['LOG_CONCURRENCY', '0'],
])('refuses %s=%s', (name, value) => {
  expect(messages({ [name]: value })).toEqual([expect.stringMatching(`^${name} .*"${value}"`)]);
});
