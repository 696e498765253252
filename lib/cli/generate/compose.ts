import type { Plan } from '../../core/index';
import { isSet, NOTICE, sampleName, variablesOf, type Variable } from './variables';
import { yamlEntry } from './yaml-entry';

/** A service's `environment`: defaults as they are, and the rest from where Compose runs. */
export function compose(plan: Plan): string {
  const entries = variablesOf(plan).flatMap((variable) =>
    yamlEntry(variable, valueOf(variable), variable.need === 'always' || isSet(variable)),
  );
  return `# ${NOTICE}\nenvironment:\n${entries.join('\n')}\n`;
}

function valueOf({ name, need, field, defaultText }: Variable): string | undefined {
  if (defaultText !== undefined) return defaultText.replaceAll('$', () => '$$');
  const source = sampleName(name);
  // A key with no value passes the variable through, and works for names that ${} cannot spell.
  if (need !== 'always' || !/^[a-z_]\w*$/i.test(source)) return undefined;
  return `\${${source}${field.options.allowEmpty ? '' : ':'}?required}`;
}
