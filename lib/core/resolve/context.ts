import { findFieldIn } from '../declare/find-field';
import type { Field, Plan } from '../declare/plan';
import { Expander, type Expansion, type Scope } from '../expand/expander';
import type { RunOptions } from '../load-options';
import type { Layer } from '../sources/layer';
import { isLiteral, lookUp, type Found } from '../sources/lookup';
import { entryFromFile } from './entry-from-file';
import { entriesFor, type Merge } from './field-entry';
import type { Memory } from './memory';
import type { FieldState, Question, State } from './state';

/** What the fields of one pass share. */
export interface Context extends Merge, Memory {
  readonly options: RunOptions;
  /** Other classes that read the same sources. Their names count as declared, and their secrets as secret. */
  readonly siblings: readonly Plan[];
  readonly questions: Map<State, Question>;
  /** The questions that were answered, in that order, with the fields that each read. */
  readonly answered: [State, readonly FieldState[]][];
  /** The files that `NAME_FILE` variables named. */
  readonly files: string[];
  /** How many fields have a problem so far, in all lists and maps of sections. */
  failedItemFields: number;
  /** An entry's text with its `${}` references expanded. */
  expand(found: Found): Expansion;
  /** `NODE_ENV`, or the empty text. */
  stage(): string;
}

export function createContext(plan: Plan, layers: readonly Layer[], options: RunOptions, memory: Memory): Context {
  let expander: Expander | undefined;
  let stage: string | undefined;
  const context: Context = {
    plan,
    layers,
    secrets: memory.secrets,
    defaults: memory.defaults,
    references: memory.references,
    refused: memory.refused,
    questions: new Map(),
    answered: [],
    files: [],
    failedItemFields: 0,
    siblings: options.siblings ?? [],
    options,
    expand(found) {
      if (isLiteral(found.entry)) return { text: found.entry.text, secret: false };
      return (expander ??= new Expander(layers, scopeOf(context))).expand(found);
    },
    stage: () => (stage ??= stageOf(context)),
  };
  return context;
}

/** `${X}` means what the field of X reads. */
function scopeOf(context: Context): Scope {
  const fieldFor = (name: string): Field | undefined => findFieldIn([context.plan, ...context.siblings], name);
  return {
    winnerOf(name) {
      const field = fieldFor(name);
      return field?.variable === name ? entriesFor(field, context)[0] : undefined;
    },
    isSecret: (name) => fieldFor(name)?.secret,
    behind(name, winner, text) {
      const field = fieldFor(name);
      const isFile = winner.name !== name && !field?.names.includes(winner.name);
      const inFile = isFile ? entryFromFile(text, context.files) : undefined;
      if (typeof inFile === 'function') return inFile;
      const given = inFile?.text ?? text;
      const isReference = field?.secret && field.names.includes(name) && context.references?.has(given);
      return isReference ? context.references?.entryFor(given) : inFile;
    },
  };
}

/** `NODE_ENV` as the sources give it. If a field reads it, this is what the field makes of it, aliases included. */
function stageOf(context: Context): string {
  const field = context.plan.byName.get('NODE_ENV');
  const found = field ? entriesFor(field, context)[0] : lookUp(context.layers, 'NODE_ENV');
  const text = found ? context.expand(found).text.trim() : '';
  try {
    const value = text && field?.reader.spec.read(text);
    return typeof value === 'string' ? value : text;
  } catch {
    return text;
  }
}

/** `NODE_ENV` as it was loaded, so with its field's default. */
export function loadedStage(states: readonly State[], context: Context): string {
  const state = states.find((other) => other.kind === 'field' && other.field.variable === 'NODE_ENV');
  return state?.kind === 'field' && typeof state.value === 'string' ? state.value : context.stage();
}
