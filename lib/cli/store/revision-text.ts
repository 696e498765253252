import { maskCredentials } from '../../masking/tokens';
import { escapeControls, wrap } from '../../messages/lines';
import type { Revision } from '../../postgres/index';
import { paint, type Screen } from '../terminal/screen';

export function formatRevision(revision: Revision, screen: Screen): string {
  const { id, current, createdAt, author, note, rollbackOf, changes } = revision;
  const time = createdAt.toISOString().replace(/\.\d+Z$/, 'Z');
  const heading = `Revision ${id}${current ? ' (current)' : ''}, ${time}${author ? `, by ${author}` : ''}`;
  const body = [
    ...(rollbackOf === undefined ? [] : [`Rollback to revision ${rollbackOf}`]),
    ...(note ? wrap(`Note: ${escapeControls(note)}`, (screen.columns ?? Infinity) - 2) : []),
    ...changes.map(({ variable, before, after }) => `${variable}: ${showText(before)} -> ${showText(after)}`),
    ...(changes.length === 0 ? ['No value changed'] : []),
  ];
  return [paint(screen, 'bold', escapeControls(heading)), ...body.map((line) => `  ${escapeControls(line)}`), ''].join(
    '\n',
  );
}

/** With `null` for what is absent, so that every revision has the same keys. */
export function revisionJson({ author, note, rollbackOf, changes, ...rest }: Revision): object {
  return {
    ...rest,
    author: author ?? null,
    note: note ?? null,
    rollbackOf: rollbackOf ?? null,
    changes: changes.map(({ variable, before = null, after = null }) => ({ variable, before, after })),
  };
}

function showText(stored: string | undefined): string {
  if (stored === undefined) return '(not stored)';
  const text = maskCredentials(stored);
  return /^[^\s("]\S*$/.test(text) ? text : JSON.stringify(text);
}
