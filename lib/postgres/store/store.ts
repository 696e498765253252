import {
  checkTimeout,
  ConfigDefinitionError,
  ConfigError,
  LoadSession,
  planOf,
  toIssue,
  warn,
  type ConfigClass,
  type Finding,
  type Plan,
  type Source,
} from '../../core/index';
import { mapPlainData } from '../../formats/plain-data';
import { MASK } from '../../masking/mask';
import { maskUrlPasswords } from '../../masking/passwords';
import { DEFAULT_TIMEOUT } from '../../waits/timers';
import { isPool, type Database } from '../database';
import { checkCount, checkOptions, checkText } from './arguments';
import { checkEdit } from './check-edit';
import type { Edit } from './edit';
import { readHistory } from './history';
import { otherStoreAdvice } from './other-store';
import { removePaths, removeVariables } from './remove-values';
import { RevisionConflictError } from './revision-conflict-error';
import { append, prune, readHead, readValues, requireCurrent, type Head, type Values } from './revisions';
import { keepSpellingsInStep, restoreValues, setTexts, setValues } from './set-values';
import { storeSource } from './store-source';
import { placeNames } from './stored-layer';
import { ensureTables } from './tables';
import { TimedDatabase, type Session } from './timed-database';
import type {
  HistoryOptions,
  Revision,
  SettingsPatch,
  SettingsStore,
  SettingsStoreOptions,
  WriteOptions,
} from './types';

const MAX_SCOPE_LENGTH = 200;
/** How often a write is tried again when it failed though no other write won. Serialisable isolation can cause that. */
const MAX_STALLS = 10;

const MAYBE_CREATED = 'The tables may have been created. It is safe to open the store again.';
const MAYBE_SAVED = 'The change may have been saved: look at the history before you try again.';
const MAYBE_PRUNED = 'The old revisions may have been removed. It is safe to prune again.';

/** The public store, and the writes by variable that the command needs. */
export class Store<T extends object> implements SettingsStore<T> {
  readonly #db: TimedDatabase;
  readonly #plan: Plan;
  readonly #scope: string;
  readonly #options: Pick<SettingsStoreOptions, 'env' | 'sources'>;
  /** Writes through one store take turns, so they are saved in the order of the calls and never race each other. */
  #queue: Promise<unknown> = Promise.resolve();
  /** What a load is told while the scope has no revision. */
  #whileEmpty: Finding | undefined;

  private constructor(db: Database, plan: Plan, { scope, timeout, ...options }: SettingsStoreOptions) {
    this.#db = new TimedDatabase(db, timeout ?? DEFAULT_TIMEOUT);
    this.#plan = plan;
    this.#scope = scope ?? 'default';
    this.#options = { ...options, sources: options.sources ?? [] };
  }

