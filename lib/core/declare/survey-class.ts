import { Reader } from '../read/reader';
import { isConfigClass, lineage, ownDeclarations, type Declaration } from './metadata';
import type { ConfigClass } from './options';

/** What a class's decorators tell before it is compiled, so even when it has a mistake. */
export interface Survey {
  /** The classes that it holds at any depth, and their parents. */
  readonly sections: ReadonlySet<ConfigClass>;
  /** It, or one of them, has a reader that another copy of this package made. */
  readonly foreign: boolean;
  /** `sectionOf` made it or a parent of it, from a section of this class. */
  readonly sectionClass: ConfigClass | undefined;
}

/** `undefined` for anything but a config class. */
export function surveyClass(value: unknown): Survey | undefined {
  if (!isConfigClass(value)) return undefined;
  const sections = [...sectionsOf(value)];
  return {
    sections: new Set(sections.flatMap(lineage)),
    foreign: [value, ...sections].some(hasForeignReader),
    sectionClass: lineage(value).flatMap((owner) => ownDeclarations(owner).options?.within?.type ?? [])[0],
  };
}

function declarationsOf(type: ConfigClass): Declaration[] {
  return lineage(type).flatMap((owner) => [...ownDeclarations(owner).properties.values()]);
}

/** The classes that a class holds, at any depth. A wrong `@Nested` is left for the load to report. */
function sectionsOf(type: ConfigClass, found = new Set<ConfigClass>()): Set<ConfigClass> {
  for (const { nested } of declarationsOf(type)) {
    let section: ConfigClass | undefined;
    try {
      section = nested?.type();
    } catch {
      continue;
    }
    if (section && isConfigClass(section) && !found.has(section)) sectionsOf(section, found.add(section));
  }
  return found;
}

function hasForeignReader(type: ConfigClass): boolean {
  return declarationsOf(type).some(({ envVar }) => {
    const reader = Object(envVar?.type) as object;
    return 'spec' in reader && 'expects' in reader && !(reader instanceof Reader);
  });
}
