import { spawnSync } from 'node:child_process';
import { join, resolve } from 'node:path';
import { envFile, Nested, read } from 'envclass';
import { configFile } from 'envclass/files';
import { folder, ROOT } from './support/folder';
import { attempt, classOf } from './support/load';

const lines = (count: number, line: (index: number) => string) =>
  Array.from({ length: count }, (_, index) => line(index)).join('\n');
const MIB = 1024 * 1024;
const chain = (length: number, reference = (name: string) => `\${${name}}`) =>
  `A=\${V0}\n${lines(length, (n) => `V${n}=${reference(`V${n + 1}`)}`)}\nV${length}=end`;

function inSmallHeap(script: string, ...args: string[]) {
  return inHeapOf(256, script, ...args);
}

/** Runs a script, and gives its exit code and its output. */
function inHeapOf(megabytes: number, script: string, ...args: string[]) {
  const { status, stdout } = spawnSync(process.execPath, [`--max-old-space-size=${megabytes}`, '-e', script, ...args], {
    cwd: ROOT,
    encoding: 'utf8',
  });
  return [status, stdout];
}

/** Each file, and how loading `A` from it ends. */
const CASES: [name: string, content: string, outcome: RegExp][] = [
  ['chain.env', chain(10_100), /^end$/],
  ['long-chain.env', chain(149_999), /^end$/],
  [
    'self.env',
    `A=x\n${'A=${A}y\n'.repeat(190_000)}`,
    /^A \(\S+:190001\) uses A \(\S+:40001\), which is past the limit of 150000 \$\{\} references in one chain\.$/,
  ],
  [
    'nested-chain.env',
    chain(20_000, (name) => `${'${U:-'.repeat(30)}\${${name}}${'}'.repeat(30)}`),
    /limit of 150000 \$\{\} references in one chain/,
  ],
  [
    'doubling.env',
    `A=\${V0}\n${lines(60, (n) => `V${n}=\${V${n + 1}}\${V${n + 1}}`)}\nV60=ha`,
    /expands past the limit of 1 MiB/,
  ],
  ['empty-doubling.env', `A=end\${V0}\n${lines(60, (n) => `V${n}=\${V${n + 1}}\${V${n + 1}}`)}\nV60=`, /^end$/],
  ['many.env', 'A=1\n'.repeat(MIB), /more than the limit of 200000 assignments/],
  ['spaces.env', `${' '.repeat(MIB)}export${' '.repeat(MIB)}!\nB=#${' '.repeat(MIB)}`, /is not an assignment/],
  ['quotes.env', `${lines(50_000, (n) => `V${n}="x`)}\nA=1`, /never closed/],
  ['deep.json', '['.repeat(MIB), /nesting is deeper than 64 levels/],
  ['deep.yaml', '['.repeat(MIB), /nesting is deeper than 64 levels/],
  ['deep-block.yaml', '- '.repeat(100_000), /nesting is deeper than 64 levels/],
  [
    'deep-alias.yaml',
    `v0: &v0 x\n${lines(80, (n) => `v${n + 1}: &v${n + 1} [*v${n}]`)}`,
    /nesting is deeper than 64 levels/,
  ],
  [
    'laughs.yaml',
    `v0: &v0 x\n${lines(20, (n) => `v${n + 1}: &v${n + 1} [${`*v${n},`.repeat(9)}]`)}`,
    /aliases expand past the limit/,
  ],
  ['wide.yaml', `a: [${'1,'.repeat(500_000)}]`, /more than the limit of 300000 tokens/],
  ['deep.toml', `a = ${'['.repeat(100_000)}`, /excessively nested/],
  ['dotted.toml', `${'a.'.repeat(100_000)}a = 1`, /nesting is deeper than 64 levels/],
];

const path = folder(Object.fromEntries(CASES.map(([name, content]) => [name, content])));

test.each(CASES.map(([name, , outcome]) => [name, outcome] as const))('%s ends in %s', (name, outcome) => {
  const { value, messages } = attempt(classOf(['A']), {
    sources: [(name.endsWith('.env') ? envFile : configFile)(join(path, name))],
  });
  expect(value?.['A'] ?? messages[0]).toMatch(outcome);
});

test('all values together have a limit on their expanded length', () => {
  const names = Array.from({ length: 40 }, (_, index) => `F${index}`);
  const file = join(
    folder({ '.env': `BIG=${'x'.repeat(MIB)}\n${names.map((name) => `${name}=\${BIG}`).join('\n')}` }),
    '.env',
  );
  expect(attempt(classOf(names), { sources: [envFile(file)] }).messages[0]).toMatch(
    /^F32 .* limit of 32 MiB for all values together/,
  );
});

test.each([...CASES.map(([name]) => name), '/dev/zero'])('%s ends under a 256 MB heap', (name) => {
  const script = `
    const { EnvVar, envFile, tryLoadConfig } = require('envclass');
    class A {}
    EnvVar({ type: String })(A.prototype, 'a');
    const file = process.argv[1];
    const source = /\\.(json|yaml|toml)$/.test(file) ? require('envclass/files').configFile(file) : envFile(file);
    console.log(tryLoadConfig(A, { env: {}, sources: [source], onWarning() {} }).ok);`;
  expect(inSmallHeap(script, resolve(path, name))).toEqual([0, expect.stringMatching(/^(?:true|false)$/m)]);
});

test.each<[string, (file: number, line: number) => string]>([
  ['the same names', (_file, line) => `V${line}=value${line}`],
  ['names of their own', (file, line) => `F${file}_V${line}="value ${line}"`],
  ['${} in each line', (file, line) => `F${file}_V${line}=\${A}/${line}`],
])('four .env files of 150,000 lines, with %s, load under a 256 MB heap', (_what, lineOf) => {
  const files = [0, 1, 2, 3].map((file) =>
    join(folder({ '.env': `${lines(150_000, (line) => lineOf(file, line))}\nA=${file}` }), '.env'),
  );
  const script = `
    const { EnvVar, envFile, loadConfig } = require('envclass');
    class A {}
    EnvVar({ type: String })(A.prototype, 'a');
    console.log(loadConfig(A, { env: {}, sources: process.argv.slice(1).map((file) => envFile(file)) }).a);`;
  expect(inSmallHeap(script, ...files)).toEqual([0, '3\n']);
});

describe('the deepest nesting that loads', () => {
  const App = classOf(['A'], { type: read.json() });
  const inLists = (count: number, inner: string) => `${'['.repeat(count)}${inner}${']'.repeat(count)}`;
  const inFile = (name: string, text: string) => ({ sources: [configFile(join(folder({ [name]: text }), name))] });
  /** Each puts a value inside that many lists and maps. A file's top level is one of them. */
  const FORMATS = {
    'a JSON value': (depth: number, inner: string) => ({ env: { A: inLists(depth, inner) } }),
    'a JSON file': (depth: number, inner: string) => inFile('a.json', `{"A":${inLists(depth - 1, inner)}}`),
    'a YAML file': (depth: number, inner: string) => inFile('a.yaml', `A: ${inLists(depth - 1, inner)}`),
    'a TOML file': (depth: number, inner: string) => inFile('a.toml', `A = ${inLists(depth - 1, inner)}`),
  };

  test.each<[keyof typeof FORMATS, string, number]>([
    ['a JSON value', '1', 64],
    ['a JSON value', '[]', 64],
    ['a JSON value', '"x"', 65],
    ['a JSON file', '1', 64],
    ['a JSON file', '[]', 64],
    ['a JSON file', '"x"', 65],
    ['a YAML file', '1', 64],
    ['a YAML file', '[]', 64],
    ['a YAML file', '"x"', 64],
    ['a TOML file', '1', 64],
    ['a TOML file', '[]', 64],
    ['a TOML file', '"x"', 64],
  ])('in %s, %s may be inside %i lists and maps', (format, inner, depth) => {
    expect(attempt(App, FORMATS[format](depth, inner)).messages).toEqual([]);
    expect(attempt(App, FORMATS[format](depth + 1, inner)).messages).toEqual([
      expect.stringMatching(/nesting is deeper than 64 levels|excessively nested/),
    ]);
  });
});

describe('limits in combination, under a 256 MB heap', () => {
  /** Loads a file into `S`, a list of sections, or into fields `F0`, `F1`… at the top, and prints it as JSON. */
  const script = `
    const { EnvVar, Nested, envFile, read, tryLoadConfig } = require('envclass');
    const [file, place, count, type] = process.argv.slice(1);
    class Item {}
    class App {}
    const reader = type === 'urls' ? read.list(read.url()) : read[type]();
    for (let n = 0; n < count; n++) EnvVar({ type: reader })((place === 'items' ? Item : App).prototype, 'f' + n);
    if (place === 'items') Nested(() => Item, { each: 'list' })(App.prototype, 's');
    const source = file.endsWith('.env') ? envFile(file) : require('envclass/files').configFile(file);
    const { value, error } = tryLoadConfig(App, { env: {}, sources: [source] });
    console.log(value ? JSON.stringify(value).length + ' characters' : error.issues.length + ': ' + error.issues[0].message);`;
  const items = (count: number, fields: number) =>
    lines(count, (item) => lines(fields, (field) => `S_${item}_F${field}=x`));
  const ITEMS = 'goes past the limit of 10000 items, or 400000 fields, in all lists and maps of sections.';
  const MEMORY = 'it goes past the limit of 256 MiB of memory for all lists, maps and JSON.';

  test.each<[string, string, () => string, string, string]>([
    ['10,000 items of 41 fields', '.env', () => items(10_000, 1), 'items 41 string', `1: s (S_…) ${ITEMS}`],
    ['as many in a file', 'a.json', () => `{"s":[${'{},'.repeat(10_000)}]}`, 'items 41 string', `it ${ITEMS}`],
    [
      '10,000 items of 30 fields, most of them missing',
      '.env',
      () => items(10_000, 1),
      'items 30 string',
      '50026: S_0_F1 is not set',
    ],
    ['6,000 items of 10 fields', '.env', () => items(6000, 10), 'items 10 string', '552007 characters'],
    ['10,000 items of 30 fields', '.env', () => items(10_000, 1), 'items 30 switch', '3510007 characters'],
    ['1,666 items of 30 fields', '.env', () => items(1666, 30), 'items 30 string', '486479 characters'],
    ['10,000 items of 5 fields, all wrong', '.env', () => items(10_000, 5), 'items 5 int', '50000: S_0_F0 is "x"'],
    [
      '4 MiB of JSON in few values',
      '.env',
      () => `F0=[${`"${'x'.repeat(30)}",`.repeat(127_000)}0]`,
      'top 1 json',
      '4191010 characters',
    ],
    [
      '4 MiB of JSON in many values',
      '.env',
      () => `F0=[${'{},'.repeat(1_390_000)}0]`,
      'top 1 json',
      '4170010 characters',
    ],
    [
      '4 MiB of JSON in short lists',
      '.env',
      () => `F0=[${'[0],'.repeat(1_040_000)}0]`,
      'top 1 json',
      '4160010 characters',
    ],
    ['4 MiB of JSON in numbers', '.env', () => `F0=[${'0,'.repeat(2_090_000)}0]`, 'top 1 json', '4180010 characters'],
    ['4 MiB of short items', '.env', () => `F0=${'a,'.repeat(2_090_000)}`, 'top 1 list', '8360008 characters'],
    ['many URLs', '.env', () => `F0=${'a://b,'.repeat(250_000)}`, 'top 1 urls', '2000008 characters'],
  ])('%s', (_what, name, content, shape, outcome) => {
    const file = join(folder({ [name]: content() }), name);
    expect(inSmallHeap(script, file, ...shape.split(' '))).toEqual([0, expect.stringContaining(outcome)]);
  });

  // The million URLs that are read before the limit is reached fill 256 MB by themselves.
  test('30 fields that expand one long list need a larger one to be refused', () => {
    const content = `L=${'a://b,'.repeat(100_000)}\n${lines(30, (n) => `F${n}=\${L}`)}`;
    const file = join(folder({ '.env': content }), '.env');
    expect(inHeapOf(320, script, file, 'top', '30', 'urls')).toEqual([0, expect.stringContaining(MEMORY)]);
  });
});

test('a list says so when its items have too many problems to check them all', () => {
  const Item = classOf(Array.from({ length: 30 }, (_, index) => `F${index}`));
  class App {
    @Nested(() => Item, { each: 'list' }) s!: unknown[];
  }
  const env = Object.fromEntries(Array.from({ length: 2000 }, (_, index) => [`S_${index}_F0`, 'x']));
  expect(attempt(App, { env }).messages.at(-1)).toBe(
    's (S_…) has more items, which are not checked, because 50000 fields of items have a problem.',
  );
});
