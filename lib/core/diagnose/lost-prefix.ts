// A script that loads a section's class by itself reads HOST, where the application reads DB_HOST.

import { looseName } from '../../names/names';
import { declaredSections } from '../declare/metadata';
import { findFieldIn, type Plan } from '../declare/plan';
import { asAdvice, type Wording } from '../issues/finding';
import type { Load } from '../load/context';
import { NONE, type Remark } from '../load/result';
import { unreadEnvFile } from './unread-env-file';
import { unsetVariablesOf } from './unset-variables';

/** Speaks of the first unset variable that is set under the prefix which another class gives this one. */
export function findLostPrefix({ root, results, context }: Load): readonly Remark[] {
  const { plan, layers, siblings, options } = context;
  const uses = plan.within || options.prefix !== undefined ? NONE : usesAsSection(plan);
  if (uses.length === 0) return NONE;
  const unset = results.flatMap(unsetVariablesOf).filter(({ field }) => !field.options.absolute);
  if (unset.length === 0) return NONE;
  const byEnding = new Map(unset.map((one) => [one.field.variable.slice(plan.prefix.length), one]));
  for (const layer of layers.concat(unreadEnvFile(context) ?? [])) {
    for (const name of layer.names()) {
      for (let at = name.indexOf('_'); at >= 0; at = name.indexOf('_', at + 1)) {
        const one = byEnding.get(name.slice(at + 1));
        const key = one && !findFieldIn([plan, ...siblings], name) && keyFor(uses, name.slice(0, at));
        if (!one || !key) continue;
        const { variable, path } = one.field;
        const origin = (layer.peek ? layer.peek(name) : layer.get(name))?.origin;
        const say: Wording = (show) =>
          `${show.text(name)} (${origin}) is set, but ${plan.shape.type.name} was loaded by itself, and so reads ${variable}. ` +
          `To keep the names that it has as a section, load sectionOf(YourRootClass, '${key}')`;
        if (one.issue) return [{ about: one.field, on: 'missing', hint: say }];
        return [
          {
            about: root.member,
            finding: asAdvice({ kind: 'source', variable: name, path, origin, say }, { ignore: name }),
          },
        ];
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

/** The property whose prefix ends the text `start`. */
function keyFor(uses: readonly Use[], start: string): string | undefined {
  const looseStart = looseName(start);
  return uses.find(({ loosePrefix }) => looseStart.endsWith(loosePrefix))?.key;
}
