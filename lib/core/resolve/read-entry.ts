import { mapPlainData } from '../../data/plain-data';
import { schemeOf } from '../../text/parse-reference';
import { MASK } from '../../text/url-passwords';
import type { IssueKind } from '../issues/issue';
import type { ReadOptions } from '../read/reader';
import { asRefusal } from '../read/refusal';
import { showReference } from '../references/references';
import type { Entry } from '../sources/layer';
import type { Context } from './context';
import { countMemory } from './count-memory';
import { damageFinding, findingFor, refusedFinding } from './field-findings';
import type { FieldState } from './state';

/** Gives a field the value or the finding of an entry, or of the secret that it refers to. `false` when it is empty. */
export function readEntry(state: FieldState, given: Entry, context: Context): boolean {
  const { field } = state;
  const isReference = field.secret && !given.typed && context.references?.has(given.text);
  const entry = isReference ? referredEntry(state, given, context) : given;
  if (!entry) return true;
  const { text, typed } = entry;
  const { spec } = field.reader;
  if (!typed && !field.options.allowEmpty && (spec.verbatim ? text : text.trim()) === '') return false;
  state.text = text;
  if (state.secret) context.secrets.add(text);
  if (typed) checkValue(state, typed.value);
  else attempt(state, 'unreadable', () => readText(state, entry, context));
  return true;
}

function readText(state: FieldState, { text, tree, stored }: Entry, context: Context): unknown {
  const { reader } = state.field;
  function read(options: ReadOptions): unknown {
    let doubt: string | undefined;
    const value = reader.spec.read(tree ?? text, { ...options, onDoubt: (words) => (doubt ??= words) });
    if (doubt !== undefined) state.findings.push(damageFinding(state, doubt, 'advice'));
    return value;
  }
  if (!stored) {
    countMemory(reader, text, context);
    return read({});
  }
  try {
    // Today's reading goes first, since in a oneOf a later reader may have taken what the first refused.
    return read({});
  } catch {
    return read({ stored });
  }
}

/** Takes a value that was not read from text. It is copied, because the load freezes it, and the original is the user's. */
export function checkValue(state: FieldState, value: unknown): void {
  attempt(state, 'invalid', () => (value === null ? null : mapPlainData(state.field.reader.spec.check(value))));
}

export function attempt(state: FieldState, kind: IssueKind, produce: () => unknown): void {
  try {
    state.value = produce();
    state.status = 'set';
  } catch (thrown) {
    state.findings.push(refusedFinding(state, kind, asRefusal(thrown)));
  }
}

function referredEntry(state: FieldState, { text, origin, masked }: Entry, { references }: Context): Entry | undefined {
  const entry = references?.entryFor(text);
  state.origin = masked ? `${schemeOf(text)}://${MASK}` : showReference(text);
  if (typeof entry === 'function') {
    state.findings.push(findingFor(state, 'source', (show) => `${state.name} (${origin}) ${entry(show)}`));
    return undefined;
  }
  state.entry = entry;
  state.from = undefined;
  return entry;
}
