import {
  ConfigError,
  RulesTimeoutError,
  LoadSession,
  planOf,
  type Plan,
  type Section,
  type Source,
} from '../../core/index';
import { PostgresSettings } from '../../postgres/index';
import { DEFAULT_TIMEOUT } from '../../waits/timers';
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
  const session = new LoadSession();
  // Opened for the user's class, or `port: 3000` in its config file would be taken for the server's port.
  const layers = await session.open(plan, { ...options, timeout: DEFAULT_TIMEOUT }, [standard]);
  const sections = postgresSections(plan);
  const own = sections.length === 1 ? sections[0] : undefined;

  const { resolvers } = plan.shape.options;
  // A default in place of a bad host or URL would be another database.
  const request = { layers, lenient: false, rulesTimeout: DEFAULT_TIMEOUT };
  const outcome = await session
    .load(own ? plan : standard, { unknown: 'ignore', ...(resolvers && { resolvers }) }, request)
    .catch((thrown: unknown) => {
      throw thrown instanceof RulesTimeoutError
        ? new CommandError(`an async rule timed out after ${DEFAULT_TIMEOUT / 1000} s.`)
        : thrown;
    });
  const prefix = own ? `${own.path}.` : '';
  const issues = outcome.error?.issues.filter(({ path }) => path === undefined || path.startsWith(prefix)) ?? [];
  if (issues.length > 0) throw new ConfigError(issues, 'The connection to PostgreSQL');
  const settings = outcome.results().find(({ member }) => member.path === (own?.path ?? ''))?.instance;
  if (settings) return settings as PostgresSettings;
  throw new CommandError(`no variable of the section ${own?.path} is set, so there is no database to connect to.`);
}

function postgresSections(section: Section): Section[] {
  return section.members.flatMap((member) => {
    if (member.kind !== 'section') return [];
    const { type } = member.shape;
    return type === PostgresSettings || type.prototype instanceof PostgresSettings ? member : postgresSections(member);
  });
}
