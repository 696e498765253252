import {
  layerSource,
  mapLayer,
  walkData,
  type Entry,
  type Finding,
  type Layer,
  type Plan,
  type Source,
} from '../core/index';
import { describeValue } from '../messages/values';
import { joinPath } from '../names/names';

/** A source of typed values such as `{ db: { host: 'x' } }`, checked as defaults are. `undefined` stands for no value. */
export function typedValues(plan: Plan, nested: unknown, origin: string): Source {
  return layerSource(origin, () => [typedLayer(plan, nested, origin)]);
}

function typedLayer(plan: Plan, nested: unknown, origin: string): Layer {
  const entries = new Map<string, Entry>();
  const findings: Finding[] = [];
  const invalid = (path: string, words: string): void => {
    findings.push({ kind: 'invalid', path, origin, say: () => `${path || 'The value'} (${origin}) ${words}` });
  };

  const items = walkData(plan, nested, {
    parts({ kind, path }, value) {
      if (typeof value === 'object' && value !== null && Array.isArray(value) === (kind === 'list'))
        return Object.entries(value);
      if (value !== undefined) invalid(path, `must be ${kind === 'list' ? 'an array' : 'an object'}`);
      return undefined;
    },
    field({ variable }, value) {
      if (value !== undefined) entries.set(variable, { text: describeValue(value), origin, typed: { value } });
    },
    badKey: ({ path }, key, words) => invalid(joinPath(path, key), words),
  });
  return mapLayer(entries, { items, findings, replacesSources: true, names: () => [] });
}
