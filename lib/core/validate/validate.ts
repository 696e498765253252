import { isPlainObject } from '../../data/plain-data';
import { joinPath } from '../../text/join-path';
import type { Secrets } from '../../text/secrets';
import { MASK } from '../../text/url-passwords';
import { block, BLOCKED } from '../build/blocked';
import { loadedOf } from '../build/loaded';
import { maskedValue, maskedView } from '../build/masked-view';
import { ruleStorage } from '../declare/metadata';
import type { ConfigClass } from '../declare/options';
import { onlyWarns, rulesOf, type Constraint, type Rule, type Rules } from '../declare/rules';
import { asAdvice, type Finding, type Wording } from '../issues/finding';
import { asRefusal } from '../read/refusal';
import { findingFor, subjectOf } from '../resolve/field-findings';
import type { Load } from '../resolve/resolve';
import { declarationOf, flatten, isStored, pathOf, type SectionState, type State } from '../resolve/state';
import { ruleMessage } from './rule-message';
import { argumentsFor, asyncRuleError, runChecks, type Subject } from './run-rules';

/** Where a rule is: on a member, or on another property of a section or of a member's value. */
interface Target {
  /** The state that takes the findings. */
  readonly state: State;
  readonly object: object;
  readonly key: string;
  /** The path below the state. It is empty for a member itself. */
  readonly inner: string;
  /** What is found here does not fail the load. */
  readonly warning?: boolean;
  /** What is found here may be intended. */
  readonly advice?: boolean;
  /** It is in what a transform made of a section, which was checked in its own right. */
  readonly remade?: boolean;
}

function isOwnValue({ state, inner }: Target): boolean {
  return state.kind === 'field' && inner === '';
}

function under(rule: Rule, target: Target): Target {
  return onlyWarns(rule) ? { ...target, warning: true } : target;
}

/** A getter can make anything of its section's secrets, and no search would know the result for one. */
function mayHoldSecret({ state, inner }: Target): boolean {
  return (
    state.kind !== 'field' &&
    Boolean(inner) &&
    flatten(state).some((member) => member.kind === 'field' && member.secret)
  );
}

/** Checks the user's class-validator rules in every section. Async rules are refused unless `pending` collects them. */
export function validate({ states, context }: Load, pending?: Promise<void>[]): void {
  if (states.some((state) => state.kind === 'section' && state.section.shape.hasRules))
    new Validator(context.secrets, pending).validate(states);
}

export function validateAsync(load: Load): Promise<unknown> {
  const pending: Promise<void>[] = [];
  validate(load, pending);
  return Promise.all(pending);
}

class Validator {
  readonly #views = new Map<object, unknown>();
  readonly #skipped = new Set<State>();
  readonly #entered = new Map<State, Set<unknown>>();

  constructor(
    private readonly secrets: Secrets,
    private readonly pending?: Promise<void>[],
  ) {}

  validate(states: readonly State[]): void {
    const sections = states.filter(
      (state): state is SectionState => state.kind === 'section' && state.instance !== undefined,
    );
    // Every condition is asked before any missing value is blocked, since two may ask about each other.
    for (const section of sections) this.#applyConditions(section);
    for (const { instance, members } of sections) {
      for (const member of members.filter(({ status }) => status === 'missing')) {
        member.status = 'failed';
        // A warning that was to stand in for the issue is not needed.
        member.findings = member.findings.filter(({ warning, kind }) => !warning || kind !== 'invalid');
        block(instance as object, declarationOf(member).key);
      }
    }
    for (const section of sections) if (!this.#skipped.has(section)) this.#checkSection(section);
  }

  #applyConditions({ instance, members }: SectionState): void {
    for (const state of members) {
      const { key, rules } = declarationOf(state);
      if (!rules?.conditions.length || state.status === 'failed') continue;
      const earlier = state.findings.length;
      if (this.#applies(rules, { state, object: instance as object, key, inner: '' })) continue;
      for (const excused of flatten(state)) {
        this.#skipped.add(excused);
        // An excused member may do without its value, so a transform that drops it needs no advice.
        excused.findings = excused.findings.filter(({ kind, advice }) => kind !== 'invalid' || !advice);
        if (excused.status !== 'missing') continue;
        excused.status = 'unset';
        // A condition that threw has added an issue, which stays.
        excused.findings = excused.findings.filter(
          ({ warning }, at) => warning || (excused === state && at >= earlier),
        );
      }
    }
  }

  #checkSection(section: SectionState): void {
    const object = section.instance as Record<string, unknown>;
    for (const state of section.members) {
      const { key, rules } = declarationOf(state);
      if (!rules) continue;
      const declaredAsync = this.pending ? undefined : rules.checks.find(({ constraint }) => constraint.async);
      if (declaredAsync) throw asyncRuleError(declaredAsync, object, key);
      if (state.status !== 'failed' && !this.#skipped.has(state))
        this.#check(rules, { state, object, key, inner: '' }, object[key]);
    }
    for (const [key, rules] of section.section.shape.otherRules)
      this.#checkOther(rules, { state: section, object, key, inner: key });
  }

  /** A getter, or a property of an object that a field holds. */
  #checkOther(rules: Rules, target: Target): void {
    if (!this.#applies(rules, target)) return;
    let value: unknown;
    try {
      value = Reflect.get(target.object, target.key);
    } catch (thrown) {
      this.#threw(target, thrown);
      return;
    }
    this.#check(rules, target, value);
  }

  #check(rules: Rules, target: Target, value: unknown): void {
    if (rules.optional && (value === undefined || value === null)) return;
    // An optional member that is not there has nothing to check.
    const absent = value === undefined && (target.inner === '' || target.remade === true);
    const checks = absent ? rules.checks.filter(({ rule }) => rule.type === 'isDefined') : rules.checks;
    const subject: Subject = {
      object: target.object,
      key: target.key,
      value,
      wasRead: loadedOf(target.object) !== undefined || isStored(target.state),
      threw: ({ rule }, thrown) => {
        this.#threw(under(rule, target), thrown);
      },
      broken: ({ rule, constraint }) => {
        this.#broken(under(rule, target), value, rule, constraint);
      },
    };
    runChecks(checks, subject, this.pending);
    if (!rules.nested) return;
    const isMap = target.state.kind === 'collection' && isPlainObject(value);
    const remade = target.remade ?? (target.state.kind !== 'field' && target.inner === '');
    this.#checkNested(under(rules.nested, { ...target, remade }), isMap ? Object.values(value) : value, rules.nested);
  }

