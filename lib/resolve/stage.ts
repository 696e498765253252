import type { Context } from './context';
import { entriesFor } from './field-entry';
import { lookUp } from './lookup';

/** `NODE_ENV` as the sources give it. If a field reads it, this is what the field makes of it, aliases included. */
export function stageOf(context: Context): string {
  const field = context.plan.byName.get('NODE_ENV');
  const found = field ? entriesFor(field, context)[0] : lookUp(context.layers, 'NODE_ENV');
  const text = found ? context.expand(found).text.trim() : '';
  try {
    const value = text && field?.reader.spec.read(text);
    return typeof value === 'string' ? value : text;
  } catch {
    return text;
  }
}
