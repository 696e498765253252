// What the other entry points may ask of the core, beyond its public API.

// Look at a class.
export type { Collection, Field, Member, Plan, Section } from './declare/plan';
export { planOf } from './declare/plan-of';
export { surveyClass } from './declare/survey-class';
export { hasBasicSymptom } from './diagnose/damage';

// Load it.
export { checkTimeout, LOAD_OPTIONS } from './load-options';
export type { MemberResult, Outcome } from './report/outcome';
export { RulesTimeoutError, LoadSession } from './session';
export { sourcesOf } from './sources/open-sources';

// Be a source.
export { failedLayer, layerSource, mapLayer, type Entry, type Items, type Layer } from './sources/layer';
export { LoadFiles } from './sources/load-files';
export { decodeText, fileFailure, fileLayer, NOT_UTF8 } from './sources/text-file';
export { walkData } from './sources/walk-data';

// Read a .env file with no class.
export { readEnvFile, readEnvLine, type EnvFileContent } from './expand/read-env-file';

// Word an issue.
export { formatIssue } from './issues/errors';
export { asAdvice, toIssue, type Finding } from './issues/finding';
export { refuse } from './read/refusal';
export { warn } from './runtime';

// Inject a config and its sections.
export { injectionPart } from './first-use';
export { loadOf } from './load/loaded';

// Mask its secrets in other text.
export { secretsOf } from './load/loaded';
