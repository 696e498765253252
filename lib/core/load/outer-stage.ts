// A class that `sectionOf` made has no field for the stage, though its root may. The stage chooses the section's files
// and defaults, so a script must not go on in a stage that the application would refuse.

import { sectionAt, type Field, type Plan } from '../declare/plan';
import { instantiate } from '../declare/shape';
import { asAdvice, isMissing, isProblem, type Finding } from '../issues/finding';
import type { Context } from './context';
import type { FieldResult } from './result';

/** The value that a field's property has on a new instance of its class. */
export function initialValue(field: Field, root: Plan): unknown {
  const owner = sectionAt(root, field.path.split('.').slice(0, -1));
  return instantiate(owner.shape.type)[field.key];
}

/** What the section's report says about the root's stage field. */
export function outerStageFindings({ member, findings }: FieldResult, { layers }: Context): Finding[] {
  // testConfig chooses the stage itself.
  if (layers.some(({ replacesSources }) => replacesSources)) return [];
  // The application may start all the same.
  if (member.lenient || member.mayBeExcused) return [];
  // The field's path is not one of the section's.
  if (!findings.some(isMissing)) return findings.filter(isProblem).map((finding) => ({ ...finding, path: undefined }));
  if (!layers.some((layer) => layer.checkStage !== undefined)) return [];
  const { variable, place } = member;
  const say = (): string =>
    `${variable} is not set, so no stage's .env files were read. The application requires it for ${place}, so set it here too`;
  return [asAdvice({ kind: 'missing', variable, say }, { ignore: variable })];
}
