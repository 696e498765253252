import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { ROOT } from './support/folder';

const text = (path: string) => readFileSync(join(ROOT, path), 'utf8');

test('the install command names the package and every peer that it needs', () => {
  const { name, peerDependencies, peerDependenciesMeta } = JSON.parse(text('package.json'));
  const needed = Object.keys(peerDependencies).filter((peer) => !peerDependenciesMeta[peer]?.optional);
  const command = /^npm install .*/m.exec(text('README.md'))?.[0];
  expect(new Set(command?.split(' '))).toEqual(new Set(['npm', 'install', name, ...needed]));
});

test.each(['README.md', 'CONTRIBUTING.md'])('CI runs each command that %s gives for a clone', (page) => {
  const blocks = text(page).match(/(?<=^```sh checked-by=spec\/readme.spec.ts\n)[^`]*/gm) ?? [];
  const steps = blocks.flatMap((block) => block.trim().split(/\n| && /));
  const lines = text('.ci/run').split('\n');
  expect(steps).toContain('npm test');
  expect(steps.filter((step) => !lines.some((line) => line.startsWith(step)))).toEqual([]);
});
