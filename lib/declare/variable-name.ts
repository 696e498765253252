/** `mainHost` gives `MAIN_HOST`, `myHTTPClient` gives `MY_HTTP_CLIENT`, and `allowedIPs` gives `ALLOWED_IPS`. */
export function variableName(property: string): string {
  return property.replace(/(?<=[a-z\d])(?=[A-Z])|(?<=[A-Z])(?=[A-Z](?!s(?![a-z]))[a-z])/g, '_').toUpperCase();
}

/** What is left of a name without its letter case and separators, to compare spellings by. */
export function looseName(name: string): string {
  return name.replace(/[\0-/:-@[-`{-\xbf\u2000-\u206f\ufeff]/g, '').toUpperCase();
}
