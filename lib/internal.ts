// What the other entry points use of the core beyond its public API. No user can import this file.
export { findField, findItem } from './declare/find-field';
export { lineage, ownDeclarations, type Declaration } from './declare/metadata';
export { joinPath, planOf, type Collection, type Field, type Plan, type Section } from './declare/plan';
export { looseName, variableName } from './declare/variable-name';
export { formatIssue } from './issues/config-error';
export { toIssue, type Finding } from './issues/finding';
export { isPromise } from './issues/promise';
export { Secrets } from './issues/secrets';
export { escapeControls, messageOf } from './issues/show';
export { MASK, maskUrlPasswords } from './issues/url-passwords';
export { evaluate, optionsOf, runAsync, sourcesOf, type Outcome, type RunOptions } from './pipeline';
export { planOfInstance } from './providers/plan-of-instance';
export { ambiguityError, onlyPlace, sectionAt, sectionPlaces, type SectionPlace } from './providers/section-places';
export { formatDecimal } from './read/number';
export { parseJson, type JsonSyntaxError } from './read/parse-json';
export { isPlainObject, mapPlainData } from './read/plain-data';
export { describeValue, Reader } from './read/reader';
export { MAX_DEPTH, treeToJson, type Scalar, type Tree, type TreeMap } from './read/tree';
export { fieldDetails, type FieldDetail } from './report/describe';
export { explanations } from './report/explain';
export { fieldNotes, fieldSummary, wrap } from './report/help';
export { Expander } from './resolve/expander';
export { lookUp } from './resolve/lookup';
export { NearNames } from './resolve/near-names';
export { flatten } from './resolve/state';
export { envLayer } from './sources/env-file';
export { parseEnv } from './sources/env-parser';
export {
  failedLayer,
  layerSource,
  mapLayer,
  MAX_ITEMS,
  TOO_MANY_ITEMS,
  type Entry,
  type Items,
  type Layer,
  type LayerSource,
} from './sources/layer';
export { openSourcesAsync } from './sources/open-sources';
export { MIB, NOT_UTF8, readTextFile, unreadLayer, type FileOptions } from './sources/text-file';
export { addItem, memberKey, typedValues } from './sources/typed-values';
export { Settler } from './watch/settler';
