import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { ROOT } from './support/folder';

const text = (path: string) => readFileSync(join(ROOT, path), 'utf8');
const commands = text('README.md').match(/^npm (?:install|ci) .*/gm) ?? [];

test('the install command names the package and every peer that it needs', () => {
  const { name, peerDependencies, peerDependenciesMeta } = JSON.parse(text('package.json'));
  const needed = Object.keys(peerDependencies).filter((peer) => !peerDependenciesMeta[peer]?.optional);
  expect(new Set(commands[0]?.split(' '))).toEqual(new Set(['npm', 'install', name, ...needed]));
});

test('CI runs each step of the other commands', () => {
  const steps = commands.slice(1).flatMap((command) => command.split(' && '));
  const lines = text('.ci/run').split('\n');
  expect(steps).toContain('npm test');
  expect(steps.filter((step) => !lines.some((line) => line.startsWith(step)))).toEqual([]);
});
