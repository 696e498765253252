import {
  ConfigError,
  LoadSession,
  mapLayer,
  toIssue,
  type Field,
  type Issue,
  type Layer,
  type Outcome,
  type Plan,
} from '../../core/index';
import { messageOf } from '../../messages/values';
import type { Edit } from './edit';
import type { Head } from './revisions';
import { isSameValue } from './same-value';
import { placeValues, storedLayer } from './stored-layer';

/** By path. */
type Results = ReadonlyMap<string, ReturnType<Outcome<unknown>['results']>[number]>;

const MISSING_HINT =
  'Hint: If the fleet has it from another source, give it to the writer too, in its environment or its sources.';

/**
 * Loads the class as it would be after the edit, and throws the issues that are the edit's doing:
 * any with a value that it writes, and any that was not there before. Older ones do not count, since
 * a writer may lack the fleet's other variables, and two bad values must be mendable one at a time.
 *
 * @param below The layers of the other sources. The store goes on top, so that none hides a bad value.
 */
export async function checkEdit(
  plan: Plan,
  below: readonly Layer[],
  head: Head,
  edit: Edit,
  signal: AbortSignal,
): Promise<void> {
  const load = (layers: readonly Layer[]): Promise<Outcome<unknown>> =>
    new LoadSession().load(plan, { unknown: 'ignore', freeze: false, signal }, { layers, lenient: false });
  const stored = `revision ${head.id}`;
  const originOf = (variable: string): string => (edit.written.has(variable) ? edit.origin : stored);
  const edited = storedLayer(plan, edit.values, originOf, edit.restores ? undefined : edit.written);
  const refused = [...edit.refused].map((name) => [name, { text: '', origin: edit.origin, broken: true }] as const);
  const after = await load([...below, edited, mapLayer(new Map(refused), { names: () => [] })]);
  const results = new Map(after.results().map((result) => [result.member.path, result]));
  checkExpected(edit, results);
  checkLengths(edit, results);
  checkUnread(plan, edit, results);

  let issues = after.error?.issues ?? [];
  // A source that failed may hold anything, so nothing can be told apart as old.
  if (issues.length > 0 && !below.some(({ failed }) => failed)) {
    const before = await load([...below, storedLayer(plan, head.values, () => stored)]);
    const old = new Set(before.error?.issues.map(identity));
    issues = issues.filter((issue) => edit.written.has(issue.variable ?? '') || !old.has(identity(issue)));
  }
  const all = [...edit.findings.map((finding) => toIssue(finding, after.secrets)), ...issues.map(withHint)];
  if (all.length > 0) throw new ConfigError(all, `The change to ${plan.shape.type.name}`);
}

/** Refuses each typed value that the load did not give back. */
function checkExpected(edit: Edit, results: Results): void {
  for (const [field, given] of edit.expected) {
    const result = results.get(field.path);
    if (!result) {
      edit.refuse(
        field,
        `would not come back as ${field.path}: its key is spelled another way already, or its section would stay absent or switched off`,
      );
    } else if (!result.refused && !isSameValue(given, result.value, !field.reader.spec.oneWay)) {
      edit.refuse(field, `cannot be stored exactly: ${difference(field, given, result.value, result.derived)}`);
    }
  }
}

/** No load reads the text of a section that is switched off, and it must not wait there to break the switch. */
function checkUnread(plan: Plan, edit: Edit, loaded: Results): void {
  for (const [variable, { field }] of placeValues(plan, edit.values).places) {
    if (!edit.written.has(variable) || loaded.has(field.path) || edit.refused.has(variable)) continue;
    try {
      field.reader.parseWith(edit.values.get(variable)?.text ?? '', { stored: edit.restores });
    } catch (thrown) {
      edit.refuse(field, `cannot be read. ${messageOf(thrown)}`);
    }
  }
}

/** Sources are merged by variable, so a stored list cannot hide the further items of another source. */
function checkLengths(edit: Edit, loaded: Results): void {
  for (const [path, length] of edit.lengths) {
    const next = `${path}.${length}`;
    if (loaded.has(next))
      edit.reject(
        'invalid',
        { path },
        `would not come back as given, since another source sets ${next}. Remove it there`,
      );
  }
}

function difference(field: Field, given: unknown, loaded: unknown, transformed: boolean): string {
  if (transformed) return 'its @Transform would change it on each load';
  if (field.reader.spec.oneWay) return 'its reader cannot write it as text. Give map() a revert, or custom() a format';
  const [was, is] = [given, loaded].map((value) => (value === null ? 'null' : typeof value));
  return was === is ? 'its text would be read as another value' : `it is of type ${was}, and would come back as ${is}`;
}

/** Hints are left out, since they change with what else is set. */
function identity({ path, message }: Issue): string {
  return JSON.stringify([path, message.split('\n')[0]]);
}

function withHint(issue: Issue): Issue {
  return issue.kind === 'missing' ? Object.freeze({ ...issue, message: `${issue.message}\n${MISSING_HINT}` }) : issue;
}
