import { Config, Default, EnvVar, read } from '../core/index';
import { LEVELS_EXPECTED, parseLevels } from './levels';

type Destination = 'stdout' | 'stderr' | 'null' | `@${string}`;

const levels = read.custom(
  'log levels',
  (text) => {
    parseLevels(text);
    return text;
  },
  { expects: LEVELS_EXPECTED, format: String },
);

const destination = read.custom(
  'log destination',
  (text): Destination => {
    if (/^(?:stdout|stderr|null)$/i.test(text)) return text.toLowerCase() as Destination;
    if (/^@\S/.test(text)) return text as Destination;
    throw new Error('a file is written as @ and then its path');
  },
  { expects: 'stdout, stderr, null or @path', format: String },
);

/**
 * The `LOG_*` variables, as a section for `createLogger`.
 *
 * @example `@Nested(() => LogSettings) log!: LogSettings;`
 */
@Config({ prefix: 'LOG_' })
export class LogSettings {
  /** One level, plus `source:level` items: `debug,SQL:info`. The default is `info`. */
  @EnvVar({ type: levels, help: 'The lowest level to log, plus source:level items', example: 'debug,SQL:warn' })
  @Default('info')
  level!: string;

  /** The default is `tty`. */
  @EnvVar({ type: read.enum(['tty', 'json']), help: 'Lines for people, or one JSON object a line' })
  @Default('tty')
  format!: 'tty' | 'json';

  /** `@path` appends to a file. The default is `stdout`. */
  @EnvVar({ type: destination, help: 'Where lines go: stdout, stderr, null, or @path to append to a file' })
  @Default('stdout')
  destination!: Destination;

  /** The default, `auto`, needs a terminal, no `NO_COLOR`, and a `TERM` other than `dumb`. */
  @EnvVar({ type: read.enum(['auto', 'always', 'never']), help: 'Whether tty lines have colour' })
  @Default('auto')
  color!: 'auto' | 'always' | 'never';

  /** A `tty` line with more visible characters puts each attribute on its own line. The default is 120. */
  @EnvVar({ type: read.int({ min: 0 }), help: 'A longer tty line puts each attribute on its own line' })
  @Default(120)
  breakpoint!: number;

  /** How many lines may be gathered into one write. The default, 1, writes each line at once. */
  @EnvVar({ type: read.int({ min: 1 }), help: 'How many lines may be gathered into one write' })
  @Default(1)
  concurrency!: number;
}
