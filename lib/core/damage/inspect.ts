import { findFieldIn } from '../declare/find-field';
import type { Level } from '../issues/finding';
import { loadedStage, type Context } from '../resolve/context';
import { damageFinding, doubtFinding } from '../resolve/field-findings';
import type { Load } from '../resolve/resolve';
import { declarationOf, isStored, type FieldState, type SectionState } from '../resolve/state';
import type { Doubt, Entry } from '../sources/layer';
import { isLiteral, lookUp } from '../sources/lookup';
import { fateOf, createTextSearch, type Fate } from './own-code';
import { somePiece } from './pieces';
import { SIGNS, type Sign, type Suspect } from './signs';

/** A long chain of `${}` is followed only so far. */
const MAX_EXPANDED = 100;
const SECRET_NAME = /PASS|PW|SECRET|TOKEN|KEY|CRED|AUTH|DSN|HOOK|SALT/i;

const GRAVITY: Record<Level, number> = { advice: 0, warning: 1, problem: 2 };

interface Damage {
  readonly cause: string;
  readonly level: Level;
}

/** Looks for signs that a text was damaged on its way. One is a hint if the value was refused, and else an issue. */
export function inspect({ root, states, context }: Load): void {
  let stage: string | undefined;
  const production = (): boolean => (stage ??= loadedStage(states, context).toLowerCase()) === 'production';
  const { references } = context;
  const configHolds = createTextSearch(root.instance);

  /** @param loaded What the program gets in the section's place: its instance, or what a transform made of that. */
  function inspectSection({ instance, members }: SectionState, loaded: unknown): void {
    for (const state of members) {
      const { key } = declarationOf(state);
      const final = ownValue(loaded, key);
      if (state.kind === 'section') inspectSection(state, final);
      else if (state.kind === 'collection') {
        const keys = state.collection.kind === 'list' ? state.members.map((_, index) => String(index)) : state.keys;
        state.members.forEach((item, index) => inspectSection(item, ownValue(final, keys[index] as string)));
      } else if (!state.field.options.verbatim && !state.entry?.typed) {
        // A default is the developer's own word, unless it is a secret's, which may be a placeholder.
        const text = state.text ?? (state.secret && typeof state.value === 'string' ? state.value : undefined);
        if (text === undefined) continue;
        const isSet = state.status === 'set';
        const value = isSet ? instance?.[key] : undefined;
        const isConverted = isSet && (state.field.reader.spec.custom === true || !Object.is(final, state.value));
        const converted = isConverted ? { value: final, configHolds } : undefined;
        const refused = state.findings.length > 0 && state.findings.some(isRefusal);
        inspectField({ text, quoted: false, state, value, converted, refused, production, references }, context);
      }
    }
  }
  inspectSection(root, root.instance);
}

/** It runs no getter, since that of a failed field throws. */
function ownValue(owner: unknown, key: string): unknown {
  return Object.getOwnPropertyDescriptor(Object(owner), key)?.value;
}

function inspectField(suspect: Suspect, context: Context): void {
  const { state } = suspect;
  let damage = inWhole(suspect);
  if (!isEnough(damage, suspect)) damage = graver(damage, inItems(suspect));
  if (!isEnough(damage, suspect) && state.derived) damage = graver(damage, inExpanded(suspect, context));
  const doubt = state.entry?.doubt;
  if (!damage && !doubt) return;
  const subject = `${state.name} (${state.origin})`;
  const doubted: Doubt | undefined = doubt && { ...doubt, say: (show) => `${subject} ${doubt.say(show)}` };
  const refusal = state.findings.find(isRefusal);
  if (refusal) {
    if (damage) refusal.hints?.unshift(() => damage.cause);
    if (doubted) refusal.hints?.push(doubted.say);
    if (damage && levelOf(damage, state) === 'problem') state.unresolved = true;
    return;
  }
  if (damage) state.findings.push(damageFinding(state, damage.cause, levelOf(damage, state)));
  if (doubted) state.findings.push(doubtFinding(state, doubted));
}

function levelOf({ level }: Damage, state: FieldState): Level {
  if (isStored(state)) return 'advice';
  return level === 'problem' && !state.secret ? 'warning' : level;
}

/** Whether a search can end. A mild sign must not hide a grave one, but any will do as the hint on a refusal. */
function isEnough(damage: Damage | undefined, { refused }: Suspect): boolean {
  return damage !== undefined && (refused || damage.level === 'problem');
}

