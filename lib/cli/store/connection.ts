import { ConfigError, type Source } from '../../index';
import { evaluate, flatten, openSourcesAsync, planOf, sourcesOf, type Plan, type Section } from '../../internal';
import { PostgresSettings } from '../../postgres/index';
import { CommandError } from '../result';

/**
 * The settings that the application would connect with: its own `PostgresSettings` section, or else
 * the standard variables, from the class's sources. Issues of other fields do not matter here.
 *
 * @throws ConfigError
 */
export async function connectionSettings(
  plan: Plan,
  options: { readonly sources: readonly Source[]; readonly env: NodeJS.ProcessEnv },
): Promise<PostgresSettings> {
  const standard = planOf(PostgresSettings);
  // Opened for the user's class, or `port: 3000` in its config file would be taken for the server's port.
  const context = { plan, siblings: [standard], env: options.env, signal: undefined };
  const layers = await openSourcesAsync(sourcesOf(plan, options), context);
  const sections = postgresSections(plan);
  const own = sections.length === 1 ? sections[0] : undefined;

  const asyncRules: Promise<void>[] = [];
  const finish = evaluate(own ? plan : standard, layers, { unknown: 'ignore' }, asyncRules);
  await Promise.all(asyncRules);
  const { state: root, error } = finish();
  const prefix = own ? `${own.path}.` : '';
  const issues = error?.issues.filter(({ path }) => path === undefined || path.startsWith(prefix)) ?? [];
  if (issues.length > 0) throw new ConfigError(issues, 'The connection to PostgreSQL');
  const state = flatten(root).find((one) => one.kind === 'section' && one.section === (own ?? standard));
  if (state?.kind === 'section' && state.instance) return state.instance as unknown as PostgresSettings;
  throw new CommandError(`no variable of the section ${own?.path} is set, so there is no database to connect to.`);
}

function postgresSections(section: Section): Section[] {
  return section.members.flatMap((member) => {
    if (member.kind !== 'section') return [];
    const { type } = member.shape;
    return type === PostgresSettings || type.prototype instanceof PostgresSettings ? member : postgresSections(member);
  });
}
