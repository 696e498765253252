import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { ROOT } from './support/folder';

const { exports: subpaths } = JSON.parse(readFileSync(join(ROOT, 'package.json'), 'utf8'));
const entries = Object.values<{ default?: string }>(subpaths).flatMap((target) => target.default ?? []);

test.each(entries)("a user's test can replace each function that %s exports, and put it back", (file) => {
  const entry = jest.requireActual<Record<string, () => unknown>>(join(ROOT, file));
  const functions = Object.entries(entry).filter(([, value]) => typeof value === 'function');
  expect(functions.length).toBeGreaterThan(0);
  for (const [name, real] of functions) {
    const spy = jest.spyOn(entry, name).mockReturnValue('replaced');
    expect(entry[name]?.()).toBe('replaced');
    spy.mockRestore();
    expect(entry[name]).toBe(real);
  }
});

test.each(entries)('each class that %s exports keeps its name in the build', (file) => {
  const entry = jest.requireActual<Record<string, { name: string }>>(join(ROOT, file));
  const classes = Object.keys(entry).filter((name) => /^[A-Z][a-z]/.test(name));
  expect(classes.map((name) => entry[name]?.name)).toEqual(classes);
});
