import type { ConfigClass } from '../declare/options';
import { ConfigDefinitionError } from '../issues/definition-error';
import { sectionPlaces } from './section-places';

const tokens = new WeakMap<ConfigClass, Map<string, symbol>>();

/**
 * The injection token of the section at a dotted path, for a section class that is used more than once.
 *
 * @throws ConfigDefinitionError when the class has no section at that path.
 * @example constructor(@Inject(configToken(AppConfig, 'replica')) private db: DatabaseConfig) {}
 */
export function configToken(type: ConfigClass, path: string): symbol {
  let byPath = tokens.get(type);
  if (!byPath) {
    const places = sectionPlaces(type).filter(({ many }) => !many);
    byPath = new Map(places.map((place) => [place.path, Symbol(`${type.name}.${place.path}`)]));
    tokens.set(type, byPath);
  }
  const token = byPath.get(path);
  if (token) return token;
  throw new ConfigDefinitionError(
    type.name,
    `has no single section at "${path}"`,
    `${byPath.size > 0 ? `name one of ${[...byPath.keys()].join(', ')}, or ` : ''}inject ${type.name} itself.`,
  );
}
