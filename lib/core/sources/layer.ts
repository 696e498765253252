import type { Tree } from '../../formats/tree';
import type { Plan } from '../declare/plan';
import type { BuiltInSource, CustomSource, SourceContext } from '../declare/source';
import type { Finding, Wording } from '../issues/finding';
import type { LoadFiles } from './load-files';

/** One variable in one source. */
export interface Entry {
  readonly text: string;
  readonly origin: string;
  /** Data from a config file. `text` then only shows it. */
  readonly tree?: Tree;
  /** A value that is checked and not read. `text` then only shows it. */
  readonly typed?: { readonly value: unknown };
  /** Present when `${}` in the text is to be expanded. It holds the position of each escaped `$`. */
  readonly literalDollars?: ReadonlySet<number> | undefined;
  /** The text still has each `\$`, as a config file's does, so `literalDollars` is empty. */
  readonly keepsEscapes?: boolean;
  /** Why the value cannot be used. It counts only when something reads the value. */
  readonly problem?: Problem;
  /** The source has reported this value already, so a field that reads it fails without a word. */
  readonly broken?: boolean;
  /**
   * It is set on another machine, and its text cannot be known here. A field that reads it is skipped. This says why, and
   * follows "because".
   */
  readonly notKnown?: string | undefined;
  /** The earlier line of the same file that this one replaces. */
  readonly previous?: Entry | undefined;
  /** Treated as a secret when no field says whether it is one. */
  readonly secret?: boolean;
  /** Its source says that it is a secret, whatever field reads it. */
  readonly masked?: boolean;
  /** A file has it in quotes, so the spaces at its ends are meant. */
  readonly quoted?: boolean | undefined;
  /** A .env file has it in quotes that expand nothing, so what looks like a reference is meant. */
  readonly literal?: boolean | undefined;
  /** It is reported when a field takes the value. */
  readonly parseWarning?: ParseWarning | undefined;
  /** The settings store has accepted it, so it loads whatever a later version has come to refuse. */
  readonly stored?: boolean;
}

/** The entry of a file or of a secret reference, or why it cannot be had. The reason follows "A (.env:3) …". */
export type EntryResult =
  { readonly ok: true; readonly entry: Entry } | { readonly ok: false; readonly reason: Wording };

/** Why a value may not be what its writer meant. */
export interface ParseWarning {
  /** Follows the variable and its origin: "A (.env:3) …". */
  readonly say: Wording;
  /** It is then advice, and otherwise a warning. */
  readonly mayBeIntended: boolean;
}

export interface Problem {
  readonly kind: 'unreadable' | 'source';
  /** Follows the variable and its origin: "A (.env:3) …". */
  readonly say: Wording;
}

/** For each collection's prefix, its items: the part in their variables, and the key in their paths. */
export type Items = Map<string, Map<string, string>>;

/** What one source, or one file of it, gave for one load. */
export interface Layer {
  /** In the report's list of what was read. The default is the source's name. */
  readonly name?: string;
  /** What that list says after its name, once the load has read from it. */
  caveat?(): string | undefined;
  /** It stands in for all sources, as in a test, so a report has no such list. */
  readonly replacesSources?: boolean;
  readonly kind?: 'environment' | 'env file' | 'config file' | undefined;
  /** An optional file or directory that does not exist. */
  readonly absent?: boolean;
  /** The whole of a .env file. A missing variable is looked for in its comments too. */
  readonly text?: string;
  /**
   * For a layer that also hides values which it does not set. Given the lower layers, it returns the new stack, itself
   * included.
   */
  layOver?(below: readonly Layer[]): Layer[];
  /** What is wrong with its choice of files, now that the load's stage is known. */
  checkStage?(stage: string, layers: readonly Layer[]): Finding[];
  get(name: string): Entry | undefined;
  /** Stands in for `get` where only a name's presence and origin matter, so that no file is opened. */
  peek?(name: string): Entry;
  /** The names that are searched for items of collections and for typos. */
  names(): Iterable<string>;
  /** From a source that knows its structure, and so need not list its `names`. */
  readonly items?: Items;
  /** The settings store has accepted all of those items. */
  readonly itemsStored?: boolean;
  /** Undeclared names are expected here, and are not reported. */
  readonly allowsUnknownNames?: boolean;
  /** A layer that reads only on demand may add to these and to `files` as it is read. The report takes them last. */
  readonly findings?: readonly Finding[];
  /** The files and directories that it depends on, whether or not they exist. */
  readonly files?: readonly string[];
  /** Nothing could be read, so any variable that seems missing may be in it. */
  readonly failed?: boolean;
}

export interface LayerContext extends SourceContext {
  readonly plan: Plan;
  /** Other classes that read the same sources, so that their names are not `unknown`. */
  readonly siblings: readonly Plan[];
  readonly files: LoadFiles;
}

/** The inside of a built-in source. */
export interface LayerSource extends BuiltInSource, Pick<CustomSource, 'watch'> {
  /** It is `undefined` for a source whose values only the running program can get. */
  readonly reads?: 'env file' | 'config file' | 'arguments' | undefined;
  /** The layers, lowest first. */
  open(context: LayerContext): Layer[] | Promise<Layer[]>;
}

export function layerSource(name: string, open: LayerSource['open'], reads?: LayerSource['reads']): LayerSource {
  return { name, builtIn: true, open, ...(reads && { reads }) };
}

export function mapLayer(entries: ReadonlyMap<string, Entry>, rest: Partial<Layer> = {}): Layer {
  return { get: (name) => entries.get(name), names: () => entries.keys(), ...rest };
}

export function failedLayer(finding: Omit<Finding, 'kind'>, files: readonly string[] = []): Layer {
  return mapLayer(new Map(), { failed: true, findings: [{ kind: 'source', ...finding }], files });
}

/** A layer over `process.env` or what a user's source returned. */
export function recordLayer(values: Readonly<Record<string, unknown>>, origin: string): Layer {
  return {
    get: (name) => (Object.hasOwn(values, name) ? toEntry(values[name], origin) : undefined),
    names: () => Object.keys(values),
  };
}

function toEntry(value: unknown, origin: string): Entry | undefined {
  if (typeof value === 'string') return { text: value, origin };
  if (value === undefined || value === null) return undefined;
  // Parsed JSON often has these. A larger integer has lost digits already.
  if (typeof value === 'boolean' || typeof value === 'bigint' || Number.isSafeInteger(value)) {
    return { text: (value as number).toString(), origin };
  }
  const own = value as { text?: unknown; origin?: unknown; secret?: unknown };
  if (typeof own.text === 'string') {
    const entry = { text: own.text, origin: typeof own.origin === 'string' ? own.origin : origin };
    return own.secret ? { ...entry, masked: true } : entry;
  }
  const say = (): string => `is of type ${typeof value}, but a source must give text`;
  return { text: '', origin, problem: { kind: 'source', say } };
}