  /** `@ValidateNested()`, for what `@Type`, a transform, a reader or a getter made. A section is checked in its own right. */
  #checkNested(target: Target, value: unknown, rule: Rule): void {
    if (value === undefined || loadedOf(value)) return;
    const uncheckable = { ...target, advice: target.remade === true || isStored(target.state) };
    if (typeof value !== 'object' || value === null) return this.#broken(uncheckable, value, rule);
    const entered = this.#entered.get(target.state) ?? new Set();
    if (entered.has(value)) return;
    this.#entered.set(target.state, entered.add(value));
    if (Array.isArray(value) || value instanceof Set || value instanceof Map) {
      [...(value as Set<unknown>).values()].forEach((item, index) => {
        this.#checkNested({ ...target, inner: joinPath(target.inner, String(index)) }, item, rule);
      });
      return;
    }
    const type = isPlainObject(value) ? undefined : (Object.getPrototypeOf(value) as object).constructor;
    const storage = ruleStorage();
    const all = [...(type && storage ? rulesOf(type as ConfigClass, storage) : [])];
    for (const [key, rules] of all)
      this.#checkOther(rules, { ...target, object: value, key, inner: joinPath(target.inner, key) });
    if (all.length > 0 || target.remade) return;
    const cause = type
      ? `is of the class ${type.name}, which has no rules for @ValidateNested to check`
      : 'is a plain object, which @ValidateNested cannot check. Name its class with @Type(() => Class)';
    this.#report(uncheckable, () => `${isOwnValue(target) ? ', but it' : ''} ${cause}`);
  }

  #broken(target: Target, value: unknown, rule: Rule, constraint?: Constraint): void {
    const view = (): unknown => this.#view(target);
    this.#report(target, (show, name) => {
      const masked = Object.defineProperty(argumentsFor({ rule }, { ...target, value }), 'object', { get: view });
      masked.value = mayHoldSecret(target) ? MASK : this.#mask(value, target);
      const hidden = typeof masked.value === 'string' && masked.value !== value ? value : undefined;
      // The subject is named already, and "each value in" is false of the one item that it names.
      const message = show
        .text(ruleMessage(rule, constraint, masked, hidden))
        .replace(/^(?:each value in )?nested property (?=\$property must be either)/, '');
      const continues = message.startsWith('$property ');
      const words = (continues ? message.slice('$property '.length) : message).replaceAll('$property', () => name);
      return continues ? `${isOwnValue(target) ? ', but' : ''} ${words}` : `: ${words}`;
    });
  }

  /** Whether every `@ValidateIf` holds. One that needs a failed field is taken as false: the load fails anyway. */
  #applies(rules: Rules, target: Target): boolean {
    try {
      return rules.conditions.every((condition) => condition(target.object, Reflect.get(target.object, target.key)));
    } catch (thrown) {
      this.#threw(target, thrown);
      return false;
    }
  }

  #threw(target: Target, thrown: unknown): void {
    if (thrown === BLOCKED) return;
    const { reason } = asRefusal(thrown);
    this.#report(target, (show) =>
      [': a rule on it threw', reason(mayHoldSecret(target) ? { ...show, secret: true } : show)]
        .filter(Boolean)
        .join(': '),
    );
  }

  #report(
    { state, inner, warning = false, advice }: Target,
    words: (...args: [...Parameters<Wording>, name: string]) => string,
  ): void {
    if (state.kind === 'field') {
      const say: Wording = (show) =>
        `${subjectOf(state, show)}${inner && `: ${inner}`}${words(show, inner || state.name)}`;
      const finding = findingFor(state, 'invalid', say);
      state.findings.push(advice ? asAdvice(finding, { ignore: state.name }) : { ...finding, warning });
      return;
    }
    // A rule on the class itself has no property.
    const path = inner ? joinPath(pathOf(state), inner) : pathOf(state);
    const name = path || 'The configuration';
    const [example] = state.kind === 'collection' ? state.collection.template.fields : [];
    const hints = example ? [(): string => `Its items are set by variables such as ${example.variable}`] : [];
    const say: Wording = (show) => name + words(show, name);
    const finding: Finding = { kind: 'invalid', path: path || undefined, hints, warning, say };
    state.findings.push(advice ? asAdvice(finding, { ignore: path }) : finding);
  }

  #mask(value: unknown, { state }: Target): unknown {
    return maskedValue(value, state, this.secrets, false);
  }

  #view(target: Target): unknown {
    const { object } = target;
    const loaded = loadedOf(object);
    if (!this.#views.has(object))
      this.#views.set(object, loaded ? maskedView(loaded, false) : this.#mask(object, target));
    return this.#views.get(object);
  }
}
