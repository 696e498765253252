/** What a stream can show. A pipe has no `columns`, so its lines stay whole. */
export interface Screen {
  readonly columns: number | undefined;
  readonly color: boolean;
}

export interface Screens {
  readonly stdout: Screen;
  readonly stderr: Screen;
}

const CODES = { bold: 1, dim: 2, red: 31, green: 32, yellow: 33 };

export type Style = keyof typeof CODES;

export function screenOf(stream: NodeJS.WriteStream, env: NodeJS.ProcessEnv): Screen {
  if (!stream.isTTY) return { columns: undefined, color: false };
  return { columns: stream.columns || undefined, color: !env['NO_COLOR'] && env['TERM'] !== 'dumb' };
}

export function paint(screen: Screen, style: Style | undefined, text: string): string {
  return screen.color && style ? `\x1b[${CODES[style]}m${text}\x1b[0m` : text;
}