/** Of two that are equally grave, the first. */
function graver(first: Damage | undefined, next: Damage | undefined): Damage | undefined {
  return !first || (next && GRAVITY[next.level] > GRAVITY[first.level]) ? next : first;
}

/** @param fates Shared by the items of one field, so that its value is searched once for each sign, and not for each item. */
function damageOf(suspect: Suspect, fates?: Map<Sign, Fate>): Damage | undefined {
  let damage: Damage | undefined;
  for (const sign of SIGNS) {
    const cause = sign.find(suspect);
    if (!cause) continue;
    const fate = fates?.get(sign) ?? (sign.standsIn ? fateOf(sign, suspect) : 'kept');
    fates?.set(sign, fate);
    if (fate === 'replaced') continue;
    const level = fate === 'unknown' || sign.mayBeMeant?.(suspect) ? 'advice' : sign.fatal ? 'problem' : 'warning';
    damage = graver(damage, { cause, level });
    if (isEnough(damage, suspect)) break;
  }
  return damage;
}

function inWhole(suspect: Suspect): Damage | undefined {
  const { text, state, value, refused } = suspect;
  const { spec, choices } = state.field.reader;
  const kind = state.entry?.tree?.kind;
  // A number or a choice that was read has nothing of its text left.
  if (kind === 'list' || kind === 'map' || (!refused && (choices || Number.isFinite(value)))) return undefined;
  const quoted = isQuoted(state.entry, text);
  const damage = damageOf({ ...suspect, text: spec.verbatim ? text : text.trim(), quoted });
  if (!damage || damage.level === 'problem' || refused || typeof value !== 'string') return damage;
  // A schema or a transform may have trimmed it away.
  return text.toLowerCase().includes(value.toLowerCase()) ? damageOf({ ...suspect, text: value, quoted }) : damage;
}

function inItems(suspect: Suspect): Damage | undefined {
  const { state, value } = suspect;
  if (state.field.reader.choices || typeof (value ?? state.entry?.tree) !== 'object') return undefined;
  let damage: Damage | undefined;
  const fates = new Map<Sign, Fate>();
  somePiece(state, value, (piece) => {
    damage = graver(damage, damageOf({ ...suspect, ...piece, value: piece.text }, fates));
    return isEnough(damage, suspect);
  });
  return damage && { ...damage, cause: damage.cause.replace(/^It /, 'An item ') };
}

/** The variables that went into the text by `${}`. One that a field reads is searched as that field. */
function inExpanded(suspect: Suspect, { layers, plan, siblings }: Context): Damage | undefined {
  const namesIn = (entry: Entry | undefined): string[] =>
    (entry?.literalDollars && entry.text.match(/(?<=\$\{)\w+/g)) ?? [];
  const names = new Set(namesIn(suspect.state.entry));
  let damage: Damage | undefined;
  for (const name of names) {
    const found = findFieldIn([plan, ...siblings], name) ? undefined : lookUp(layers, name);
    if (!found || names.size > MAX_EXPANDED) continue;
    const { entry, level } = found;
    for (const inner of namesIn(entry)) names.add(inner);
    if (!isLiteral(entry) || !suspect.text.includes(entry.text)) continue;
    // No field says whether it is a secret, so its name or its scheme must.
    const secret = suspect.state.secret || SECRET_NAME.test(name) || entry.text.startsWith('op://');
    const state = { ...suspect.state, name, entry, from: layers[level]?.kind, secret };
    const own = damageOf({ ...suspect, state, text: entry.text, quoted: entry.quoted === true, refused: false });
    if (own) damage = graver(damage, { ...own, cause: `It expands ${name} (${entry.origin}). ${own.cause}` });
    if (isEnough(damage, suspect)) break;
  }
  return damage;
}

function isRefusal({ kind, warning }: FieldState['findings'][number]): boolean {
  return !warning && (kind === 'unreadable' || kind === 'invalid');
}

/** Quotes vouch for the ends that are written in them, and not for those that a `${}` brought. */
function isQuoted(entry: Entry | undefined, text: string): boolean {
  if (!entry) return true;
  if (!entry.quoted && !(entry.tree && 'quoted' in entry.tree && entry.tree.quoted)) return false;
  const edges = (whole: string): string => (whole.charAt(0) + whole.slice(-1)).replace(/[!-~]/g, 'x');
  return text === entry.text || edges(entry.text) === edges(text);
}
