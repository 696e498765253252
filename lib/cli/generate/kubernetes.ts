import type { Plan } from '../../core/index';
import { variableName } from '../../names/names';
import { CommandError } from '../result';
import { comment, commentsFor, headComment, isSetInEnvironment, variablesOf } from './variables';
import { INDENT, yamlEntry, yamlMap, yamlString } from './yaml-map';

const DNS_SUBDOMAIN = /^(?=.{1,253}$)[a-z\d](?:[a-z\d-]*[a-z\d])?(?:\.[a-z\d](?:[a-z\d-]*[a-z\d])?)*$/;
const SECRET_NOTICE = 'Only the keys. Applying this as it is would blank a Secret of the same name.';

/** A ConfigMap and a Secret, both for `envFrom`. One that would have no keys is left out. */
export function kubernetes(plan: Plan, name = nameOf(plan)): string {
  if (!DNS_SUBDOMAIN.test(name)) {
    throw new CommandError(
      `"${name}" is not a name that Kubernetes takes.`,
      'Give --name one of lower-case letters, digits, "-" and ".", such as shop-api.',
    );
  }
  const variables = variablesOf(plan);
  const documents = [false, true].flatMap((secret) => {
    const entries = variables
      .filter(({ field }) => field.secret === secret)
      .flatMap((variable) => [
        ...commentsFor(variable, INDENT),
        yamlEntry(variable.name, variable.defaultText ?? '', isSetInEnvironment(variable)),
      ]);
    if (entries.length === 0) return [];
    const head = [
      'apiVersion: v1',
      `kind: ${secret ? 'Secret' : 'ConfigMap'}`,
      'metadata:',
      `  name: ${yamlString(name)}`,
    ];
    const lines = secret ? [...comment(SECRET_NOTICE), ...head, 'type: Opaque'] : head;
    return [...lines, ...yamlMap(secret ? 'stringData' : 'data', entries)].join('\n');
  });
  return `${headComment(plan)}\n${documents.join('\n---\n')}\n`;
}

function nameOf(plan: Plan): string {
  return (
    variableName(plan.shape.type.name)
      .toLowerCase()
      .match(/[a-z\d]+/g)
      ?.join('-') ?? 'config'
  );
}
