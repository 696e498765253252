// What a load can hand on to code that reads the environment.

import { treeToJson } from '../../formats/tree';
import type { Field } from '../declare/plan';
import { asAdvice, type Finding } from '../issues/finding';
import type { Load } from '../load/context';
import { valueRead, type FieldResult } from '../load/result';
import { filesOf, type FileValue, type FileValues } from '../sources/exported';
import type { Entry } from '../sources/layer';
import { entriesFor, lookUp } from '../sources/lookup';

/** Node or the system reads these once, before any of the program's code runs. */
const READ_AT_START = [
  'NODE_OPTIONS',
  'NODE_EXTRA_CA_CERTS',
  'NODE_USE_SYSTEM_CA',
  'NODE_USE_ENV_PROXY',
  'NODE_PATH',
  'NODE_DEBUG',
  'NODE_NO_WARNINGS',
  'NODE_PENDING_DEPRECATION',
  'NODE_PRESERVE_SYMLINKS',
  'NODE_V8_COVERAGE',
  'NODE_ICU_DATA',
  'NODE_COMPILE_CACHE',
  'OPENSSL_CONF',
  'LD_LIBRARY_PATH',
  'LD_PRELOAD',
];

/** Advice for each value that `exportEnv` puts into `process.env` too late for this process. */
export function exportedTooLate({ values }: FileValues): Finding[] {
  return READ_AT_START.flatMap((name) => {
    const { origin, text } = values.get(name) ?? {};
    if (!text) return [];
    const say = (): string =>
      `${name} (${origin}) is exported, but it has no effect on this process, because it is read only at start. ` +
      'Set it in the environment, or start the program with npx envclass run FILE -- COMMAND';
    return asAdvice({ kind: 'source', variable: name, origin, say }, { ignore: name });
  });
}

/** The values of the .env files that no other source overrides, expanded, and warnings for those that cannot be had. */
export function fileValues({ results, context }: Load): FileValues & { readonly findings: Finding[] } {
  const { layers, plan, siblings } = context;
  const paths = process.getBuiltinModule('node:path');
  const fieldsFor = (name: string): Field[] => [plan, ...siblings].flatMap((one) => one.find(name) ?? []);
  const loaded = results.filter((result) => result.kind === 'field');
  const fields = [...plan.fields, ...loaded.map(({ member }) => member)];
  const unset = [
    ...loaded.flatMap(({ member, given }) => (member.unset && given.text) || []),
    ...fields.flatMap((field) => (field.unset && entriesFor(field, context)[0]?.entry.text) || []),
  ];
  // A name also loses to a higher source's alias or NAME_FILE.
  const overridden = new Set<Entry>();
  for (const field of fields) {
    const all = entriesFor(field, context);
    for (const { entry, level } of all) if (level !== all[0]?.level) overridden.add(entry);
  }
  const values = new Map<string, FileValue>();
  const findings: Finding[] = [];
  for (const [level, layer] of layers.entries()) {
    for (const name of layer.kind === 'env file' ? layer.names() : []) {
      const found = lookUp(layers, name);
      if (found?.level !== level || overridden.has(found.entry) || fieldsFor(name).some((field) => field.unset))
        continue;
      const { origin } = found.entry;
      const { text, secret, failure } = context.expand(found);
      const skipped = (why: Finding['say']): Finding => {
        const say: Finding['say'] = (show) => `${name} (${origin}) is not exported: ${why(show)}`;
        // No field says whether it is a secret, so it may be.
        return { kind: 'source', variable: name, origin, say, secret: true, warning: true };
      };
      if (failure) {
        const { at, problem } = failure;
        const who = at.entry === found.entry ? 'it' : `it uses ${at.name} (${at.entry.origin}), which`;
        findings.push(skipped((show) => `${who} ${problem?.say(show) ?? 'cannot be read'}`));
      } else if (secret && unset.some((hidden) => text.includes(hidden))) {
        const withheld = skipped(() => 'it holds a secret that has unset: true');
        findings.push(asAdvice(withheld, { ignore: name }));
      } else values.set(name, { text, origin, masked: secret, file: paths.resolve(layer.files?.[0] ?? '') });
    }
  }
  return { values, files: filesOf(layers), findings };
}

/** The text that each field read, under its own name. `undefined` withdraws a name that would conflict with that. */
export function winningTexts({ results }: Load): Map<string, string | undefined> {
  const texts = new Map<string, string | undefined>();
  for (const result of results) {
    if (result.kind !== 'field' || result.given.text === undefined) continue;
    const { variable, names, fromFile } = result.member;
    for (const name of fromFile ? names : []) if (!texts.has(`${name}_FILE`)) texts.set(`${name}_FILE`, undefined);
    for (const name of [variable, result.given.name]) texts.set(name, textOf(result));
  }
  return texts;
}

/**
 * The text to pass on. For a config file's list or map, or a typed value, `given.text` is only for display, so the
 * value is formatted again.
 */
function textOf(result: FieldResult): string | undefined {
  const { reader } = result.member;
  const { entry, text } = result.given;
  const tree = entry?.tree?.kind === 'list' || entry?.tree?.kind === 'map' ? entry.tree : undefined;
  if (!tree && !entry?.typed) return text;
  return tree && reader.spec.oneWay ? treeToJson(tree) : reader.format(valueRead(result));
}
