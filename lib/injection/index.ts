import type { ConfigClass } from '../core/declare/options';
import type { Shape } from '../core/declare/shape';
import type { Toolkit } from '../core/toolkit';
import { joinPath } from '../names/names';
import { provider, type ConfigProvider } from './provider';

/** One way to ask a container for a section. */
interface SectionBinding {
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
  take(config: unknown, others?: readonly ConfigClass[]): { value: unknown; refusal?: Error };
}

/** One use of a section class. */
interface SectionPlace {
  readonly root: ConfigClass;
  readonly type: ConfigClass;
  readonly path: string;
  /** It is in a list or a map, so it stands for any number of instances. */
  readonly many: boolean;
}

const ITEM = { list: '.<n>', map: '.<key>' };

/** Says under which tokens a container finds the sections of a config. */
export class Injection {
  readonly #core: Toolkit;
  readonly #tokens = new WeakMap<ConfigClass, Map<string, symbol>>();

  constructor(core: Toolkit) {
    this.#core = core;
  }

  token(root: ConfigClass, path: string): symbol {
    let byPath = this.#tokens.get(root);
    if (!byPath) {
      const places = this.#placesIn(root).filter(({ many }) => !many);
      byPath = new Map(places.map((place) => [place.path, Symbol(`${root.name}.${place.path}`)]));
      this.#tokens.set(root, byPath);
    }
    const token = byPath.get(path);
    if (token) return token;
    throw new this.#core.ConfigDefinitionError(
      root.name,
      `has no single section at "${path}"`,
      `${byPath.size > 0 ? `name one of ${[...byPath.keys()].join(', ')}, or ` : ''}inject ${root.name} itself.`,
    );
  }

  /** The providers of a loaded config and of its sections. */
  providers(root: ConfigClass, config: object): ConfigProvider[] {
    // A repeated class is listed too, because tsyringe would build an empty instance of it.
    const bindings = this.bindings(root).filter(({ token, repeated }) => repeated || typeof token === 'function');
    const sections = bindings.map((binding) => {
      const { value, refusal } = binding.take(config);
      return provider(binding.token, value, refusal);
    });
    const own = this.#core.shapeOf(root).options.within?.type;
    return [provider(root, config), ...(own ? [provider(own, config)] : []), ...sections];
  }

  /** A binding for each section class below a root, each followed by those of its paths. */
  bindings(root: ConfigClass): SectionBinding[] {
    const places = this.#placesIn(root);
    return [...new Set(places.map(({ type }) => type))].flatMap((type) => {
      const ofType = (place: SectionPlace): boolean => place.type === type;
      const own = places.filter(ofType);
      const single = own.filter(({ many }) => !many);
      const only = own.length === 1 ? single[0] : undefined;
      const repeated = !only;
      const take: SectionBinding['take'] = (config, others = []) => {
        const rivals = others
          .flatMap((other) => (other === root ? [] : this.#placesIn(other).filter(ofType)))
          .filter((rival) => !only || !this.#isSameSection(rival, only));
        if (only && rivals.length === 0) return { value: sectionAt(config, only) };
        return this.#ambiguous(type, [...own, ...rivals]);
      };
      const byPath = single.map((place) => ({
        token: this.token(root, place.path),
        path: place.path,
        repeated,
        take: (config: unknown) => ({ value: sectionAt(config, place) }),
      }));
      return [{ token: type, path: (own[0] as SectionPlace).path, repeated, take }, ...byPath];
    });
  }

  /** The sections below a root, at every depth. It uses no plan, since tokens are needed before the load's naming is known. */
  #placesIn(root: ConfigClass): SectionPlace[] {
    const membersOf = (type: ConfigClass): Shape['members'] => {
      const { members, mistakes } = this.#core.shapeOf(type);
      // This throws the mistakes of all the root's classes at once.
      if (mistakes.length > 0) this.#core.planOf(root);
      return members;
    };
    const below = (outer: SectionPlace, parents: readonly ConfigClass[]): SectionPlace[] =>
      membersOf(outer.type).flatMap((member) => {
        // The load refuses a class that contains itself.
        if (member.kind === 'field' || parents.includes(member.type)) return [];
        const { type, key, options } = member;
        const path = joinPath(outer.path, key) + (options.each ? ITEM[options.each] : '');
        const place = { root, type, path, many: outer.many || options.each !== undefined };
        return [place, ...below(place, [...parents, type])];
      });
    return below({ root, type: root, path: '', many: false }, [root]);
  }

  /** `AppConfig` has at `db.pool` what `sectionOf(AppConfig, 'db')` has at `pool`. */
  #isSameSection(one: SectionPlace, other: SectionPlace): boolean {
    const inWholeConfig = ({ root, path }: Pick<SectionPlace, 'root' | 'path'>): [ConfigClass, string] => {
      const { within } = this.#core.shapeOf(root).options;
      return within ? inWholeConfig({ root: within.root, path: joinPath(within.path, path) }) : [root, path];
    };
    const [[root, path], [otherRoot, otherPath]] = [inWholeConfig(one), inWholeConfig(other)];
    return root === otherRoot && path === otherPath;
  }

  #ambiguous(type: ConfigClass, places: readonly SectionPlace[]): ReturnType<SectionBinding['take']> {
    const uses = places.map(({ root, path }) => `${root.name}.${path}`);
    const fixes = places.map(({ root, path, many }) => (many ? root.name : `configToken(${root.name}, '${path}')`));
    const refusal = (): Error =>
      new this.#core.ConfigDefinitionError(
        type.name,
        `cannot be injected by its class, because that does not say which one is meant: ${uses.join(', ')}`,
        `inject ${[...new Set(fixes)].join(' or ')}.`,
      );
    // A new error for each read, so that its stack shows the reader.
    const get = (): never => {
      throw refusal();
    };
    const value = Object.create(type.prototype as object) as object;
    for (const { key } of this.#core.shapeOf(type).members)
      Object.defineProperty(value, key, { get, enumerable: true });
    return { value, refusal: refusal() };
  }
}

/** `undefined` when the section, or one around it, is absent or switched off. */
function sectionAt(config: unknown, { path }: SectionPlace): unknown {
  return path.split('.').reduce((outer, key) => (outer as Record<string, unknown> | undefined)?.[key], config);
}
