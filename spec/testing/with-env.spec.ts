import { setImmediate as nextTurn } from 'node:timers/promises';
import { withEnv } from 'envclass/testing';

const { env } = process;
const variables = { SPEC_NEW: 'new', SPEC_CHANGED: '', SPEC_REMOVED: undefined };
const seen = () => [env['SPEC_NEW'], env['SPEC_CHANGED'], 'SPEC_REMOVED' in env];
let before: NodeJS.ProcessEnv;

beforeEach(() => {
  before = { ...Object.assign(env, { SPEC_CHANGED: 'old', SPEC_REMOVED: 'old' }) };
});
afterEach(() => {
  expect(process.env).toBe(env);
  expect({ ...env }).toStrictEqual(before);
});

test('sets, changes and removes variables for a function, and gives its result', () => {
  expect(withEnv(variables, seen)).toEqual(['new', '', false]);
});

test('keeps them until a promise settles', async () => {
  expect(await withEnv(variables, () => nextTurn().then(seen))).toEqual(['new', '', false]);
});

test('restores them after a throw and after a rejection', async () => {
  expect(() => withEnv(variables, () => JSON.parse('{'))).toThrow(SyntaxError);
  await expect(withEnv(variables, () => Promise.reject(new Error('No')))).rejects.toThrow('No');
});

test('also undoes what the function did to the environment', () => {
  withEnv({}, () => {
    env['SPEC_NEW'] = 'stray';
    delete env['SPEC_REMOVED'];
  });
  expect(seen()).toEqual([undefined, 'old', true]);
});

test('nests', () => {
  const values = withEnv({ SPEC_NEW: 'outer' }, () => [withEnv({ SPEC_NEW: 'inner' }, seen)[0], seen()[0]]);
  expect(values).toEqual(['inner', 'outer']);
});

test('leaves nothing behind when calls overlap', async () => {
  const first = withEnv({ SPEC_NEW: 'first' }, () => nextTurn());
  const second = withEnv({ SPEC_CHANGED: 'second' }, () => first.then(() => env['SPEC_CHANGED']));
  expect(await second).toBe('second');
});
