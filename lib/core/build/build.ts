import { freezePlainData, isPlainObject } from '../../data/plain-data';
import type { Secrets } from '../../text/secrets';
import type { Context } from '../resolve/context';
import type { Load } from '../resolve/resolve';
import { declarationOf, type SectionState, type State } from '../resolve/state';
import { block } from './blocked';
import { loadedBehind, remember, type Loaded } from './loaded';
import { maskedJson, maskedView } from './masked-view';
import { transformInto } from './transform';
import { isLost, reportThrow } from './transform-mistakes';

/** Node's is also Deno's, Bun's and workerd's. The other is that of Next.js's edge runtime. */
const INSPECT = [Symbol.for('nodejs.util.inspect.custom'), Symbol.for('edge-runtime.inspect.custom')];

/** Puts the values on the instances. */
export function build({ root, context }: Load): void {
  buildSection(root, context, false);
}

/** @param excusable A `@ValidateIf` above the section may excuse a missing value. */
function buildSection(state: SectionState, context: Context, excusable: boolean): object | undefined {
  const { secrets, options } = context;
  const { instance, members } = state;
  if (!instance) return undefined;
  const values: Record<string, unknown> = {};
  const keys: string[] = [];
  for (const member of members) {
    const { key } = declarationOf(member);
    const value = valueOf(member, context, excusable);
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
    const { key } = declarationOf(member);
    if (thrownBy?.has(key)) {
      member.status = 'failed';
      reportThrow(member, thrownBy.get(key));
      block(instance, key);
      continue;
    }
    if (member.kind === 'field' && member.secret) noteSecret(instance[key], secrets);
    if (Object.is(instance[key], values[key])) continue;
    if (member.kind === 'field') member.derived = true;
    const mayBeExcused = instance[key] === undefined && (excusable || isConditional(member));
    if (!isLost(member, instance, state.section.shape, values, mayBeExcused)) continue;
    if (mayBeExcused) member.status = 'missing';
    else {
      member.status = 'failed';
      block(instance, key);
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
  for (const symbol of INSPECT) Object.defineProperty(instance, symbol, { value: inspected, configurable: true });
  // This replaces a toJSON that is an arrow function, which could not be shown the masked copy.
  Object.defineProperty(instance, 'toJSON', { value: () => maskedJson(record), configurable: true, enumerable: false });
  // Node's Headers reads even these hidden keys, unless the object gives its own pairs. They cannot move to the
  // prototype, as only an own key leads through a proxy to the record. Libraries treat an iterable differently,
  // so a config with sections, which could not be headers, is not one.
  if (!(Symbol.iterator in instance) && record.state.members.every(({ kind }) => kind === 'field'))
    Object.defineProperty(instance, Symbol.iterator, { value: presentEntries, configurable: true });
}

function inspected(this: object): object {
  return maskedView(loadedBehind(this), false);
}

function* presentEntries(this: object): Generator<[string, unknown]> {
  for (const entry of Object.entries(this)) if (entry[1] !== undefined) yield entry;
}

function isConditional(state: State): boolean {
  return Boolean(declarationOf(state).rules?.conditions.length);
}

function valueOf(state: State, context: Context, outerExcusable: boolean): unknown {
  if (state.kind === 'field') return state.value;
  const excusable = outerExcusable || isConditional(state);
  if (state.kind === 'section') return buildSection(state, context, excusable);
  const items = state.members.map((item) => buildSection(item, context, excusable));
  return state.collection.kind === 'list'
    ? items
    : Object.fromEntries(state.keys.map((key, index) => [key, items[index]]));
}

/** Each text in a secret list or object is a secret too. */
function noteSecret(value: unknown, secrets: Secrets): void {
  if (typeof value === 'string') return secrets.add(value);
  const parts = new Set([value]);
  for (const part of parts) {
    if (typeof part === 'string' || part instanceof URL) secrets.add(String(part));
    else if (part instanceof Set || part instanceof Map) part.forEach((item) => parts.add(item));
    // Only the outermost object of a class is entered, as a client that a reader made leads everywhere.
    else if (Array.isArray(part) || isPlainObject(part) || (part === value && part && !ArrayBuffer.isView(part)))
      for (const item of Object.values(part)) parts.add(item);
  }
}
