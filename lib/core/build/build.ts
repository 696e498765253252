import { freezePlainData, mapPlainData } from '../../data/plain-data';
import type { Secrets } from '../../text/secrets';
import { synchronous } from '../read/refusal';
import type { Context } from '../resolve/context';
import type { Load } from '../resolve/resolve';
import { declarationOf, type SectionState, type State } from '../resolve/state';
import { block } from './blocked';
import { remember, type Loaded } from './loaded';
import { maskedJson, maskedView } from './masked-view';
import { transformInto } from './transform';
import { refuseTextTest, reportThrow } from './transform-mistakes';

const INSPECT = Symbol.for('nodejs.util.inspect.custom');

/** Puts the values on the instances. */
export function build({ root, context }: Load): void {
  buildSection(root, context);
}

function buildSection(state: SectionState, context: Context): object | undefined {
  const { secrets, options } = context;
  const { instance, members } = state;
  if (!instance) return undefined;
  const values: Record<string, unknown> = {};
  const keys: string[] = [];
  for (const member of members) {
    const { key } = declarationOf(member);
    const value = valueOf(member, context);
    if (member.status === 'failed') {
      block(values, key);
      block(instance, key);
      continue;
    }
    // This drops the initialiser, and keeps the keys in the order of declaration.
    instance[key] = undefined;
    if (member.status === 'set') {
      keys.push(key);
      values[key] = value;
    }
  }

  let thrownBy: Map<string, unknown> | undefined;
  transformInto(state.section.shape, instance, values, keys, (key, thrown) =>
    (thrownBy ??= new Map()).set(key, thrown),
  );
  for (const member of members) {
    if (member.status !== 'set') continue;
    const { key, place } = declarationOf(member);
    if (thrownBy?.has(key)) {
      member.status = 'failed';
      reportThrow(member, thrownBy.get(key));
      block(instance, key);
    } else if (member.kind === 'field') {
      if (instance[key] !== values[key]) {
        member.derived = true;
        synchronous(instance[key], `The @Transform on ${place}`);
        if (typeof values[key] === 'boolean') refuseTextTest(state.section.shape, values, key, place);
      }
      if (member.secret) noteSecret(instance[key], secrets);
    }
  }
  attachMask(instance, { state, secrets, options });
  return instance;
}

/** Freezes the instances of a load, and the arrays and plain objects in their fields. */
export function freeze(states: readonly State[]): void {
  for (const state of states) {
    if (state.kind !== 'section' || !state.instance) continue;
    for (const member of state.members) freezePlainData(state.instance[declarationOf(member).key]);
    Object.freeze(state.instance);
  }
}

/** Makes `JSON.stringify` and `console.log` show an instance's masked copy. */
function attachMask(instance: object, record: Loaded): void {
  remember(instance, record);
  Object.defineProperty(instance, INSPECT, { value: () => maskedView(record, false), configurable: true });
  // This replaces a toJSON that is an arrow function, which could not be shown the masked copy.
  Object.defineProperty(instance, 'toJSON', { value: () => maskedJson(record), configurable: true, enumerable: false });
}

function valueOf(state: State, context: Context): unknown {
  if (state.kind === 'field') return state.value;
  if (state.kind === 'section') return buildSection(state, context);
  const items = state.members.map((item) => buildSection(item, context));
  return state.collection.kind === 'list'
    ? items
    : Object.fromEntries(state.keys.map((key, index) => [key, items[index]]));
}

/** Each text in a secret list or object is a secret too. */
function noteSecret(value: unknown, secrets: Secrets): void {
  mapPlainData(value, (item) => {
    if (typeof item === 'string') secrets.add(item);
  });
}
