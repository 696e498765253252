import { EnvVar, tryLoadConfig, type Field } from '../../core/index';

/**
 * Whether a load would complain of this text in the environment, as it does of `{{ name }}` or a space at an end.
 * The field is tried alone, so that none of the class's rules or sources runs.
 */
export function looksDamaged({ reader, options }: Field, text: string): boolean {
  if (options.verbatim) return false;
  class Trial {}
  EnvVar({ type: reader, optional: true, allowEmpty: options.allowEmpty === true })(Trial.prototype, 'value');
  return !tryLoadConfig(Trial, { env: { VALUE: text }, sources: [], strict: true }).ok;
}
