import type { Wording } from '../issues/finding';
import { findingFor } from '../resolve/field-findings';
import type { Load } from '../resolve/resolve';
import type { FieldState } from '../resolve/state';
import { somePiece, type Piece } from './pieces';
import { SIGNS, type Sign } from './signs';

interface Damage {
  readonly sign: Sign;
  readonly cause: string;
}

/** Looks for signs that a text was damaged on its way. One is a hint if the value was refused, and else a warning. */
export function inspect({ states, context }: Load): void {
  const production = (): boolean => context.stage().toLowerCase() === 'production';
  for (const section of states) {
    if (section.kind !== 'section') continue;
    for (const state of section.members) {
      if (state.kind !== 'field' || state.field.options.verbatim) continue;
      inspectField(state, state.status === 'set' ? section.instance?.[state.field.key] : undefined, production);
    }
  }
}

function inspectField(state: FieldState, value: unknown, production: () => boolean): void {
  const { entry, secret, name, origin } = state;
  // A default is the developer's own word, unless it is a secret's, which may be a placeholder.
  const text = state.text ?? (secret && typeof state.value === 'string' ? state.value : undefined);
  if (text === undefined || entry?.typed) return;
  const refusal = state.findings.find(({ kind, warning }) => !warning && (kind === 'unreadable' || kind === 'invalid'));
  const refused = refusal !== undefined;

  function damageOf(piece: Piece): Damage | undefined {
    const suspect = { text: piece.text, quoted: piece.quoted, state, refused, production };
    for (const sign of SIGNS) {
      const cause = sign.find(suspect);
      if (cause) return { sign, cause };
    }
    return undefined;
  }

  let damage: Damage | undefined;
  let inItem = false;
  const isData = entry?.tree?.kind === 'list' || entry?.tree?.kind === 'map';
  if (!isData && (refused || mayKeepDamage(state, value))) {
    const quoted = isQuoted(state, text);
    damage = damageOf({ text: state.field.reader.spec.verbatim ? text : text.trim(), quoted });
    // A schema or a transform may have trimmed it away.
    if (damage && !refused && typeof value === 'string' && value !== text) damage = damageOf({ text: value, quoted });
  }
  if (!damage && !state.field.reader.choices && (isData || typeof value === 'object')) {
    inItem = somePiece(state, value, (piece) => Boolean((damage = damageOf(piece))));
  }

  const doubt = entry?.doubt;
  const cause = damage && (inItem ? damage.cause.replace(/^It /, 'An item ') : damage.cause);
  const doubted: Wording | undefined = doubt && ((show) => `${name} (${origin}) ${doubt(show)}`);
  if (refusal) {
    if (cause) refusal.hints?.unshift(() => cause);
    if (doubted) refusal.hints?.push(doubted);
    return;
  }
  if (cause) {
    const fatal = secret && damage?.sign.fatal === true;
    const say = (): string => `${name} (${origin}) is ${fatal ? '' : 'probably '}wrong. ${cause}`;
    state.findings.push({ ...findingFor(state, 'source', say), warning: !fatal });
  }
  if (doubted) state.findings.push({ ...findingFor(state, 'source', doubted), warning: true });
}

/** A number, a switch or a choice that was read has nothing of its text left. */
function mayKeepDamage({ field }: FieldState, value: unknown): boolean {
  return (typeof value === 'string' || typeof value === 'object') && !field.reader.choices;
}

/** Quotes vouch for the ends that are written in them, and not for those that a `${}` brought. */
function isQuoted({ entry }: FieldState, text: string): boolean {
  if (!entry) return true;
  const isTree = entry.tree !== undefined && 'quoted' in entry.tree && entry.tree.quoted;
  const edges = (whole: string): string => (whole.charAt(0) + whole.slice(-1)).replace(/[!-~]/g, 'x');
  return (entry.quoted === true || isTree === true) && (text === entry.text || edges(entry.text) === edges(text));
}
