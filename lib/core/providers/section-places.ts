import type { ConfigClass } from '../declare/options';
import type { Section } from '../declare/plan';
import { ConfigDefinitionError } from '../issues/definition-error';

/** One use of a section class. */
export interface SectionPlace {
  readonly root: ConfigClass;
  readonly section: Section;
  /** It is in a list or a map, so it stands for any number of instances. */
  readonly many: boolean;
}

/** The places of each section class below a root, at every depth. */
export function sectionPlaces(plan: Section): Map<ConfigClass, SectionPlace[]> {
  const places = new Map<ConfigClass, SectionPlace[]>();
  function visit({ members }: Section, inItem: boolean): void {
    for (const member of members) {
      if (member.kind === 'field') continue;
      const section = member.kind === 'section' ? member : member.template;
      const many = inItem || section !== member;
      const { type } = section.shape;
      places.set(type, [...(places.get(type) ?? []), { root: plan.shape.type, section, many }]);
      visit(section, many);
    }
  }
  visit(plan, false);
  return places;
}

/** The place that a class alone can name, if there is one. */
export function onlyPlace([first, second]: readonly SectionPlace[]): SectionPlace | undefined {
  return second || first?.many ? undefined : first;
}

/** `undefined` when the section, or one around it, is optional and not there. */
export function sectionAt(config: unknown, { section }: SectionPlace): unknown {
  return section.path.split('.').reduce((outer, key) => (outer as Record<string, unknown> | undefined)?.[key], config);
}

export function ambiguityError(type: ConfigClass, places: readonly SectionPlace[]): ConfigDefinitionError {
  const uses = places.map(({ root, section }) => `${root.name}.${section.path}`);
  const fixes = places.map(({ root, section, many }) =>
    many ? root.name : `configToken(${root.name}, '${section.path}')`,
  );
  return new ConfigDefinitionError(
    type.name,
    `cannot be injected by its class, because that does not say which one is meant: ${uses.join(', ')}`,
    `inject ${[...new Set(fixes)].join(' or ')}.`,
  );
}
