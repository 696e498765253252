import { userInfo } from 'node:os';
import { ConfigDefinitionError, ConfigError, planOf, type ConfigClass } from '../../core/index';
import { messageOf } from '../../messages/values';
import { createPool, type Revision } from '../../postgres/index';
import { Store } from '../../postgres/store/store';
import type { StoreCommand } from '../command';
import { loadOptions } from '../load-options';
import { CommandError, type Result } from '../result';
import { toJson } from '../terminal/json';
import type { Screens } from '../terminal/screen';
import type { StoreAction } from './action';
import { connectionSettings } from './connection';
import { formatRevision, revisionJson } from './revision-text';

export async function store(
  type: ConfigClass,
  command: StoreCommand,
  env: NodeJS.ProcessEnv,
  screens: Screens,
): Promise<Result> {
  let answer: Revision | Revision[];
  try {
    answer = await connected(type, command, env);
  } catch (thrown) {
    if (!(thrown instanceof ConfigError)) throw thrown;
    return { code: 1, stderr: `${thrown.message}\n` };
  }
  if (command.json)
    return { code: 0, stdout: toJson(Array.isArray(answer) ? answer.map(revisionJson) : revisionJson(answer)) };
  const texts = [answer].flat().map((revision) => formatRevision(revision, screens.stdout));
  return texts.length > 0 ? { code: 0, stdout: texts.join('\n') } : { code: 0, stderr: 'No revision was found.\n' };
}

async function connected(
  type: ConfigClass,
  command: StoreCommand,
  env: NodeJS.ProcessEnv,
): Promise<Revision | Revision[]> {
  const options = loadOptions(type, command, env);
  const pool = createPool(await connectionSettings(planOf(type), options));
  try {
    return await perform(await Store.open(pool, type, { ...options, scope: command.scope }), command.action);
  } catch (thrown) {
    if (thrown instanceof ConfigError || thrown instanceof ConfigDefinitionError) throw thrown;
    throw new CommandError(`the settings store failed: ${messageOf(thrown)}`);
  } finally {
    await pool.end();
  }
}

function perform(opened: Store<object>, action: StoreAction): Promise<Revision | Revision[]> {
  if (action.name === 'history') {
    const [since, until] = [action.since, action.until].map((time) => (time === undefined ? time : new Date(time)));
    return opened.history({ ...action.options, since, until });
  }
  const options = { ...action.options, author: action.options.author ?? systemUser() };
  if (action.name === 'set') return opened.setVariables(action.texts, options);
  if (action.name === 'unset') return opened.unsetVariables(action.variables, options);
  return opened.rollback(action.revision, options);
}

/** A container's user often has no name. */
function systemUser(): string | undefined {
  try {
    return userInfo().username;
  } catch {
    return undefined;
  }
}
