// `generate --check` fails in a user's CI whenever our output changes, so these files must not change.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { read } from 'envclass';
import { KINDS } from '../../lib/cli/generate/generators';
import * as exported from './fixtures/golden/config';
import { envclass } from './in-process';

const golden = (name: string) => readFileSync(join(__dirname, 'fixtures/golden', name), 'utf8');

describe.each(Object.keys(exported))('%s', (name) => {
  test.each(KINDS)('generates the released %s', async (kind) => {
    expect(await envclass(`generate ${kind} config.ts#${name}`, { exported })).toEqual({
      code: 0,
      stdout: golden(`${name}.${kind}.txt`),
      stderr: '',
    });
  });
});

test('the golden classes use every reader', () => {
  expect(Object.keys(read).filter((name) => !golden('config.ts').includes(`read.${name}(`))).toEqual([]);
});
