import { variableName } from './variable-name';

/** What stands for a map's key in a variable: `eu-west` gives `EU_WEST`. */
export function itemPart(key: string): string {
  return variableName(key).replace(/[^\w\xc0-\u1fff\u3040-\ufefe]/g, '_');
}
