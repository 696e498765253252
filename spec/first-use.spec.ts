import { spawnSync } from 'node:child_process';
import { join } from 'node:path';
import { buildSync } from 'esbuild';
import type * as Envclass from 'envclass';
import { folder, ROOT } from './support/folder';

const CLASS = `class A {} e.EnvVar({ type: e.read.port() })(A.prototype, 'n'); const env = { N: '1' };`;

function node(...args: string[]) {
  const { stdout, stderr } = spawnSync(process.execPath, args, { cwd: ROOT, env: {}, encoding: 'utf8' });
  return stdout + stderr;
}

test.each([
  ['configHelp(A)', 'describe'],
  ['describeConfig(A)', 'describe'],
  ['watchConfig(A, { env })', 'watch'],
  ['configProviders(A, { env })', 'injection'],
])('%s loads dist/%s, and no other part', (call, part) => {
  const listNewFiles = `console.log(Object.keys(require.cache).slice(before).join())`;
  const code = `const e = require('envclass'); ${CLASS} const before = Object.keys(require.cache).length;`;
  expect(node('-e', `${code} e.${call}; ${listNewFiles}`)).toBe(`${join(ROOT, 'dist', part, 'index.js')}\n`);
});

test.each(['cjs', 'esm'] as const)('a bundle in the format %s holds all three parts', (format) => {
  const outfile = join(folder(), format === 'esm' ? 'app.mjs' : 'app.cjs');
  const contents = `import * as e from 'envclass'; ${CLASS}
    e.watchConfig(A, { env }).then(({ current }) => console.log(current.n, e.configProviders(current).length, e.describeConfig(A)[0].type));`;
  buildSync({ stdin: { contents, resolveDir: ROOT }, bundle: true, platform: 'node', format, outfile });
  expect(node(outfile)).toBe('1 1 port\n');
});

test('a part that is first used after jest.resetModules() works with the classes and configs from before', async () => {
  const envclass = jest.requireActual<typeof Envclass>(join(ROOT, 'dist'));
  class Part {
    @envclass.EnvVar({ type: envclass.read.port() }) port!: number;
  }
  class App {
    @envclass.Nested(() => Part) part!: Part;
  }
  const config = envclass.loadConfig(App, { env: { PART_PORT: '80' } });
  jest.resetModules();

  expect(envclass.describeConfig(App)).toMatchObject([{ variable: 'PART_PORT', type: 'port' }]);
  expect(envclass.configProviders(config).map(({ useValue }) => useValue)).toEqual([config, config.part]);
  expect(() => envclass.configToken(App, 'other')).toThrow(envclass.ConfigDefinitionError);
  await expect(envclass.watchConfig(App, { env: {} })).rejects.toThrow(envclass.ConfigError);
});
