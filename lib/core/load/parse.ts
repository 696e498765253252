// Turns the text of one field into its value, with the field's reader.

import { mapPlainData } from '../../formats/plain-data';
import type { Tree } from '../../formats/tree';
import type { Reader } from '../read/reader';
import { asRefusal } from '../read/refusal';
import type { Context } from './context';
import { damageFinding, refusedFinding } from './field-findings';
import { withoutValue, withValue, type FieldFacts, type FieldResult } from './result';

interface ParsedText {
  readonly value: unknown;
  /** Why the text may not be what its writer meant. */
  readonly warning: string | undefined;
}

/** Reads the text that `select` found. */
export function parse(selected: FieldFacts, { limits }: Context): FieldResult {
  const { reader } = selected.member;
  const { entry, text = '' } = selected.given;
  if (entry?.typed) return acceptValue(selected, entry.typed.value);
  try {
    if (!entry?.stored) limits.countText(reader, text);
    const { value, warning } = entry?.stored ? readStored(reader, text) : readText(reader, entry?.tree ?? text, false);
    if (warning === undefined) return withValue(selected, value);
    const findings = [...selected.findings, damageFinding(selected, warning, 'advice')];
    return withValue({ ...selected, findings }, value);
  } catch (thrown) {
    return withoutValue(selected, 'failed', [refusedFinding(selected, 'unreadable', asRefusal(thrown))]);
  }
}

/** Checks a value that was not read from text: a default, or an override in a test. */
export function acceptValue(facts: FieldFacts, value: unknown): FieldResult {
  const { spec } = facts.member.reader;
  try {
    if (value === undefined) return withValue(facts, spec.whenUnset?.());
    // A copy, because the load freezes it, and the original is the user's.
    return withValue(facts, value === null ? null : mapPlainData(spec.check(value)));
  } catch (thrown) {
    const refused = withValue(facts, value);
    return withoutValue(refused, 'failed', [refusedFinding(refused, 'invalid', asRefusal(thrown))]);
  }
}

function readText({ spec }: Reader<unknown>, input: string | Tree, stored: boolean): ParsedText {
  let warning: string | undefined;
  const value = spec.read(input, { stored, onParseWarning: (words) => (warning ??= words) });
  return { value, warning };
}

/**
 * Reads a value from the settings store by today's rules, and then by the first release's. In this order, a `oneOf`
 * gives what it would for any other source.
 */
function readStored(reader: Reader<unknown>, text: string): ParsedText {
  try {
    return readText(reader, text, false);
  } catch {
    return readText(reader, text, true);
  }
}
