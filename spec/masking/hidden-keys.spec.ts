import { EnvVar, loadConfig, Nested, Secret } from 'envclass';
import { inspect } from 'node:util';

const env = { TOKEN: 'swordfish', PART_TOKEN: 'swordfish' };

test('a config has no symbol of its own, which jest 29 would compare', () => {
  class Part {
    @Secret() token!: string;
  }
  class Whole {
    @Nested(() => Part) part!: Part;
  }
  const config = loadConfig(Whole, { env });
  expect([config, config.part].flatMap(Object.getOwnPropertySymbols)).toEqual([]);
  expect([config, new Proxy(config, {}), Object.create(config)].map((one) => inspect(one))).toEqual(
    Array(3).fill("Whole { part: Part { token: '********' } }"),
  );
});

test('an instance that no load made stays as its class has it', () => {
  class Flat {
    @EnvVar() token = 'none';
  }
  loadConfig(Flat, { env });
  const own = new Flat();
  expect([inspect(own), own[Symbol.iterator]]).toEqual(["Flat { token: 'none' }", undefined]);
  own[inspect.custom] = () => 'its own';
  expect(inspect(own)).toBe('its own');
});

test('a subclass with a section is not iterable, though its parent is', () => {
  class Flat {
    @EnvVar() token!: string;
  }
  class Deep extends Flat {
    @Nested(() => Flat) part!: Flat;
  }
  expect([Flat, Deep].map((type) => typeof loadConfig(type, { env })[Symbol.iterator])).toEqual([
    'function',
    'undefined',
  ]);
});

test('a class whose prototype is frozen is masked all the same', () => {
  class Frozen {
    @Secret() token!: string;
  }
  Object.freeze(Frozen.prototype);
  const config = loadConfig(Frozen, { env });
  expect([inspect(config), new Headers(config as never).get('token')]).toEqual([
    "Frozen { token: '********' }",
    'swordfish',
  ]);
});

test('a mutable config stays masked with another toJSON, and behind a proxy that binds its methods', () => {
  class Flat {
    @Secret() token!: string;
  }
  const load = () => loadConfig(Flat, { env, freeze: false });
  const renewed = Object.defineProperty(load(), 'toJSON', { value: () => 'its own' });
  const bound = new Proxy(load(), {
    get: (target, key) => (typeof target[key] === 'function' ? target[key].bind(target) : target[key]),
  });
  expect([inspect(renewed), inspect(bound)]).toEqual(Array(2).fill("Flat { token: '********' }"));
});

test('a constructor that returns a plain object leaves Object.prototype alone', () => {
  class Plain {
    @Secret() token!: string;
    constructor() {
      return {} as Plain;
    }
  }
  expect(inspect(loadConfig(Plain, { env }))).toBe("{ token: '********' }");
  expect(Object.getOwnPropertySymbols(Object.prototype)).toEqual([]);
});
