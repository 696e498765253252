import { ConfigDefinitionError } from '../issues/errors';
import { declareOptions, type ClassOptions } from './metadata';
import type { ConfigClass } from './options';
import type { Section } from './plan';
import { planOf } from './plan-of';

/** The values that a field may hold, and that no section is. */
type FieldValue = readonly unknown[] | Date | URL | RegExp | Uint8Array | ((...args: never[]) => unknown);

/** The keys of `T` that can hold one section. A map of sections has any key, and so is left out. */
type SectionKey<T> = {
  [Key in keyof T & string]: NonNullable<T[Key]> extends FieldValue
    ? never
    : NonNullable<T[Key]> extends object
      ? string extends keyof NonNullable<T[Key]>
        ? never
        : Key
      : never;
}[keyof T & string];

/** `Path` if it leads to a section of `T`. Otherwise, the paths that could stand at its first wrong step. */
type SectionPath<T, Path extends string> = Path extends `${infer Key}.${infer Rest}`
  ? Key extends SectionKey<T>
    ? `${Key}.${SectionPath<NonNullable<T[Key]>, Rest> & string}`
    : SectionKey<T>
  : Path extends SectionKey<T>
    ? Path
    : SectionKey<T>;

type SectionAt<T, Path extends string> = Path extends `${infer Key extends keyof T & string}.${infer Rest}`
  ? SectionAt<NonNullable<T[Key]>, Rest>
  : NonNullable<T[Path & keyof T]>;

const classes = new WeakMap<ConfigClass, Map<string, ConfigClass>>();

/**
 * A class for one section of a config, with the names, sources and options that the section has there. It is for a
 * script that needs only that section, such as a migration. The other sections' variables are not required.
 *
 * @param path The section's property, or a dotted path such as `storage.s3`.
 * @throws ConfigDefinitionError when the class has no single section at that path.
 * @example const db = loadConfig(sectionOf(AppConfig, 'db'));
 */
export function sectionOf<T extends object, Path extends string>(
  root: ConfigClass<T>,
  path: Path extends SectionPath<T, Path> ? Path : SectionPath<T, Path>,
): ConfigClass<SectionAt<T, Path> & object>;
export function sectionOf(root: ConfigClass, path: string): ConfigClass {
  const plan = planOf(root);
  let byPath = classes.get(root);
  if (!byPath) classes.set(root, (byPath = new Map<string, ConfigClass>()));
  const known = byPath.get(path);
  if (known) return known;

  const sections = sectionsIn(plan);
  const type = sections.find((section) => section.path === path)?.shape.type;
  if (!type) {
    const paths = sections.map((section) => section.path).join(', ');
    throw new ConfigDefinitionError(
      root.name,
      `has no single section at "${path}"`,
      paths ? `name one of ${paths}.` : `load ${root.name} itself.`,
    );
  }
  const made = subclassOf(type, `${root.name}.${path}`);
  // These count only on a root, so the root's replace the section's own, even where the root has none.
  const { sources, resolvers, ignore } = plan.shape.options;
  declareOptions(made, { sources, resolvers, ignore, within: { root, path, type } } as ClassOptions);
  byPath.set(path, made);
  return made;
}

/** The sections below one, outside lists and maps. */
function sectionsIn({ members }: Section): Section[] {
  return members.flatMap((member) => (member.kind === 'section' ? [member, ...sectionsIn(member)] : []));
}

function subclassOf(type: ConfigClass, name: string): ConfigClass {
  const subclass: ConfigClass = class extends type {
    constructor() {
      // A load gives an instance of the section's own class, so that it equals the one in the whole config.
      if (new.target === subclass) return new type();
      super();
    }
  };
  return Object.defineProperty(subclass, 'name', { value: name });
}
