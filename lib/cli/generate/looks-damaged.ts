import { EnvVar, tryLoadConfig, type Field, type Issue } from '../../core/index';

/**
 * Whether a load would complain of this text in the environment, as it does of `{{ name }}` or a space at an end.
 * The field is tried alone, so that none of the class's rules or sources runs.
 */
export function looksDamaged({ reader, options }: Field, text: string): boolean {
  if (options.verbatim) return false;
  // A load excuses a reference that the user's own reader replaces. Here that would change a released file.
  const type = Object.create(reader, { spec: { value: { ...reader.spec, custom: false } } }) as typeof reader;
  class Trial {}
  EnvVar({ type, optional: true, allowEmpty: options.allowEmpty === true })(Trial.prototype, 'value');
  const warnings: Issue[] = [];
  const { ok } = tryLoadConfig(Trial, {
    env: { VALUE: text },
    sources: [],
    onWarning: (issue) => warnings.push(issue),
  });
  return !ok || warnings.length > 0;
}
