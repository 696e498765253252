import { loadConfig } from 'envclass';
import { classOf } from '../../support/load';

test("a source's read() may return a loaded config", () => {
  const Sample = classOf(['A'], { type: String });
  const source = { name: 'other', read: () => loadConfig(Sample, { env: { A: 'a' } }) as Record<string, string> };
  expect(loadConfig(Sample, { env: {}, sources: [source] })).toEqual({ A: 'a' });
});
