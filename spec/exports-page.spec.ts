// compat/package/run holds the reports in api/ to what the package exports.
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { ROOT } from './support/folder';

const text = (path: string) => readFileSync(join(ROOT, path), 'utf8');
const namesIn = (source: string, pattern: RegExp) => [...new Set(source.match(pattern))].sort();

test('docs/exports.md lists every export under its import path, and nothing else', () => {
  const exported = readdirSync(join(ROOT, 'api')).map((report) => [
    report.replace('.api.md', '').replace('-', '/'),
    namesIn(text(`api/${report}`), /(?<=^export \w+ )\w+/gm),
  ]);
  const [, ...parts] = text('docs/exports.md').split('\n## ');
  const listed = parts.map((part) => [part.split('`')[1], namesIn(part, /(?<=^\| `)\w+/gm)]);
  expect(Object.fromEntries(listed)).toEqual(Object.fromEntries(exported));
});
