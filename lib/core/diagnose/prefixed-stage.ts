// The stage's variable takes no prefix, but a field does. So `nodeEnv` under the prefix SHOP_ reads SHOP_NODE_ENV.

import { rootOf } from '../declare/plan';
import { asAdvice, isMissing } from '../issues/finding';
import type { Load } from '../load/context';
import { findingFor } from '../load/field-findings';
import { valueRead, type Remark } from '../load/result';

/** Speaks of a field that is named like the stage's variable, is not set, and so has another value than the stage. */
export function findPrefixedStage({ results, context, givenStage }: Load): Remark[] {
  const { stageVariable, prefix, byName } = rootOf(context.plan);
  if (byName.has(stageVariable)) return [];
  const remarks: Remark[] = [];
  for (const result of results) {
    if (result.kind !== 'field' || result.given.text !== undefined) continue;
    const { member: about } = result;
    // A section's ENVIRONMENT, such as PayPal's, is its own. Only NODE_ENV means the same everywhere.
    const mayBeForStage = stageVariable === 'NODE_ENV' || about.variable === prefix + stageVariable;
    if (about.shortName !== stageVariable || !mayBeForStage) continue;
    if (givenStage() === '' || givenStage() === valueRead(result)) continue;
    const say = (): string =>
      `${stageVariable} is set, but ${about.place} has a prefix, and so reads ${about.variable}. ` +
      `To read ${stageVariable}, give its @EnvVar the option absolute: true`;
    if (result.findings.some(isMissing)) remarks.push({ about, on: 'missing', hint: say });
    else remarks.push({ about, finding: asAdvice(findingFor(result, 'source', say), { ignore: about.variable }) });
  }
  return remarks;
}
