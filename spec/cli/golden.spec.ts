// `generate --check` fails in a user's CI whenever our output changes, so these files must not change.
// A feature that the last release lacks goes into a class in a new file beside config.ts.
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { read } from 'envclass';
import { KINDS } from '../../lib/cli/generate/generators';
import { envclass } from './in-process';

const GOLDEN = join(__dirname, 'fixtures/golden');
const filesEndingIn = (ending: string) => readdirSync(GOLDEN).filter((name) => name.endsWith(ending));
const golden = (name: string) => readFileSync(join(GOLDEN, name), 'utf8');
const exported = Object.assign({}, ...filesEndingIn('.ts').map((name) => jest.requireActual(join(GOLDEN, name))));

test.each(filesEndingIn('.txt'))('%s is generated as it was released', async (file) => {
  const [name, kind] = file.split('.');
  expect(await envclass(`generate ${kind} config.ts#${name}`, { exported })).toEqual({
    code: 0,
    stdout: golden(file),
    stderr: '',
  });
});

test('every generator and every reader has a golden file', () => {
  const classes = filesEndingIn('.ts').map(golden).join();
  expect(KINDS.filter((kind) => filesEndingIn(`.${kind}.txt`).length === 0)).toEqual([]);
  expect(Object.keys(read).filter((name) => !classes.includes(`type: read.${name}(`))).toEqual([]);
});
