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
  /** The compiler could not resolve its type, so the next three say nothing. */
  readonly unresolved: boolean;
  readonly allowsUndefined: boolean;
  /** Present if its type, or that of its items, has literals or is an enum. */
  readonly literals: Literals | undefined;
  /** It is declared with neither `?` nor an initialiser, and so promises a value that something else must give. */
  readonly needsValue: boolean;
  /** The properties of the section that it holds, or of each item of its list or map. */
  inner(kind: 'section' | 'list' | 'map'): Properties | undefined;
}

export interface Literals {
  readonly values: readonly (string | number)[];
  /** The type also takes other texts, as `string & {}` or a template does. */
  readonly otherTexts: boolean;
  /** The type also takes other numbers. An enum of bit flags does. */
  readonly otherNumbers: boolean;
  /** The type has members that are no such literals, apart from `undefined` and `null`. */
  readonly mixed: boolean;
  /** The enum's name, if the type is a whole enum. */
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
    const declared = checker.getTypeOfSymbol(symbol);
    // `readonly host = 'localhost'` has the type 'localhost', but its writer means any text.
    const type = !written && declared.flags & LITERAL ? checker.getBaseTypeOfLiteralType(declared) : declared;
    const present = type.getNonNullableType();
    const itemType = present.flags & TypeFlags.Object ? present.getNumberIndexType() : undefined;
    const writtenItem = written && itemType && ts.isArrayTypeNode(written) ? written.elementType : written;
    const isAny = Boolean((itemType ?? type).flags & TypeFlags.Any);
    const isGlobal = written !== undefined && namesGlobalClass(ts, written);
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
      literals: literalsOf(itemType ?? present, itemType !== undefined),
      needsValue:
        ts.isPropertyDeclaration(declaration) &&
        !ts.isPrivateIdentifier(declaration.name) &&
        !(ts.getCombinedModifierFlags(declaration) & ts.ModifierFlags.Ambient) &&
        !initializer &&
        !allowsUndefined,
      inner: (kind) =>
        propertiesOf(kind === 'section' ? present : kind === 'list' ? itemType : present.getStringIndexType()),
    };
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
    return {
      values,
      otherTexts: others.some(({ flags }) => !(flags & TypeFlags.NumberLike)),
      otherNumbers: others.some(({ flags }) => !(flags & TypeFlags.StringLike)) || (isEnum && areBitFlags(values)),
      mixed: literals.length < members.length,
      enumName: isEnum && values.length > 1 ? checker.typeToString(type) : undefined,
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

/** 0, 1 and 2 are also the first members of any enum, so it takes a 4 to tell. */
function areBitFlags(values: readonly (string | number)[]): boolean {
  return values.includes(4) && values.every((value) => typeof value === 'number' && (value & (value - 1)) === 0);
}
