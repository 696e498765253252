import { findFieldIn } from '../declare/plan';
import { referencesOf } from '../expand/template';
import { isRefusal, type Level, type Wording } from '../issues/finding';
import { loadedStage, type Context, type Load } from '../load/context';
import { damageFinding, parseWarningFinding } from '../load/field-findings';
import { isStored, isUnusable, valueRead, type FieldResult, type Remark, type SectionResult } from '../load/result';
import type { Entry } from '../sources/layer';
import { isLiteral, lookUp } from '../sources/lookup';
import { createTextSearch, fateOf, type Fate } from './own-code';
import { somePiece } from './pieces';
import { SYMPTOMS, type Suspect, type Symptom } from './symptoms';

/** A long chain of `${}` is followed only so far. */
const MAX_EXPANDED = 100;
const SECRET_NAME = /PASS|PW|SECRET|TOKEN|KEY|CRED|AUTH|DSN|HOOK|SALT/i;

const GRAVITY: Record<Level, number> = { advice: 0, warning: 1, problem: 2 };

interface Damage {
  readonly cause: string;
  readonly level: Level;
}

/** Looks for symptoms that a text was damaged on its way. One is a hint if the value was refused, and else a finding. */
export function findDamage(load: Load): Remark[] {
  const { root, context } = load;
  const { references } = context;
  let stage: string | undefined;
  const production = (): boolean => (stage ??= loadedStage(load).toLowerCase()) === 'production';
  const configHolds = createTextSearch(root.instance);
  const remarks: Remark[] = [];

  /** @param final What the program gets in the section's place: its instance, or what a transform made of that. */
  function inSection({ instance, members }: SectionResult, final: unknown): void {
    for (const result of members) {
      const { key } = result.member;
      const value = result.is === 'value' ? instance?.[key] : undefined;
      const finalValue = final === instance ? value : ownValue(final, key);
      if (result.kind === 'field') inField(result, value, finalValue);
      else if (result.kind === 'section') inSection(result, finalValue);
      else {
        const keyOf = (index: number): string =>
          result.member.kind === 'list' ? String(index) : (result.keys[index] as string);
        result.members.forEach((item, index) => inSection(item, ownValue(finalValue, keyOf(index))));
      }
    }
  }

  function inField(result: FieldResult, value: unknown, finalValue: unknown): void {
    const { member: field, given } = result;
    if (field.options.verbatim || given.entry?.typed) return;
    const read = valueRead(result);
    // A default is the developer's own word, unless it is a secret's, which may be a placeholder.
    const text = given.text ?? (given.secret && typeof read === 'string' ? read : undefined);
    if (text === undefined) return;
    const isConverted = result.is === 'value' && (field.reader.spec.custom === true || !Object.is(finalValue, read));
    const converted = isConverted ? { value: finalValue, configHolds } : undefined;
    const refused = result.findings.some(isRefusal);
    const failed = isUnusable(result);
    const quoted = isQuoted(given.entry, text);
    const suspect = { text, quoted, field, given, failed, value, converted, refused, production, references };
    const damage = worstDamage(suspect, context);
    if (damage ?? given.entry?.parseWarning) remarks.push(...remarksOn(result, damage, refused));
  }

  inSection(root, root.instance);
  return remarks;
}

/** It runs no getter, since that of a failed field throws. */
function ownValue(owner: unknown, key: string): unknown {
  return Object.getOwnPropertyDescriptor(Object(owner), key)?.value;
}

function worstDamage(suspect: Suspect, context: Context): Damage | undefined {
  let damage = inWhole(suspect);
  if (!isEnough(damage, suspect)) damage = graver(damage, inItems(suspect));
  if (!isEnough(damage, suspect) && suspect.given.derived) damage = graver(damage, inExpanded(suspect, context));
  return damage;
}

/** Says what the search found, and what the source's parser had to say about the same text. */
function remarksOn(result: FieldResult, damage: Damage | undefined, refused: boolean): Remark[] {
  const { member: about, given } = result;
  const remarks: Remark[] = [];
  if (damage) {
    const level = levelOf(damage, result);
    remarks.push(
      refused
        ? { about, on: 'refusal', hint: () => damage.cause, first: true, noFallback: level === 'problem' }
        : { about, finding: damageFinding(result, damage.cause, level) },
    );
  }
  const warning = given.entry?.parseWarning;
  if (warning) {
    const say: Wording = (show) => `${given.name} (${given.origin}) ${warning.say(show)}`;
    remarks.push(
      refused
        ? { about, on: 'refusal', hint: say }
        : { about, finding: parseWarningFinding(result, { ...warning, say }) },
    );
  }
  return remarks;
}

