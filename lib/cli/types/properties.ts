// Asks the compiler about the properties of a config class, and answers in plain data.

import type * as TypeScript from 'typescript';
import type { FoundClass } from '../load/load-class';
import { namesGlobalClass } from '../load/needs-whole-program';
import type { Names, Program } from '../load/typescript-api';

/** By key. */
export type Properties = ReadonlyMap<string, Property>;

export interface Property {
  readonly file: string;
  readonly line: number;
  /** The compiler could not resolve its type, so the next four say nothing. */
  readonly unresolved: boolean;
  readonly allowsUndefined: boolean;
  /** Present if its type, or that of its items, has literals or is an enum. */
  readonly literals: Literals | undefined;
  /** Its type, or that of its items, is a template such as `sk_${string}`. */
  readonly isTemplate: boolean;
  /** It is declared with neither `?` nor an initialiser, and so promises a value that something else must give. */
  readonly needsValue: boolean;
  /** The properties of the section that it holds, or of each item of its list or map. */
  inner(kind: 'section' | 'list' | 'map'): Properties | undefined;
}

export interface Literals {
  readonly values: readonly (string | number)[];
  /** Each value as a program writes it: `'debug'`, or `Level.Debug`. */
  readonly written: readonly string[];
  /** The type also takes other texts, as `string & {}` or a template does. */
  readonly otherTexts: boolean;
  /** The type also takes other numbers. */
  readonly otherNumbers: boolean;
  /** It is an enum of bit flags, and so also takes their combinations. */
  readonly areFlags: boolean;
  /** The type has members that are no such literals, apart from `undefined` and `null`. */
  readonly mixed: boolean;
  /** The enum's name, if the type is a whole enum that exists at run time, as a `const enum` does not. */
  readonly enumName: string | undefined;
  /** They are the items of an array. */
  readonly inList: boolean;
}

