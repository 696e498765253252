// A script that loads a section's class by itself reads HOST, where the application reads DB_HOST.

import { looseName } from '../../names/names';
import { declaredSections } from '../declare/metadata';
import { findFieldIn, type Plan } from '../declare/plan';
import { asAdvice, isMissing, type Wording } from '../issues/finding';
import type { Load } from '../load/context';
import { NONE, type Remark } from '../load/result';
import { hasValue } from '../sources/lookup';
import { unreadEnvFile } from './unread-env-file';

const MAX_PREFIX_WORDS = 8;

/** Speaks of the first variable that has another value under the prefix which another class gives this one. */
export function findLostPrefix({ root, results, context }: Load): readonly Remark[] {
  const { plan, layers, siblings, options } = context;
  const uses = plan.within || options.prefix !== undefined ? NONE : usesAsSection(plan);
  if (uses.length === 0) return NONE;
  const fields = results.filter((result) => result.kind === 'field').filter(({ member }) => !member.options.absolute);
  const byEnding = new Map(fields.map((result) => [result.member.variable.slice(plan.prefix.length), result]));
  const lacksValue = fields.some(({ given }) => given.text === undefined);
  for (const layer of layers.concat((lacksValue && unreadEnvFile(context)) || [])) {
    for (const name of layer.names()) {
      for (let at = name.indexOf('_'); at >= 0; at = name.indexOf('_', at + 1)) {
        const result = byEnding.get(name.slice(at + 1));
        const key = result && !findFieldIn([plan, ...siblings], name) && keyFor(uses, name.slice(0, at));
        const entry = key && (layer.peek ? layer.peek(name) : layer.get(name));
        if (!result || !entry || !hasValue(entry) || entry.text === result.given.text) continue;
        // A bare HOST may be the platform's. A name that has the class's own prefix was set for this class.
        if (result.given.text !== undefined && plan.prefix !== '') continue;
        const { variable, path } = result.member;
        const { origin } = entry;
        const say: Wording = (show) =>
          `${show.text(name)} (${origin}) is set, but ${plan.shape.type.name} was loaded by itself, and so reads ${variable}. ` +
          `To keep the names that it has as a section, load sectionOf(YourRootClass, '${key}')`;
        if (result.findings.some(isMissing)) return [{ about: result.member, on: 'missing', hint: say }];
        const finding = asAdvice({ kind: 'source', variable: name, path, origin, say }, { ignore: name });
        return [{ about: root.member, finding }];
      }
    }
  }
  return NONE;
}

/** A property of another class that holds the loaded class as a section. */
interface Use {
  readonly key: string;
  readonly loosePrefix: string;
}

function usesAsSection({ shape }: Plan): Use[] {
  return declaredSections()
    .filter(({ nested }) => !nested.each && classOf(nested.type) === shape.type)
    .map(({ key, nested }) => ({ key, loosePrefix: looseName(nested.prefix ?? shape.options.prefix ?? key) }));
}

function classOf(type: () => unknown): unknown {
  try {
    return type();
  } catch {
    // It is not defined yet.
    return undefined;
  }
}

/** The property whose prefix is the last words of `start`. So `SHOP_DB` has the prefix `DB_`, and `INFLUXDB` has not. */
function keyFor(uses: readonly Use[], start: string): string | undefined {
  const words = start.split('_').slice(-MAX_PREFIX_WORDS);
  const endings = words.map((_word, index) => looseName(words.slice(index).join('')));
  return uses.find(({ loosePrefix }) => loosePrefix !== '' && endings.includes(loosePrefix))?.key;
}
