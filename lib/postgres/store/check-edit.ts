import { ConfigError, type Issue } from '../../index';
import { evaluate, flatten, mapLayer, toIssue, type Field, type Layer, type Outcome, type Plan } from '../../internal';
import type { Edit } from './edit';
import type { Head } from './revisions';
import { isSameValue } from './same-value';
import { storedLayer } from './stored-layer';

const MISSING_HINT =
  'Hint: If the fleet has it from another source, give it to the writer too, in its environment or its sources.';

/**
 * Loads the class as it would be after the edit, and throws the issues that are the edit's doing:
 * any with a value that it writes, and any that was not there before. Older ones do not count, since
 * a writer may lack the fleet's other variables, and two bad values must be mendable one at a time.
 *
 * @param below The layers of the other sources. The store goes on top, so that none hides a bad value.
 */
export async function checkEdit(plan: Plan, below: readonly Layer[], head: Head, edit: Edit): Promise<void> {
  const stored = `revision ${head.id}`;
  const edited = storedLayer(plan, edit.values, (variable) => (edit.written.has(variable) ? edit.origin : stored));
  const refused = [...edit.refused].map((name) => [name, { text: '', origin: edit.origin, broken: true }] as const);
  const after = await load(plan, [...below, edited, mapLayer(new Map(refused), { names: () => [] })]);
  checkExpected(edit, after);
  checkLengths(edit, after);

  let issues = after.error?.issues ?? [];
  // A source that failed may hold anything, so nothing can be told apart as old.
  if (issues.length > 0 && !below.some(({ failed }) => failed)) {
    const before = await load(plan, [...below, storedLayer(plan, head.values, () => stored)]);
    const old = new Set(before.error?.issues.map(identity));
    issues = issues.filter((issue) => edit.written.has(issue.variable ?? '') || !old.has(identity(issue)));
  }
  const all = [...edit.findings.map((finding) => toIssue(finding, after.secrets)), ...issues.map(withHint)];
  if (all.length > 0) throw new ConfigError(all, `The change to ${plan.shape.type.name}`);
}

async function load(plan: Plan, layers: readonly Layer[]): Promise<Outcome<unknown>> {
  const asyncRules: Promise<void>[] = [];
  const finish = evaluate(plan, layers, { unknown: 'ignore', freeze: false }, asyncRules);
  await Promise.all(asyncRules);
  return finish();
}

/** Refuses each typed value that the load did not give back. */
function checkExpected(edit: Edit, { state }: Outcome<unknown>): void {
  const waiting = new Map([...edit.expected.keys()].map((field) => [field.path, field]));
  for (const section of flatten(state)) {
    if (section.kind !== 'section') continue;
    for (const member of section.members) {
      const field = member.kind === 'field' && waiting.get(member.field.path);
      if (!field) continue;
      waiting.delete(field.path);
      if (member.status === 'failed' && member.findings.some(({ warning }) => !warning)) continue;
      // A field fails without a word when its @Transform needs a value that the writer lacks.
      const loaded = member.status === 'set' ? section.instance?.[field.key] : member.value;
      const given = edit.expected.get(field);
      if (!isSameValue(given, loaded, !field.reader.spec.oneWay))
        edit.refuse(field, `cannot be stored exactly: ${difference(field, given, loaded, member.derived)}`);
    }
  }
  for (const field of waiting.values()) {
    edit.refuse(
      field,
      `would not come back as ${field.path}: its key is spelled another way already, or its optional section would stay absent`,
    );
  }
}

/** Sources are merged by variable, so a stored list cannot hide the further items of another source. */
function checkLengths(edit: Edit, { state }: Outcome<unknown>): void {
  const loaded = new Set(flatten(state).flatMap((it) => (it.kind === 'section' ? [it.section.path] : [])));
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
