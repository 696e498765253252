import { mapPlainData } from '../../data/plain-data';
import { BLOCKED } from '../build/blocked';
import { transformInto } from '../build/transform';
import { instantiate } from '../declare/shape';
import { ConfigDefinitionError } from '../issues/definition-error';
import { synchronous } from '../read/refusal';
import type { Context } from '../resolve/context';
import { thrownFinding } from '../resolve/field-findings';
import type { Load } from '../resolve/resolve';
import { declarationOf, flatten, pathOf } from '../resolve/state';
import type { FieldState, Question, SectionState, State } from '../resolve/state';

type Values = Record<string, unknown>;

class Cycle extends ConfigDefinitionError {}

/**
 * Answers `when`, `requiredWhen` and `defaultFrom`. Each is given a stand-in for its section, whose properties settle
 * their fields when they are read. So the order of declaration does not matter.
 */
export function derive(load: Load): Load {
  const { root, context } = load;
  if (context.questions.size === 0) return load;
  new Deriver(context).settleAll(root);
  return { root, states: flatten(root), context };
}

class Deriver {
  /** The questions being asked, the innermost last, with the fields that each has read. */
  readonly #asking = new Map<State, FieldState[]>();
  readonly #standIns = new Map<SectionState, Values>();

  constructor(private readonly context: Context) {}

  settleAll(state: State): void {
    if (state.kind === 'field') return;
    for (const member of state.members) {
      if (state.kind === 'section') this.#settle(member, state);
      this.settleAll(member);
    }
  }

  #settle(state: State, section: SectionState): void {
    // An answer may raise another question: a defaultFrom that gives nothing leads to a requiredWhen.
    for (let question = this.context.questions.get(state); question; question = this.context.questions.get(state)) {
      if (this.#asking.has(state)) throw this.#cycleAt(state, question);
      const { option, ask } = question;
      const read: FieldState[] = [];
      let result: unknown;
      this.#asking.set(state, read);
      try {
        result = synchronous(ask(this.#standIn(section) as never), `The ${option} of ${declarationOf(state).place}`);
      } catch (thrown) {
        const name = state.kind === 'field' ? `${state.name} is not set, and its` : `${pathOf(state)}: its`;
        if (thrown !== BLOCKED) {
          const finding = thrownFinding(state, () => `${name} ${option}`, thrown);
          state.findings.push({ ...finding, secret: finding.secret || read.some(({ secret }) => secret) });
        }
        this.#close(state, read);
        return;
      } finally {
        this.#asking.delete(state);
      }
      this.#close(state, read);
      question.answer(result, read);
    }
  }

  #close(state: State, read: readonly FieldState[]): void {
    this.context.questions.delete(state);
    this.context.answered.push([state, read]);
  }

  /** A new instance, so that the class's getters and methods work. */
  #standIn(section: SectionState): Values {
    let standIn = this.#standIns.get(section);
    if (standIn) return standIn;
    this.#standIns.set(section, (standIn = instantiate(section.section.shape.type)));
    // As in the build, a @Transform sees its siblings as they were read.
    const asRead: Values = {};
    for (const member of section.members) {
      const { key } = declarationOf(member);
      Object.defineProperty(asRead, key, { get: () => this.#valueOf(member, section) });
      Object.defineProperty(standIn, key, { get: () => transformed(section, asRead, key), enumerable: true });
    }
    return standIn;
  }

  #valueOf(state: State, section: SectionState): unknown {
    if (state.kind === 'field') [...this.#asking.values()].at(-1)?.push(state);
    try {
      this.#settle(state, section);
    } catch (thrown) {
      // Required or not, it has no value. So two fields may each be required when the other is not set.
      if (thrown instanceof Cycle && this.context.questions.get(state)?.option === 'requiredWhen') return undefined;
      throw thrown;
    }
    if (state.status === 'failed') throw BLOCKED;
    if (state.status !== 'set') return undefined;
    // A copy, because a function or a transform may change what it is given.
    if (state.kind === 'field') return mapPlainData(state.value, copyOf);
    if (state.kind === 'section') return this.#standIn(state);
    const items = state.members.map((item) => this.#standIn(item));
    return state.collection.kind === 'list' ? items : Object.fromEntries(state.keys.map((key, at) => [key, items[at]]));
  }

  #cycleAt(state: State, { option }: Question): Cycle {
    const asking = [...this.#asking.keys()];
    const chain = [...asking.slice(asking.indexOf(state)), state].map(pathOf).join(' → ');
    return new Cycle(
      declarationOf(state).place,
      `has a ${option} that depends on itself: ${chain}`,
      'let one of these functions do without the next field.',
    );
  }
}

function transformed({ section }: SectionState, asRead: Values, key: string): unknown {
  const value = asRead[key];
  if (value === undefined) return undefined;
  const result: Values = {};
  const values = Object.create(asRead, { [key]: { value, enumerable: true, writable: true } }) as Values;
  // The build reports a transform that throws.
  transformInto(section.shape, result, values, [key], (_, thrown) => {
    throw thrown instanceof ConfigDefinitionError ? thrown : BLOCKED;
  });
  return result[key];
}

function copyOf(value: unknown): unknown {
  return value instanceof URL ? new URL(value) : value instanceof Date ? new Date(value) : value;
}
