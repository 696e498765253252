// The config of a typical service, written for each library as its users would write it: 30 variables in 3 sections,
// with readers, enums, secrets and defaults. A .env file sets 18, the environment sets 4, and 8 take their defaults.

/** `text` is in the .env file, or with `inEnv` in the environment. `value` is what must be loaded, as JSON. */
const SECTIONS = {
  http: {
    host: { kind: 'host', default: '0.0.0.0' },
    port: { kind: 'port', default: 3000, text: '8080', value: 8080, inEnv: true },
    publicUrl: { kind: 'url', text: 'https://shop.example.com/' },
    corsOrigins: {
      kind: 'list',
      text: 'https://a.example,https://b.example',
      value: ['https://a.example', 'https://b.example'],
    },
    trustProxy: { kind: 'boolean', default: false, text: 'true', value: true },
    rateLimit: { kind: 'int', default: 100 },
    logLevel: { kind: 'enum', of: ['debug', 'info', 'warn', 'error'], default: 'info', text: 'warn', inEnv: true },
    logFormat: { kind: 'enum', of: ['json', 'pretty'], default: 'json' },
    sessionSecret: { kind: 'string', secret: true, text: 'q7Lm2Xv9Rk4Tz8Wb1Nc6Yd3Hf5Jg0Ps', inEnv: true },
    sessionSeconds: { kind: 'int', default: 3600, text: '86400', value: 86400 },
  },
  db: {
    host: { kind: 'host', text: 'db.example.com' },
    port: { kind: 'port', default: 5432 },
    name: { kind: 'string', text: 'shop' },
    user: { kind: 'string', text: 'shop_app' },
    password: { kind: 'string', secret: true, text: 'Zu4-kP9w_eR2-tM7x', inEnv: true },
    sslMode: { kind: 'enum', of: ['disable', 'require', 'verify-full'], default: 'disable', text: 'require' },
    poolSize: { kind: 'int', default: 10, text: '20', value: 20 },
    idleMillis: { kind: 'int', default: 30000 },
    migrate: { kind: 'boolean', default: false },
    cacheUrl: { kind: 'url', secret: true, text: 'redis://:Vb8nQ3sL6dK1@cache.example.com:6379/0' },
  },
  mail: {
    driver: { kind: 'enum', of: ['smtp', 'ses', 'log'], text: 'smtp' },
    host: { kind: 'host', text: 'smtp.example.com' },
    port: { kind: 'port', default: 25, text: '587', value: 587 },
    secure: { kind: 'boolean', default: true },
    user: { kind: 'string', text: 'mailer' },
    password: { kind: 'string', secret: true, text: 'hG5-cW1y_aJ8-fB3n' },
    from: { kind: 'email', text: 'orders@example.com' },
    senderName: { kind: 'string', text: 'The Example Shop' },
    retries: { kind: 'int', default: 3 },
    sampleRate: { kind: 'number', default: 1, text: '0.25', value: 0.25 },
  },
};

const FIELDS = Object.entries(SECTIONS).flatMap(([section, fields]) =>
  Object.entries(fields).map(([key, field]) => ({
    section,
    key,
    path: `${section}.${key}`,
    name: `${section}_${key.replace(/[A-Z]/g, '_$&')}`.toUpperCase(),
    value: field.text ?? field.default,
    ...field,
  })),
);

const ENV_FILE = Object.keys(SECTIONS)
  .flatMap((section) => [
    `# Settings for ${section}`,
    ...FIELDS.filter((field) => field.section === section && field.text && !field.inEnv).map(
      ({ name, text }) => `${name}=${text.includes(' ') ? `"${text}"` : text}`,
    ),
    '',
  ])
  .join('\n');

/** What a shell, an image, Kubernetes and a monitoring agent add. */
const UNRELATED = `
  PATH HOME HOSTNAME PWD SHLVL TERM USER SHELL LOGNAME EDITOR NODE_VERSION YARN_VERSION POD_NAME POD_NAMESPACE POD_IP
  KUBERNETES_PORT KUBERNETES_SERVICE_HOST KUBERNETES_SERVICE_PORT KUBERNETES_SERVICE_PORT_HTTPS KUBERNETES_PORT_443_TCP
  KUBERNETES_PORT_443_TCP_ADDR KUBERNETES_PORT_443_TCP_PORT KUBERNETES_PORT_443_TCP_PROTO SEARCH_SERVICE_HOST
  SEARCH_SERVICE_PORT AWS_REGION AWS_DEFAULT_REGION AWS_ROLE_ARN AWS_STS_REGIONAL_ENDPOINTS OTEL_SERVICE_NAME
  OTEL_RESOURCE_ATTRIBUTES OTEL_TRACES_SAMPLER DD_AGENT_HOST DD_ENV DD_VERSION SENTRY_RELEASE GIT_COMMIT BUILD_NUMBER
  DEPLOYMENT_ID CLUSTER_NAME`;

const ENV = Object.fromEntries([
  ...UNRELATED.match(/\w+/g).map((name) => [name, name.toLowerCase()]),
  ...FIELDS.filter(({ inEnv }) => inEnv).map(({ name, text }) => [name, text]),
]);

const json = JSON.stringify;
const each = (write, fields = FIELDS) => fields.map(write).join('\n');
const ifDefault = (field, write) => ('default' in field ? write(json(field.default)) : '');
const SPLIT = "(text) => text.split(',')";

