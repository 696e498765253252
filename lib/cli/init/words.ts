import { variableName } from '../../text/variable-name';

export const SWITCH_VALUE = /^(?:true|false|yes|no|on|off|0|1)$/i;
const SWITCH_WORD = /^(?:(?:EN|DIS)ABLED?|USE|ALLOW|IS|HAS|SKIP|FORCE|REQUIRED?|DEBUG|VERBOSE|SECURE|SSL|TLS)$/;

/** The upper-case words of a name, however it joins them. */
export function wordsOf(name: string): string[] {
  return (name === name.toUpperCase() ? name : variableName(name)).match(/[\p{L}\d]+/gu) ?? [];
}

export function isSwitchName(name: string): boolean {
  return wordsOf(name).some((word) => SWITCH_WORD.test(word));
}
