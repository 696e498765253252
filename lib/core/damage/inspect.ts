import { findFieldIn } from '../declare/find-field';
import type { Wording } from '../issues/finding';
import { loadedStage, type Context } from '../resolve/context';
import { findingFor } from '../resolve/field-findings';
import type { Load } from '../resolve/resolve';
import type { FieldState } from '../resolve/state';
import type { Entry } from '../sources/layer';
import { isLiteral, lookUp } from '../sources/lookup';
import { somePiece } from './pieces';
import { SIGNS, type Suspect } from './signs';

/** A long chain of `${}` is followed only so far. */
const MAX_EXPANDED = 100;
const SECRET_NAME = /PASS|PW|SECRET|TOKEN|KEY|CRED|AUTH|DSN|HOOK|SALT/i;

interface Damage {
  readonly cause: string;
  readonly fatal: boolean;
}

/** Looks for signs that a text was damaged on its way. One is a hint if the value was refused, and else a warning. */
export function inspect({ states, context }: Load): void {
  let stage: string | undefined;
  const production = (): boolean => (stage ??= loadedStage(states, context).toLowerCase()) === 'production';
  for (const section of states) {
    if (section.kind !== 'section') continue;
    for (const state of section.members) {
      if (state.kind !== 'field' || state.field.options.verbatim || state.entry?.typed) continue;
      // A default is the developer's own word, unless it is a secret's, which may be a placeholder.
      const text = state.text ?? (state.secret && typeof state.value === 'string' ? state.value : undefined);
      if (text === undefined) continue;
      const value = state.status === 'set' ? section.instance?.[state.field.key] : undefined;
      const refused = state.findings.length > 0 && state.findings.some(isRefusal);
      inspectField({ text, quoted: false, state, value, refused, production, references: context.references }, context);
    }
  }
}

function inspectField(suspect: Suspect, context: Context): void {
  const { state } = suspect;
  const damage = inWhole(suspect) ?? inItems(suspect) ?? (state.derived ? inExpanded(suspect, context) : undefined);
  const doubt = state.entry?.doubt;
  if (!damage && !doubt) return;
  const subject = `${state.name} (${state.origin})`;
  const fatal = state.secret && damage?.fatal === true;
  const doubted: Wording | undefined = doubt && ((show) => `${subject} ${doubt(show)}`);
  const refusal = state.findings.find(isRefusal);
  if (refusal) {
    if (damage) refusal.hints?.unshift(() => damage.cause);
    if (doubted) refusal.hints?.push(doubted);
    state.unresolved ||= fatal;
    return;
  }
  if (damage) {
    const say = (): string => `${subject} is ${fatal ? '' : 'probably '}wrong. ${damage.cause}`;
    state.findings.push({ ...findingFor(state, 'source', say), warning: !fatal });
  }
  if (doubted) state.findings.push({ ...findingFor(state, 'source', doubted), warning: true });
}

function damageOf(suspect: Suspect): Damage | undefined {
  for (const { find, fatal = false } of SIGNS) {
    const cause = find(suspect);
    if (cause) return { cause, fatal };
  }
  return undefined;
}

function inWhole(suspect: Suspect): Damage | undefined {
  const { text, state, value, refused } = suspect;
  const { spec, choices } = state.field.reader;
  const kind = state.entry?.tree?.kind;
  // A number or a choice that was read has nothing of its text left.
  if (kind === 'list' || kind === 'map' || (!refused && (choices || Number.isFinite(value)))) return undefined;
  const quoted = isQuoted(state.entry, text);
  const damage = damageOf({ ...suspect, text: spec.verbatim ? text : text.trim(), quoted });
  if (!damage || damage.fatal || refused || typeof value !== 'string') return damage;
  // A schema or a transform may have trimmed it away.
  return text.toLowerCase().includes(value.toLowerCase()) ? damageOf({ ...suspect, text: value, quoted }) : damage;
}

function inItems(suspect: Suspect): Damage | undefined {
  const { state, value } = suspect;
  if (state.field.reader.choices || typeof (value ?? state.entry?.tree) !== 'object') return undefined;
  let damage: Damage | undefined;
  somePiece(state, value, (piece) => Boolean((damage = damageOf({ ...suspect, ...piece, value: piece.text }))));
  return damage && { ...damage, cause: damage.cause.replace(/^It /, 'An item ') };
}

/** The variables that went into the text by `${}`. One that a field reads is searched as that field. */
function inExpanded(suspect: Suspect, { layers, plan, siblings }: Context): Damage | undefined {
  const namesIn = (entry: Entry | undefined): string[] =>
    (entry?.literalDollars && entry.text.match(/(?<=\$\{)\w+/g)) ?? [];
  const names = new Set(namesIn(suspect.state.entry));
  for (const name of names) {
    const found = findFieldIn([plan, ...siblings], name) ? undefined : lookUp(layers, name);
    if (!found || names.size > MAX_EXPANDED) continue;
    const { entry, level } = found;
    for (const inner of namesIn(entry)) names.add(inner);
    if (!isLiteral(entry) || !suspect.text.includes(entry.text)) continue;
    // No field says whether it is a secret, so its name or its scheme must.
    const secret = suspect.state.secret || SECRET_NAME.test(name) || entry.text.startsWith('op://');
    const state = { ...suspect.state, name, entry, from: layers[level]?.kind, secret };
    const damage = damageOf({ ...suspect, state, text: entry.text, quoted: entry.quoted === true, refused: false });
    if (damage) return { ...damage, cause: `It expands ${name} (${entry.origin}). ${damage.cause}` };
  }
  return undefined;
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