/** For each kind of field: its TypeScript type, and what each library calls it. */
const KINDS = {
  string: { type: 'string', envalid: 'str', zod: 'string()', rules: '@IsString()' },
  host: { type: 'string', read: 'host()', envalid: 'host', zod: 'hostname()', rules: '@IsString()' },
  email: { type: 'string', read: 'email()', envalid: 'email', zod: 'email()', rules: '@IsEmail()' },
  url: {
    type: 'URL',
    read: 'url()',
    envalid: 'url',
    zod: 'url()',
    rules: "@IsUrl({ protocols: ['https', 'redis'], require_valid_protocol: false })",
  },
  port: {
    type: 'number',
    read: 'port()',
    envalid: 'port',
    zod: 'coerce.number().int().min(1).max(65535)',
    rules: '@Type(() => Number) @IsInt() @Min(1) @Max(65535)',
  },
  int: {
    type: 'number',
    read: 'int()',
    envalid: 'num',
    zod: 'coerce.number().int()',
    rules: '@Type(() => Number) @IsInt()',
  },
  number: { type: 'number', envalid: 'num', zod: 'coerce.number()', rules: '@Type(() => Number) @IsNumber()' },
  boolean: {
    type: 'boolean',
    envalid: 'bool',
    zod: 'stringbool()',
    rules: "@Transform(({ value }) => value === 'true') @IsBoolean()",
  },
  list: {
    type: 'string[]',
    read: 'list(read.string())',
    envalid: `makeValidator(${SPLIT})`,
    zod: `string().transform(${SPLIT})`,
    rules: "@Transform(({ value }) => value.split(',')) @IsString({ each: true })",
  },
  enum: { type: 'string', envalid: 'str' },
};

function ourField(field) {
  const { read, type } = KINDS[field.kind];
  return [
    field.of ? `@Enum(${json(field.of)})` : `@EnvVar(${read ? `{ type: read.${read} }` : ''})`,
    ifDefault(field, (value) => `@Default(${value})`),
    field.secret ? '@Secret()' : '',
    `${field.key}!: ${type};`,
  ].join(' ');
}

function ourSection(name) {
  const fields = FIELDS.filter(({ section }) => section === name);
  return `class ${name}Config { ${each(ourField, fields)} }`;
}

function envalidField(field) {
  const options = `${field.of ? `choices: ${json(field.of)},` : ''} ${ifDefault(field, (value) => `default: ${value}`)}`;
  return `${field.name}: ${KINDS[field.kind].envalid}({ ${options} }),`;
}

function zodField(field) {
  const schema = field.of ? `enum(${json(field.of)})` : KINDS[field.kind].zod;
  return `${field.name}: z.${schema}${ifDefault(field, (value) => `.default(${value})`)},`;
}

function recipeField(field) {
  const { type, rules = `@IsIn(${json(field.of)})` } = KINDS[field.kind];
  return `${rules} ${field.name}: ${type.replace('URL', 'string')} ${ifDefault(field, (value) => `= ${value}`)};`;
}

const DOTENV = "import { config as dotenv } from 'dotenv'; dotenv({ quiet: true });";

/** Each source defines `load()`. `by` says whether its result is keyed by path or by variable. */
const PROGRAMS = {
  'bare Node': {
    by: 'name',
    source: `const load = () => ({ ${each(({ name, value }) => `${name}: ${json(value)},`)} });`,
  },
  'envalid + dotenv': {
    by: 'name',
    source: `
      import { bool, cleanEnv, email, host, makeValidator, num, port, str, url } from 'envalid';
      ${DOTENV}
      const load = () => cleanEnv(process.env, { ${each(envalidField)} });`,
  },
  envclass: {
    by: 'path',
    source: `
      import { Default, Enum, EnvVar, Nested, Secret, envFile, loadConfig, read } from 'envclass';
      ${each(ourSection, Object.keys(SECTIONS))}
      class Config { ${each((name) => `@Nested(() => ${name}Config) ${name}!: ${name}Config;`, Object.keys(SECTIONS))} }
      const load = () => loadConfig(Config, { sources: [envFile('.env')] });`,
  },
  't3-env + dotenv': {
    by: 'name',
    source: `
      import { createEnv } from '@t3-oss/env-core';
      import { z } from 'zod';
      ${DOTENV}
      const load = () => createEnv({ server: { ${each(zodField)} }, runtimeEnv: process.env });`,
  },
  'class recipe + dotenv': {
    by: 'name',
    source: `
      import 'reflect-metadata';
      import { plainToInstance, Transform, Type } from 'class-transformer';
      import { IsBoolean, IsEmail, IsIn, IsInt, IsNumber, IsString, IsUrl, Max, Min, validateSync } from 'class-validator';
      ${DOTENV}
      class Config { ${each(recipeField)} }
      function load() {
        const config = plainToInstance(Config, process.env);
        const errors = validateSync(config);
        if (errors.length > 0) throw new Error(errors.join(''));
        return config;
      }`,
  },
};

// Node's ESM loader has a cost of its own, so a program is compared only with one of its kind.
for (const name of ['envclass', 't3-env + dotenv']) PROGRAMS[`${name}, ESM`] = { ...PROGRAMS[name], esm: true };

module.exports = { ENV, ENV_FILE, FIELDS, PROGRAMS };