/** It is `undefined` if the compiler finds no such class among the file's exports. */
export function propertiesOfClass(ts: Names, program: Program, found: FoundClass): Properties | undefined {
  const { TypeFlags, SymbolFlags } = ts;
  const checker = program.getTypeChecker();
  const LITERAL = TypeFlags.StringLiteral | TypeFlags.NumberLiteral;
  const NO_VALUE = TypeFlags.Undefined | TypeFlags.Void | TypeFlags.Null;

  function propertiesOf(type: TypeScript.Type | undefined): Properties | undefined {
    if (!type || type.flags & TypeFlags.Any) return undefined;
    const properties = new Map<string, Property>();
    for (const symbol of type.getProperties()) {
      const declaration = symbol.flags & SymbolFlags.Property ? program.declarationOf(symbol) : undefined;
      if (declaration) properties.set(symbol.name, propertyOf(symbol, declaration));
    }
    return properties;
  }

  function propertyOf(symbol: TypeScript.Symbol, declaration: TypeScript.Declaration): Property {
    const { name, type: written, initializer } = declaration as Partial<TypeScript.PropertyDeclaration>;
    const type = checker.getTypeOfSymbol(symbol);
    const present = type.getNonNullableType();
    const itemType = present.flags & TypeFlags.Object ? present.getNumberIndexType() : undefined;
    // `readonly size = isBig ? 20 : 5` has the type 20 | 5, but its writer means any number.
    const single = itemType ?? present;
    const meant =
      written || namesType(initializer) || isNamedUnion(single) ? single : checker.getBaseTypeOfLiteralType(single);
    const sections = new Map<string, Properties | undefined>();
    const writtenItem = written && itemType && ts.isArrayTypeNode(written) ? written.elementType : written;
    const isAny = Boolean((itemType ?? type).flags & TypeFlags.Any);
    const isGlobal = isAny && written !== undefined && namesGlobalClass(ts, written);
    const allowsUndefined =
      Boolean(symbol.flags & SymbolFlags.Optional) ||
      (!isGlobal &&
        program
          .membersOf(type)
          .some(({ flags }) => flags & (TypeFlags.Undefined | TypeFlags.Void | TypeFlags.Any | TypeFlags.Unknown)));
    const source = declaration.getSourceFile();
    return {
      file: source.fileName,
      line: source.getLineAndCharacterOfPosition((name ?? declaration).getStart()).line + 1,
      unresolved:
        isAny &&
        writtenItem !== undefined &&
        writtenItem.kind !== ts.SyntaxKind.AnyKeyword &&
        !namesGlobalClass(ts, writtenItem),
      allowsUndefined,
      literals: literalsOf(meant, itemType !== undefined),
      isTemplate: program.membersOf(meant).some(({ flags }) => flags & TypeFlags.TemplateLiteral),
      needsValue:
        ts.isPropertyDeclaration(declaration) &&
        !ts.isPrivateIdentifier(declaration.name) &&
        !(ts.getCombinedModifierFlags(declaration) & ts.ModifierFlags.Ambient) &&
        !initializer &&
        !allowsUndefined,
      inner(kind) {
        if (!sections.has(kind)) {
          const held = kind === 'section' ? present : kind === 'list' ? itemType : present.getStringIndexType();
          sections.set(kind, propertiesOf(held));
        }
        return sections.get(kind);
      },
    };
  }

  /** Whether the compiler knows a union by the name that someone gave it, as in `mode = defaultMode()`. */
  function isNamedUnion(type: TypeScript.Type): boolean {
    return program.membersOf(type).length > 1 && /^[\w$]+$/.test(checker.typeToString(type));
  }

  /** Whether an initialiser is like `'info' as Level`. */
  function namesType(initializer: TypeScript.Expression | undefined): boolean {
    return initializer !== undefined && ts.isAsExpression(initializer) && initializer.type.getText() !== 'const';
  }

  function literalsOf(type: TypeScript.Type, inList: boolean): Literals | undefined {
    const members = program.membersOf(type).filter(({ flags }) => !(flags & NO_VALUE));
    const literals = members.filter(({ flags }) => flags & LITERAL);
    if (literals.length === 0) return undefined;
    const values = literals.map(
      (literal) => (literal as TypeScript.StringLiteralType | TypeScript.NumberLiteralType).value,
    );
    const others = members.filter(({ flags }) => !(flags & (LITERAL | TypeFlags.BooleanLike | TypeFlags.BigIntLike)));
    const isEnum = Boolean(type.flags & TypeFlags.EnumLiteral);
    // The type of one member is written `Level.Debug`, unless the enum has no other.
    const isWholeEnum = isEnum && (values.length > 1 || !checker.typeToString(type).includes('.'));
    return {
      values,
      written: literals.map((literal, index) =>
        literal.flags & TypeFlags.EnumLiteral ? checker.typeToString(literal) : inQuotes(values[index] ?? ''),
      ),
      otherTexts: others.some(({ flags }) => !(flags & TypeFlags.NumberLike)),
      otherNumbers: others.some(({ flags }) => !(flags & TypeFlags.StringLike)),
      areFlags: isEnum && areBitFlags(values),
      mixed: literals.length < members.length,
      enumName:
        isWholeEnum && !((type.getSymbol()?.flags ?? 0) & SymbolFlags.ConstEnum)
          ? checker.typeToString(type)
          : undefined,
      inList,
    };
  }

  function exportedClass(): TypeScript.Type | undefined {
    const source = program.getSourceFile(found.path);
    const module = source && checker.getSymbolAtLocation(source);
    const symbol = module && checker.getExportsOfModule(module).find(({ name }) => name === found.exportName);
    const [signature] = symbol ? checker.getTypeOfSymbol(symbol).getConstructSignatures() : [];
    return signature && checker.getReturnTypeOfSignature(signature);
  }

  return found.sectionPath.reduce((outer, key) => outer?.get(key)?.inner('section'), propertiesOf(exportedClass()));
}

function inQuotes(value: string | number): string {
  return typeof value === 'string' ? `'${value.replace(/['\\]/g, '\\$&')}'` : String(value);
}

/** 0, 1 and 2 are also the first members of any enum, so it takes a 4 to tell. */
function areBitFlags(values: readonly (string | number)[]): boolean {
  return values.includes(4) && values.every((value) => typeof value === 'number' && (value & (value - 1)) === 0);
}
