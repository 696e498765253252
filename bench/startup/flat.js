// A flat config of 30 strings, numbers and booleans, all from the environment, for each library.
// It has no file to read, so it also serves for warm loads, and for a rule on every field.
const TYPES = {
  string: { text: (n) => `value-${n}`, value: (n) => `value-${n}`, rule: 'IsString' },
  number: { text: (n) => String(1000 + n), value: (n) => 1000 + n, rule: 'IsInt' },
  boolean: { text: (n) => String(n % 2 === 0), value: (n) => n % 2 === 0, rule: 'IsBoolean' },
};

const FIELDS = Object.entries(TYPES).flatMap(([type, { text, value, rule }]) =>
  Array.from({ length: 10 }, (_, n) => ({
    type,
    rule,
    key: `${type}Setting${n}`,
    name: `${type.toUpperCase()}_SETTING${n}`,
    text: text(n),
    value: value(n),
  })),
);

const each = (write) => FIELDS.map(write).join('\n');
const byHand = ({ type, name }) =>
  ({ string: `env.${name}`, number: `Number(env.${name})`, boolean: `env.${name} === 'true'` })[type];

const RULES = "import { IsBoolean, IsInt, IsString, validateSync } from 'class-validator';";
const CONVERT = { string: '', number: '@Type(() => Number)', boolean: "@Transform(({ value }) => value === 'true')" };
const RECIPE_CLASS = `
  import 'reflect-metadata';
  import { plainToInstance, Transform, Type } from 'class-transformer';
  ${RULES}
  class Config { ${each(({ name, type, rule }) => `${CONVERT[type]} @${rule}() ${name}!: ${type};`)} }
  function validate(env) {
    const config = plainToInstance(Config, env);
    if (validateSync(config).length > 0) throw new Error('invalid');
    return config;
  }`;
const ourClass = (rules) => `
  import { EnvVar, loadConfig } from 'envclass';
  ${rules ? RULES : ''}
  class Config { ${each(({ key, type, rule }) => `@EnvVar() ${rules ? `@${rule}()` : ''} ${key}!: ${type};`)} }`;
const nest = (head, module, read) => `
  import { Module } from '@nestjs/common';
  import { NestFactory } from '@nestjs/core';
  ${head}
  @Module({ imports: [${module}] }) class App {}
  const load = async () => { const app = await NestFactory.createApplicationContext(App, { logger: false }); return ${read}; };`;

/** Each source defines `load(env)`. `by` says whether its result is keyed by property or by variable. */
const PROGRAMS = {
  'bare Node': {
    by: 'key',
    source: `const load = (env) => ({ ${each((field) => `${field.key}: ${byHand(field)},`)} });`,
  },
  envalid: {
    by: 'name',
    source: `
      import { bool, cleanEnv, num, str } from 'envalid';
      const specs = { ${each(({ name, type }) => `${name}: ${{ string: 'str', number: 'num', boolean: 'bool' }[type]}(),`)} };
      const load = (env) => cleanEnv(env, specs);`,
  },
  convict: {
    by: 'key',
    source: `
      import convict from 'convict';
      const schema = { ${each(({ key, name, type }) => `${key}: { env: '${name}', default: null, format: ${type[0].toUpperCase()}${type.slice(1)} },`)} };
      const load = (env) => convict(schema, { env, args: [] }).validate({ allowed: 'strict' }).getProperties();`,
  },
  floor: {
    by: 'key',
    source: `
      import 'reflect-metadata';
      import { plainToInstance } from 'class-transformer';
      class Config { ${each(({ key, type }) => `${key}!: ${type};`)} }
      const load = (env) => plainToInstance(Config, { ${each((field) => `${field.key}: ${byHand(field)},`)} });`,
  },
  't3-env': {
    by: 'name',
    source: `
      import { createEnv } from '@t3-oss/env-core';
      import { z } from 'zod';
      const server = { ${each(({ name, type }) => `${name}: z.${{ string: 'string', number: 'coerce.number', boolean: 'stringbool' }[type]}(),`)} };
      const load = (env) => createEnv({ server, runtimeEnv: env });`,
  },
  'class recipe': { by: 'name', source: `${RECIPE_CLASS} const load = validate;` },
  envclass: { by: 'key', source: `${ourClass(false)} const load = (env) => loadConfig(Config, { env });` },
  'envclass with rules': { by: 'key', source: `${ourClass(true)} const load = (env) => loadConfig(Config, { env });` },
  'Nest with EnvModule': {
    by: 'key',
    source: nest(
      `${ourClass(false)} import { EnvModule } from 'envclass/nest';`,
      'EnvModule.forRoot(Config)',
      'app.get(Config)',
    ),
  },
  'Nest with EnvModule and rules': {
    by: 'key',
    source: nest(
      `${ourClass(true)} import { EnvModule } from 'envclass/nest';`,
      'EnvModule.forRoot(Config)',
      'app.get(Config)',
    ),
  },
  'Nest with @nestjs/config and the class recipe': {
    by: 'name',
    source: nest(
      `${RECIPE_CLASS} import { ConfigModule, ConfigService } from '@nestjs/config';`,
      'ConfigModule.forRoot({ validate, ignoreEnvFile: true })',
      'new Proxy(app.get(ConfigService), { get: (service, name) => service.get(name) })',
    ),
  },
  'Nest with nest-typed-config': {
    by: 'name',
    source: nest(
      `${RECIPE_CLASS} import { TypedConfigModule } from 'nest-typed-config';`,
      'TypedConfigModule.forRoot({ schema: Config, load: () => ({ ...process.env }) })',
      'app.get(Config)',
    ),
  },
};

const ENV = Object.fromEntries(FIELDS.map(({ name, text }) => [name, text]));

module.exports = { ENV, FIELDS, PROGRAMS };
