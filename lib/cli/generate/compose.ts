import type { Plan } from '../../core/index';
import { commentsFor, headComment, isSetInEnvironment, sampleName, variablesOf, type Variable } from './variables';
import { INDENT, yamlEntry, yamlMap } from './yaml-map';

/** A service's `environment`: defaults as they are, and the rest from where Compose runs. */
export function compose(plan: Plan): string {
  const variables = variablesOf(plan);
  const written = new Set(variables.map(({ name }) => name));
  const needed = new Set(variables.flatMap(({ need, allNames }) => (need === 'always' ? allNames : [])));
  const lines = variables.flatMap((variable) => {
    const { name, need, allNames } = variable;
    const others = need === 'always' ? allNames.filter((other) => !written.has(other)) : [];
    for (const other of others) written.add(other);
    // Another name of a required variable must reach the container, whatever its own field needs.
    const value = needed.has(name) && need !== 'always' ? undefined : valueOf(variable);
    return [
      ...commentsFor(variable, INDENT),
      yamlEntry(name, value, needed.has(name) || isSetInEnvironment(variable)),
      ...others.map((other) => yamlEntry(other, undefined, true)),
    ];
  });
  return `${headComment(plan)}\n${yamlMap('environment', lines).join('\n')}\n`;
}

function valueOf({ name, need, field, defaultText, hasOtherNames, hasOtherSources }: Variable): string | undefined {
  if (defaultText !== undefined) return defaultText.replaceAll('$', () => '$$');
  const source = sampleName(name);
  // A key with no value passes the variable through. Compose cannot ask for one of two names, nor for one that ${} cannot spell.
  if (need !== 'always' || hasOtherNames || hasOtherSources || !/^[a-z_]\w*$/i.test(source)) return undefined;
  return `\${${source}${field.options.allowEmpty ? '' : ':'}?required}`;
}
