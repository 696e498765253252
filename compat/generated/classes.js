// The classes that the checks generate files from. The decorators are called by hand, so that no compiler is needed.
const { Default, EnvVar, Nested, read, Secret } = require('../..');

function classOf(fields) {
  class Fixture {}
  for (const [key, decorators] of Object.entries(fields)) {
    for (const decorate of decorators) decorate(Fixture.prototype, key);
  }
  return Fixture;
}

const text = (options) => EnvVar({ type: String, ...options });
const optional = (type) => [EnvVar({ type, optional: true })];

const Server = classOf({ port: [EnvVar({ type: read.port() })] });

exports.Shop = classOf({
  port: [EnvVar({ type: read.port(), help: 'Costs $5, or ${MORE}' }), Default(3000)],
  site: [text()],
  region: [text({ aliases: ['ZONE'] })],
  token: [text(), Secret()],
  driver: [EnvVar({ type: read.enum(['disk', 's3']) }), Default('disk')],
  link: [text({ defaultFrom: (shop) => `${shop.site}/shop` })],
  s3: [Nested(() => Server, { when: (shop) => shop.driver === 's3' })],
});

exports.Quiet = classOf({ debug: optional(Boolean), size: [EnvVar({ type: Number, aliases: ['POOL'] }), Default(2)] });

const AWKWARD = ['on', 'no', '012', '1:30', '1e3', '~', 'null', '$A', '${A:?x}', '$$', 'a: b', '# c', '"d"', "'e'"];
exports.Awkward = classOf(
  Object.fromEntries(
    [...AWKWARD, 'C:\\new', 'f\ng', '\th ', 'é😀', '\ufeffi', '*j', '---'].map((value, index) => [
      `v${index}`,
      [text({ help: value, verbatim: true }), Default(value)],
    ]),
  ),
);

/** A field of each reader that needs no argument, and names with every kind of placeholder. */
exports.Typed = classOf({
  ...Object.fromEntries(
    Object.entries(read)
      .filter(([name]) => !['flag', 'time', 'enum', 'oneOf', 'custom'].includes(name))
      .map(([name, make]) => [name, optional(make())]),
  ),
  choice: optional(read.enum(['kafka', 'a+b', '(c|d)', 'e\\f', '[g]', 'h-i/j', '^k$'])),
  lookahead: optional(read.string({ pattern: /^(?!x)(.)\1/ })),
  servers: [Nested(() => Server, { each: 'list' })],
  zones: [Nested(() => Server, { each: 'map', prefix: 'zones.' })],
});
