// The matrix runs the settings that docs/toolchains.md shows, and the page shows what the matrix ran.
const assert = require('node:assert/strict');
const { readFileSync } = require('node:fs');
const { join } = require('node:path');

const PAGE = 'docs/toolchains.md';
const text = readFileSync(join(__dirname, '../../..', PAGE), 'utf8');

/** The code block marked `file=NAME`, or `as=NAME` when only its own runtime can compile it. */
function documented(name) {
  const block = [...text.matchAll(/^```\w+ (?:file|as)=(\S+).*\n([^]*?)^```$/gm)].find((match) => match[1] === name);
  assert.ok(block, `${PAGE} has no block for ${name}`);
  return block[2];
}

function assertHasTable([head, ...body]) {
  const table = [head, head.map(() => '---'), ...body].map((cells) => `| ${cells.join(' | ')} |\n`).join('');
  const unpadded = text.replace(/ +/g, ' ').replace(/-{3,}/g, '---');
  assert.ok(unpadded.includes(`\n\n${table.replace(/ +/g, ' ')}\n`), `${PAGE} must have this table:\n\n${table}`);
}

function assertSays(words) {
  assert.ok(text.includes(words), `${PAGE} must say: ${words}`);
}

module.exports = { PAGE, assertHasTable, assertSays, documented };
