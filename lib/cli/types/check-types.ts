import { basename } from 'node:path';
import { planOf, type Finding, type Outcome } from '../../core/index';
import { listOf } from '../../messages/lines';
import { messageOf } from '../../messages/values';
import { findTypeScript, USABLE_TYPESCRIPT } from '../load/compiler';
import type { FoundClass } from '../load/load-class';
import { findProject } from '../load/project';
import { formatOf } from '../load/source-file';
import type { TypeScriptApi } from '../load/typescript-api';
import { optionsFor, programOf } from '../load/with-typescript';
import { compare, type Comparison } from './compare';
import { propertiesOfClass } from './properties';

const MAX_NAMES = 5;
const ALL_TYPES = "the class's TypeScript types";

export interface TypeCheck {
  readonly findings: readonly Finding[];
  /** Each completes "Not checked: …". */
  readonly notChecked: readonly string[];
}

/**
 * Compares a loaded class with its TypeScript types, as far as the project's compiler can tell them.
 *
 * @param folder Files are shown relative to it.
 */
export function checkTypes(
  found: FoundClass,
  outcome: Outcome<object>,
  tsconfig: string | undefined,
  folder: string,
): TypeCheck {
  const nothing = (why: string): TypeCheck => ({ findings: [], notChecked: [`${ALL_TYPES}, because ${why}.`] });
  const file = basename(found.path);
  if (!/\.[cm]?ts$/.test(file)) return nothing(`${file} is JavaScript`);
  const failures: string[] = [];
  const api = findTypeScript(found.path, failures);
  if (!api) return nothing(failures[0] ?? `the project has no ${USABLE_TYPESCRIPT}`);
  let comparison: Comparison | undefined;
  try {
    comparison = compareWith(api, found, outcome, tsconfig, folder);
  } catch (thrown) {
    // The values have been checked, and a compiler that we do not know must not undo that.
    return nothing(`the compiler failed: ${messageOf(thrown)}`);
  }
  if (!comparison) return nothing(`the compiler finds no class ${found.exportName} among the exports of ${file}`);
  const { findings, unresolved, withoutNullChecks, templates } = comparison;
  const notChecked = [
    unresolved.length > 0 && `${listOf(unresolved, MAX_NAMES)}, for which the compiler cannot tell a type.`,
    withoutNullChecks.length > 0 &&
      `whether the types allow undefined for ${listOf(withoutNullChecks, MAX_NAMES)}, because strictNullChecks is off.`,
    templates.length > 0 &&
      `whether the values fit the template types of ${listOf(templates, MAX_NAMES)}. Give read.string() a pattern for that.`,
  ];
  return { findings, notChecked: notChecked.filter((words) => words !== false) };
}

function compareWith(
  api: TypeScriptApi,
  found: FoundClass,
  outcome: Outcome<object>,
  tsconfig: string | undefined,
  folder: string,
): Comparison | undefined {
  const project = findProject(found.path, tsconfig);
  const { options: own, fileNames } = api.readConfig(project);
  const strictNullChecks = own.strictNullChecks ?? own.strict ?? (api.defaults.strict || !project.tsconfig);
  // Without it, `string | undefined` could not be told from `string`.
  const options = { ...optionsFor(api, own, formatOf(found.path)), strictNullChecks: true };

  function attempt(projectFiles: readonly string[] | undefined): Comparison | undefined {
    const properties = propertiesOfClass(api.ts, programOf(api, found.path, options, projectFiles), found);
    return properties && compare(planOf(found.type), properties, outcome, { folder, strictNullChecks });
  }

  // The quick program lacks the global declarations. The whole one is read if it could say more, or clear a value.
  const quick = attempt(undefined);
  const isFinal = quick?.unresolved.length === 0 && quick.findings.every(({ advice }) => advice);
  return isFinal ? quick : attempt(fileNames);
}
