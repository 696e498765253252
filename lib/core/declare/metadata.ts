import 'reflect-metadata';
import { ConfigDefinitionError } from '../issues/errors';
import type { EnumValues } from '../read/choice';
import type {
  ConfigClass,
  ConfigOptions,
  DefaultOptions,
  EnvVarOptions,
  NestedOptions,
  SecretOptions,
} from './options';

const KEY = 'envclass:declarations';

// Compilers pass no `context.metadata` to a standard decorator unless this symbol exists, and Node 20 lacks it.
const METADATA = ((Symbol as { metadata?: symbol }).metadata ??= Symbol.for('Symbol.metadata'));

export interface DefaultDeclaration extends DefaultOptions {
  /** The value, or a function that computes it. */
  readonly value: unknown;
}

/** What the decorators of one class say about one property. */
export interface Declaration {
  envVar?: EnvVarOptions & { readonly name?: string };
  defaults?: DefaultDeclaration[];
  enum?: { readonly values: EnumValues };
  secret?: SecretOptions;
  nested?: NestedOptions & { readonly type: () => ConfigClass };
}

export interface Declarations {
  readonly properties: Map<string, Declaration>;
  options?: ClassOptions;
  /** Misuse that the decorators saw. It is reported later, when the class's name is known. */
  mistakes?: { readonly key: string; readonly problem: string; readonly fix: string }[];
}

/** What `@Config` or `sectionOf` says about a class. */
export interface ClassOptions extends ConfigOptions {
  /** Set by `sectionOf`: the class stands for the section at `path` in `root`, whose own class is `type`. */
  readonly within?: { readonly root: ConfigClass; readonly path: string; readonly type: ConfigClass };
}

const sections: { readonly key: string; readonly nested: NonNullable<Declaration['nested']> }[] = [];

/** Every `@Nested` that has run. A class cannot otherwise tell that it is another's section. */
export function declaredSections(): Readonly<typeof sections> {
  return sections;
}

/** Records one part of a declaration, from a decorator's arguments under either protocol. */
export function declare(target: unknown, context: unknown, decorator: string, part: Declaration): void {
  if (context === undefined) refuseDraftProtocol(target);
  const standard = typeof context === 'object' ? (context as ClassMemberDecoratorContext) : undefined;
  const key: unknown = standard ? standard.name : context;
  const isStatic = standard ? standard.static : typeof target === 'function';
  const declarations = declarationsIn(
    standard ? standard.metadata : isStatic ? (target as ConfigClass).prototype : target,
  );
  const mistake = (problem: string, fix: string): void => {
    (declarations.mistakes ??= []).push({ key: String(key), problem, fix });
  };
  if (
    typeof key !== 'string' ||
    key === '__proto__' ||
    isStatic ||
    (standard && (standard.kind !== 'field' || standard.private))
  ) {
    mistake(`cannot take @${decorator}`, 'use a plain instance property: not static, not #private, not an accessor.');
    return;
  }
  if (part.nested) sections.push({ key, nested: part.nested });
  const declaration = declarations.properties.get(key);
  if (!declaration) declarations.properties.set(key, { ...part });
  // Decorators run from the last to the first.
  else if (part.defaults) declaration.defaults = [...part.defaults, ...(declaration.defaults ?? [])];
  else if (Object.keys(part).some((name) => name in declaration)) mistake(`has @${decorator} twice`, 'keep one.');
  else Object.assign(declaration, part);
}

export function declareOptions(target: { readonly prototype: unknown }, options: ClassOptions): void {
  refuseDraftProtocol(target);
  declarationsIn(target.prototype).options = options;
}

/**
 * With no `experimentalDecorators`, Next.js compiles to the proposal of 2018. A decorator then gets
 * one descriptor and no class, so what it declared would be lost.
 */
function refuseDraftProtocol(target: unknown): void {
  if (Object.prototype.toString.call(target) !== '[object Descriptor]') return;
  throw new ConfigDefinitionError(
    'A decorator',
    'was compiled to an abandoned draft of the standard, as Next.js does by default',
    'set "experimentalDecorators": true under "compilerOptions" in tsconfig.json.',
  );
}

/** What the class itself declares, without its parents. */
export function ownDeclarations(type: ConfigClass): Declarations {
  const holder: unknown = Object.getOwnPropertyDescriptor(type, METADATA)?.value;
  const legacy = stored(type.prototype);
  const standard = holder ? stored(holder) : undefined;
  return { properties: new Map(), ...legacy, ...standard };
}

/** Whether a value is a class that has our decorators on a property, or inherits them. */
export function isConfigClass(value: unknown): value is ConfigClass {
  if (typeof value !== 'function' || !value.prototype) return false;
  return lineage(value as ConfigClass)
    .map(ownDeclarations)
    .some(({ properties, mistakes }) => properties.size > 0 || mistakes);
}

/** The type that `emitDecoratorMetadata` recorded, if any. */
export function emittedType(type: ConfigClass, key: string): unknown {
  return Reflect.getMetadata('design:type', type.prototype as object, key);
}

/** The class and its parents, the most distant first. */
export function lineage(type: ConfigClass): ConfigClass[] {
  const parent = Object.getPrototypeOf(type) as ConfigClass;
  return parent.prototype ? [...lineage(parent), type] : [type];
}

function stored(holder: unknown): Declarations | undefined {
  return Reflect.getOwnMetadata(KEY, holder as object) as Declarations | undefined;
}

function declarationsIn(holder: unknown): Declarations {
  if (!holder) {
    throw new ConfigDefinitionError(
      'A decorator',
      'was given no metadata object by the compiler',
      'use TypeScript 5.4 or newer, or turn on experimentalDecorators.',
    );
  }
  let declarations = stored(holder);
  if (!declarations) Reflect.defineMetadata(KEY, (declarations = { properties: new Map() }), holder);
  return declarations;
}