  static async open<T extends object>(
    db: Database,
    type: ConfigClass<T>,
    options: SettingsStoreOptions = {},
  ): Promise<Store<T>> {
    isPool(db);
    checkOptions(options, {
      scope: checkScope,
      timeout: (_, value) => checkTimeout(value),
      env: undefined,
      sources: undefined,
    });
    const plan = planOf(type);
    if (plan.within) {
      throw new ConfigDefinitionError(
        'A settings store',
        `was given the section ${type.name}, but it holds the values of a whole config`,
        `open it with ${plan.within.root.shape.type.name}. A load of the section can still have it as a source.`,
      );
    }
    const store = new Store<T>(db, plan, options);
    const prepare = async (session: Session): Promise<void> => {
      const created = await ensureTables(session);
      const advice = (store.#whileEmpty = await otherStoreAdvice(session, store.#scope));
      // A program that writes first never loads the empty scope, and so would not hear of it.
      if (created && advice) warn(toIssue({ ...advice, advice: undefined }).message);
    };
    await store.#db.run(prepare, { ifInDoubt: MAYBE_CREATED });
    return store;
  }

  set(values: SettingsPatch<T>, options?: WriteOptions): Promise<Revision> {
    // The write waits for its turn, and the caller may reuse the object meanwhile.
    const patch = mapPlainData(values);
    return this.#write(options, (before) => setValues(this.#plan, before, patch));
  }

  setVariables(texts: Readonly<Record<string, string>>, options?: WriteOptions): Promise<Revision> {
    return this.#write(options, (before) => setTexts(this.#plan, before, texts));
  }

  async unset(paths: readonly string[], options?: WriteOptions): Promise<Revision> {
    if (!Array.isArray(paths) || !paths.every((path) => typeof path === 'string'))
      throw new TypeError("unset takes a list of paths, such as ['mail.retries'].");
    return this.#write(options, (before) => removePaths(this.#plan, before, paths));
  }

  unsetVariables(names: readonly string[], options?: WriteOptions): Promise<Revision> {
    return this.#write(options, (before) => removeVariables(this.#plan, before, names));
  }

  async rollback(id: number, options?: WriteOptions): Promise<Revision> {
    checkCount("A revision's id", id);
    const restore = async (before: Values, session: Session): Promise<Edit> => {
      const values = await readValues(session, this.#scope, id);
      if (values) return restoreValues(this.#plan, before, values, id);
      const message = `The scope ${JSON.stringify(this.#scope)} has no revision ${id}. It was pruned, or never made.`;
      throw new ConfigError([{ kind: 'source', message }], 'The rollback');
    };
    return this.#write(options, restore, id);
  }

  async history(options: HistoryOptions = {}): Promise<Revision[]> {
    const revisions = await this.#db.run((session) => readHistory(session, this.#scope, options));
    // `unset` takes paths, so one is easily given here, where no revisions would read as "never changed".
    const field = this.#plan.fields.find(({ path, variable }) => path === options.variable && path !== variable);
    if (field && revisions.length === 0)
      throw new TypeError(`variable takes a variable's name, not a field's path. Use ${field.variable}.`);
    return revisions.map((revision) => this.#masked(revision));
  }

  async prune(options: { readonly keep: number }): Promise<number> {
    checkOptions(options, { keep: undefined });
    checkCount('keep', options.keep);
    return this.#db.run((session) => prune(session, this.#scope, options.keep), { ifInDoubt: MAYBE_PRUNED });
  }

  source(): Source {
    return storeSource(this.#db, this.#scope, this.#whileEmpty);
  }

  /** The user's rules run outside any transaction. If another writer came first, they run again on its values. */
  async #write(
    options: WriteOptions = {},
    editOf: (before: Values, session: Session) => Edit | Promise<Edit>,
    rollbackOf?: number,
  ): Promise<Revision> {
    checkOptions(options, { author: checkText, note: checkText, ifRevision: checkCount });
    const { author, note, ifRevision } = options;
    const save = async (session: Session): Promise<Revision> => {
      const { signal } = session;
      const below = await new LoadSession().open(this.#plan, { ...this.#options, signal });
      let last: Head | undefined;
      for (let stalls = 0; stalls < MAX_STALLS;) {
        const head = await readHead(session, this.#scope);
        if (rollbackOf === undefined) requireCurrent(head);
        if (ifRevision !== undefined && ifRevision !== head.id) throw new RevisionConflictError(ifRevision, head.id);
        const edit = await editOf(head.values, session);
        keepSpellingsInStep(this.#plan, edit);
        await checkEdit(this.#plan, below, head, edit, signal);
        const revision = await append(session, this.#scope, head, { values: edit.values, author, note, rollbackOf });
        if (revision) return this.#masked(revision);
        stalls = head.id === last?.id ? stalls + 1 : 0;
        last = head;
      }
      throw new Error(
        'The database keeps refusing the new revision. Look for a trigger, an index or a row policy added to its tables.',
      );
    };
    // Its time starts with its turn, or a long line of writes to a sound database would fail.
    const written = this.#queue.then(() => this.#db.run(save, { ifInDoubt: MAYBE_SAVED, late: lateWrite }));
    this.#queue = written.catch(() => undefined);
    return written;
  }

  /** An older version of the class may have stored what this one holds secret. */
  #masked(revision: Revision): Revision {
    const { places } = placeNames(
      this.#plan,
      revision.changes.map(({ variable }) => variable),
    );
    const changes = revision.changes.map(({ variable, before, after }) => {
      const secret = (places.get(variable)?.field ?? this.#plan.find(variable))?.secret;
      const mask = (text: string | undefined): string | undefined => text && (secret ? MASK : maskUrlPasswords(text));
      return { variable, before: mask(before), after: mask(after) };
    });
    return { ...revision, changes };
  }
}

function lateWrite(timedOut: string, inDatabase: boolean): string {
  return `${inDatabase ? 'The database' : 'A source, a secret manager or a rule'} ${timedOut}. Nothing was saved.`;
}

function checkScope(name: string, scope: unknown): void {
  checkText(name, scope);
  const { length } = scope as string;
  if (length === 0 || length > MAX_SCOPE_LENGTH)
    throw new TypeError(`${name} must have 1 to ${MAX_SCOPE_LENGTH} characters.`);
}
