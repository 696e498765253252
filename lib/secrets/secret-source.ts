import { ConfigDefinitionError, type Resolver, type Source, type SourceValues } from '../core/index';
import { jsonOfSecret, parseReference, type SecretReference } from '../formats/secret-reference';
import { treeToJson, type TreeMap } from '../formats/tree';
import { showReference } from '../masking/passwords';
import { messageOf, reasonOf } from '../messages/values';
import { DEFAULT_TIMEOUT, startDeadline } from '../waits/timers';
import { memberAt } from './member-at';

/**
 * A source that reads one secret, a JSON object, at each load. Each member is a variable, and a secret: `db_password`,
 * `db-password` and `db/password` all set `DB_PASSWORD`. With `?key=`, that member is the object.
 * It waits for 30 s at most.
 *
 * @throws ConfigDefinitionError when the reference is malformed, or is not of the resolver's scheme.
 * @example loadConfigAsync(AppConfig, { sources: [secretSource(awsParameterStore(new SSM()), 'aws-ssm:///shop/')] })
 */
export function secretSource(resolver: Resolver, reference: string): Source {
  const parsed = parseFor(resolver, reference);
  const { key } = parsed;
  const name = showReference(reference);
  return {
    name,
    async read({ signal, variables = [] }) {
      const secret = jsonOfSecret(await fetchSecret(resolver, parsed, signal));
      if (secret?.kind !== 'map') throw new Error('the secret is not a JSON object');
      const members = key === undefined ? secret : memberAt(secret, key);
      if (members === undefined) throw new Error('the secret has no such key');
      if (members.kind !== 'map') throw new Error('that key does not hold a JSON object');
      return valuesOf(members, variables, name);
    },
  };
}

function parseFor(resolver: Resolver, reference: string): SecretReference {
  try {
    const parsed = parseReference(reference);
    if (parsed.scheme !== resolver.scheme.toLowerCase()) throw new Error("its scheme is not the resolver's");
    return parsed;
  } catch (error) {
    throw new ConfigDefinitionError(
      'The reference of secretSource()',
      `cannot be used: ${messageOf(error)}`,
      `write it as ${resolver.scheme}://NAME.`,
    );
  }
}

async function fetchSecret(
  resolver: Resolver,
  { name, params }: SecretReference,
  outer: AbortSignal | undefined,
): Promise<string | Uint8Array> {
  // A first load sets its sources no limit by default, and an SDK may wait for ever. A shorter `timeout` ends it sooner.
  const deadline = startDeadline(DEFAULT_TIMEOUT, outer);
  try {
    return await Promise.race([resolver.resolve({ name, params, signal: deadline.signal }), deadline.passed]);
  } catch (thrown) {
    // eslint-disable-next-line preserve-caught-error -- an SDK's error holds the request, with its credentials
    throw new Error(reasonOf(thrown));
  } finally {
    deadline.stop();
  }
}

function valuesOf({ entries }: TreeMap, declared: readonly string[], origin: string): SourceValues {
  const texts = new Map<string, string>();
  for (const [key, value] of entries) {
    if (value.kind === 'null') continue;
    const variable = toVariable(key);
    if (texts.has(variable)) throw new Error(`two of its members set ${variable}. Remove one`);
    texts.set(variable, value.kind === 'string' ? value.text : treeToJson(value));
  }
  // A field may name its variable in another spelling, such as `npm_token`.
  const spellings = (variable: string): string[] => {
    const names = declared.filter((name) => toVariable(name) === variable);
    return names.length > 0 ? names : [variable];
  };
  return Object.fromEntries(
    [...texts].flatMap(([variable, text]) => spellings(variable).map((name) => [name, { text, origin, secret: true }])),
  );
}

function toVariable(name: string): string {
  return name.replace(/[-./]/g, '_').toUpperCase();
}
