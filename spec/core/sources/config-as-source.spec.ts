import { loadConfig } from 'envclass';
import { attempt, classOf } from '../../support/load';

test("a source's read() may return a loaded config", () => {
  const Sample = classOf(['A'], { type: String });
  const source = { name: 'other', read: () => loadConfig(Sample, { env: { A: 'a' } }) as Record<string, string> };
  expect(loadConfig(Sample, { env: {}, sources: [source] })).toEqual({ A: 'a' });
});

test('a Map is refused, even with properties of its own', () => {
  const read = () => Object.assign(new Map([['A', 'a']]), { region: 'eu' }) as never;
  expect(
    attempt(classOf(['A'], { optional: true, type: String }), { sources: [{ name: 'map', read }] }).messages,
  ).toEqual(['The source map failed: read() must return an object of names and texts.']);
});
