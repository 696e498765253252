import type { ConfigClass } from '../declare/options';
import { shapeOf } from '../declare/shape';
import { ConfigDefinitionError } from '../issues/definition-error';
import { configToken } from './config-token';
import { sectionPlaces, type SectionPlace } from './section-places';

/** One way to ask a container for a section. */
export interface SectionBinding {
  /** The section's class, or the `configToken` of its path. */
  readonly token: ConfigClass | symbol;
  /** Where the root has the section. For a repeated class, its first place. */
  readonly path: string;
  /** The root has the section's class in several places, or in a list or a map. */
  readonly repeated: boolean;
  /**
   * What the token gives, in a container that also holds the `others` classes. Where a class does not say which
   * section is meant, it is a stand-in that throws `refusal` when a field is read.
   */
  take(config: unknown, others?: readonly ConfigClass[]): { value: unknown; refusal?: ConfigDefinitionError };
}

/** A binding for each section class below a root, each followed by those of its paths. */
export function sectionBindings(root: ConfigClass): SectionBinding[] {
  const places = sectionPlaces(root);
  return [...new Set(places.map(({ type }) => type))].flatMap((type) => {
    const ofType = (place: SectionPlace): boolean => place.type === type;
    const own = places.filter(ofType);
    const single = own.filter(({ many }) => !many);
    const only = own.length === 1 ? single[0] : undefined;
    const repeated = !only;
    const take: SectionBinding['take'] = (config, others = []) => {
      const rivals = others.flatMap((other) => (other === root ? [] : sectionPlaces(other).filter(ofType)));
      return only && rivals.length === 0 ? { value: sectionAt(config, only) } : refuse(type, [...own, ...rivals]);
    };
    const byPath = single.map((place) => ({
      token: configToken(root, place.path),
      path: place.path,
      repeated,
      take: (config: unknown) => ({ value: sectionAt(config, place) }),
    }));
    return [{ token: type, path: (own[0] as SectionPlace).path, repeated, take }, ...byPath];
  });
}

/** `undefined` when the section, or one around it, is absent or switched off. */
function sectionAt(config: unknown, { path }: SectionPlace): unknown {
  return path.split('.').reduce((outer, key) => (outer as Record<string, unknown> | undefined)?.[key], config);
}

function refuse(type: ConfigClass, places: readonly SectionPlace[]): ReturnType<SectionBinding['take']> {
  const uses = places.map(({ root, path }) => `${root.name}.${path}`);
  const fixes = places.map(({ root, path, many }) => (many ? root.name : `configToken(${root.name}, '${path}')`));
  const refusal = (): ConfigDefinitionError =>
    new ConfigDefinitionError(
      type.name,
      `cannot be injected by its class, because that does not say which one is meant: ${uses.join(', ')}`,
      `inject ${[...new Set(fixes)].join(' or ')}.`,
    );
  // A new error for each read, so that its stack shows the reader.
  const get = (): never => {
    throw refusal();
  };
  const value = Object.create(type.prototype as object) as object;
  for (const { key } of shapeOf(type).members) Object.defineProperty(value, key, { get, enumerable: true });
  return { value, refusal: refusal() };
}
