// Compiles the current folder to out/ by its .swcrc, as @swc/cli would.
const { mkdirSync, readdirSync, writeFileSync } = require('node:fs');
const { transformFileSync } = require('@swc/core');

mkdirSync('out');
for (const name of readdirSync('.').filter((name) => name.endsWith('.ts'))) {
  writeFileSync(`out/${name.replace(/ts$/, 'js')}`, transformFileSync(name).code);
}