function levelOf({ level }: Damage, result: FieldResult): Level {
  if (isStored(result)) return 'advice';
  return level === 'problem' && !result.given.secret ? 'warning' : level;
}

/** Whether a search can end. A mild symptom must not hide a grave one, but any will do as the hint on a refusal. */
function isEnough(damage: Damage | undefined, { refused }: Suspect): boolean {
  return damage !== undefined && (refused || damage.level === 'problem');
}

/** Of two that are equally grave, the first. */
function graver(first: Damage | undefined, next: Damage | undefined): Damage | undefined {
  return !first || (next && GRAVITY[next.level] > GRAVITY[first.level]) ? next : first;
}

/** @param fates Shared by the items of one field, so that its value is searched once for each symptom, and not for each item. */
function damageOf(suspect: Suspect, fates?: Map<Symptom, Fate>): Damage | undefined {
  let damage: Damage | undefined;
  for (const symptom of SYMPTOMS) {
    const cause = symptom.find(suspect);
    if (!cause) continue;
    const fate = fates?.get(symptom) ?? (symptom.replaceable ? fateOf(symptom, suspect) : 'kept');
    fates?.set(symptom, fate);
    if (fate === 'replaced') continue;
    const level =
      fate === 'unknown' || symptom.mayBeMeant?.(suspect) ? 'advice' : symptom.fatal ? 'problem' : 'warning';
    damage = graver(damage, { cause, level });
    if (isEnough(damage, suspect)) break;
  }
  return damage;
}

function inWhole(suspect: Suspect): Damage | undefined {
  const { text, field, given, value, refused } = suspect;
  const { spec, choices } = field.reader;
  const kind = given.entry?.tree?.kind;
  // A number, a boolean or a choice that was read has nothing of its text left.
  const isAllRead = !refused && (spec.kind === 'boolean' || choices !== undefined || Number.isFinite(value));
  if (kind === 'list' || kind === 'map' || isAllRead) return undefined;
  const damage = damageOf(spec.verbatim ? suspect : { ...suspect, text: text.trim() });
  if (!damage || damage.level === 'problem' || refused || typeof value !== 'string') return damage;
  // A schema or a transform may have trimmed it away.
  return text.toLowerCase().includes(value.toLowerCase()) ? damageOf({ ...suspect, text: value }) : damage;
}

function inItems(suspect: Suspect): Damage | undefined {
  const { field, given, value } = suspect;
  if (field.reader.choices || typeof (value ?? given.entry?.tree) !== 'object') return undefined;
  let damage: Damage | undefined;
  const fates = new Map<Symptom, Fate>();
  somePiece(given, value, (piece) => {
    damage = graver(damage, damageOf({ ...suspect, ...piece, value: piece.text }, fates));
    return isEnough(damage, suspect);
  });
  return damage && { ...damage, cause: damage.cause.replace(/^It /, 'An item ') };
}

/** The variables that went into the text by `${}`. One that a field reads is searched as that field. */
function inExpanded(suspect: Suspect, { layers, plan, siblings }: Context): Damage | undefined {
  const names = new Set(suspect.given.expands);
  let damage: Damage | undefined;
  for (const name of names) {
    const found = findFieldIn([plan, ...siblings], name) ? undefined : lookUp(layers, name);
    if (!found || names.size > MAX_EXPANDED) continue;
    const { entry, level } = found;
    for (const inner of referencesOf(entry)) names.add(inner);
    if (!isLiteral(entry) || !suspect.text.includes(entry.text)) continue;
    // No field says whether it is a secret, so its name or its scheme must.
    const secret = suspect.given.secret || SECRET_NAME.test(name) || entry.text.startsWith('op://');
    const given = { ...suspect.given, name, entry, from: layers[level]?.kind, secret };
    const own = damageOf({ ...suspect, given, text: entry.text, quoted: entry.quoted === true, refused: false });
    if (own) damage = graver(damage, { ...own, cause: `It expands ${name} (${entry.origin}). ${own.cause}` });
    if (isEnough(damage, suspect)) break;
  }
  return damage;
}

/** Whether the spaces at a text's ends were written inside quotes. Those that a `${}` brought were not. */
function isQuoted(entry: Entry | undefined, text: string): boolean {
  if (!entry) return true;
  if (!entry.quoted && !(entry.tree && 'quoted' in entry.tree && entry.tree.quoted)) return false;
  const edges = (whole: string): string => (whole.charAt(0) + whole.slice(-1)).replace(/[!-~]/g, 'x');
  return text === entry.text || edges(entry.text) === edges(text);
}
