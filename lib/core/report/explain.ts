import { loadedOf, type Loaded } from '../build/loaded';
import { maskedValue } from '../build/masked-view';
import { ConfigDefinitionError } from '../issues/definition-error';
import { flatten } from '../resolve/state';

export interface Explanation {
  readonly path: string;
  /** The name that was set, which may be an alias. */
  readonly variable: string;
  /** The value, masked, as the config's JSON has it. */
  readonly value: unknown;
  /** Such as `environment`, `default` or `.env:12`. It is `undefined` when nothing set the field. */
  readonly origin: string | undefined;
  /** The origins of the values that lost to this one, the nearest first. */
  readonly overrode: readonly string[];
}

/** Says where each value of a loaded config, or of one of its sections, came from. It is safe to log. */
export function explainConfig(config: object): Explanation[] {
  const loaded = loadedOf(config);
  if (loaded) return explanations(loaded);
  throw new ConfigDefinitionError(
    'explainConfig()',
    'was given something that no load returned',
    'pass the result of loadConfig(), not a class or a copy.',
  );
}

/** It also explains a load that failed. A field that failed has no value. */
export function explanations({ state: root, secrets }: Loaded): Explanation[] {
  const states = flatten(root);
  const values = new Map<unknown, unknown>();
  for (const state of states) {
    if (state.kind !== 'section') continue;
    for (const member of state.members) {
      if (member.kind === 'field' && member.status === 'set') values.set(member, state.instance?.[member.field.key]);
    }
  }
  return states
    .filter((state) => state.kind === 'field')
    .map((state) => ({
      path: state.field.path,
      variable: state.name,
      value: maskedValue(values.get(state), state, secrets, true),
      origin: state.origin,
      overrode: [...state.overrode],
    }));
}
