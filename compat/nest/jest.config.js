// The root's jest settings, with Nest taken from the folder NEST_APP.
const path = require('node:path');
const { buildSync } = require('esbuild');
const base = require('../../jest.config');

const app = process.env.NEST_APP;
const bundle = path.join(app, 'nest.cjs');

// NestJS 12 is ESM only, and jest cannot require ESM. One bundle keeps one copy of each of its classes.
buildSync({
  stdin: {
    contents: ['common', 'core', 'testing'].map((name) => `export * from '@nestjs/${name}';`).join('\n'),
    resolveDir: app,
  },
  outfile: bundle,
  bundle: true,
  platform: 'node',
  define: { 'import.meta.url': '__filename' },
  external: ['reflect-metadata', '@nestjs/microservices', '@nestjs/websockets', '@nestjs/platform-express'],
  logLevel: 'error',
});

module.exports = {
  ...base,
  rootDir: path.join(__dirname, '../..'),
  moduleNameMapper: {
    ...base.moduleNameMapper,
    '^@nestjs/(common|core|testing)$': bundle,
    '^reflect-metadata$': require.resolve('reflect-metadata'),
  },
};
