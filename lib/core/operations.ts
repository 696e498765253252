// What the other entry points may ask of the core, beyond its public API.

// Describe a class.
export type { Collection, Field, Member, Plan, Section } from './declare/plan';
export { planOf } from './declare/plan-of';
export { surveyClass } from './declare/survey-class';
export { byGroup, fieldDetails, type FieldDetail } from './report/describe';
export { fieldNotes, fieldSummary, fieldType, groupTitle } from './report/help';

// Load it with no side effect, and apply the side effects.
export type { RunOptions } from './load-options';
export { runAsync, runOnLayers } from './pipeline';
export type { Outcome } from './report/outcome';
export { openSourcesAsync, sourcesOf } from './sources/open-sources';
export { Settler } from './watch/settler';

// Bound a wait.
export { abortable } from './sources/abortable';
export { checkTimeout, startDeadline } from './sources/deadline';

// Be a source.
export { failedLayer, layerSource, mapLayer } from './sources/layer';
export type { Entry, Items, Layer, LayerSource } from './sources/layer';
export { fileLayer, NOT_UTF8 } from './sources/text-file';
export { walkData, type ItemKeys } from './sources/walk-data';

// Read a .env file with no class.
export { readEnvFile, readEnvLine, type EnvFileContent, type EnvVariable } from './expand/read-env-file';

// Word an issue.
export { showReference } from './references/references';
export { warn } from './report/warn';
export { refuse } from './read/refusal';
export { formatIssue } from './issues/config-error';
export { asAdvice, toIssue, type Finding } from './issues/finding';

// Inject a config and its sections.
export * from './providers/injection';
