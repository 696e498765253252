import {
  ConfigDefinitionError,
  failedLayer,
  fileLayer,
  layerSource,
  NOT_UTF8,
  type FileOptions,
  type Layer,
  type Source,
} from '../core/index';
import { parseJson, type JsonSyntaxError } from '../formats/json';
import { MIB } from '../formats/limits';
import type { Tree } from '../formats/tree';
import { SyntaxProblem } from './syntax-problem';
import { parseToml } from './toml';
import { treeLayer, type FileContext } from './tree-layer';
import { parseYaml } from './yaml';

const json = { name: 'JSON', parse: parseJsonFile };
const yaml = { name: 'YAML', parse: parseYaml };
const FORMATS = new Map(
  Object.entries({
    '.json': json,
    '.jsonc': json,
    '.yaml': yaml,
    '.yml': yaml,
    '.toml': { name: 'TOML', parse: parseToml },
  }),
);

interface ConfigFileOptions extends FileOptions {
  /** Expands `${NAME}` in its text values, as in a .env file. `\$` is a literal `$`. */
  readonly expand?: boolean;
}

/**
 * A JSON (with comments), YAML or TOML file, told by its extension. Keys follow the property path,
 * in camel, snake or kebab case. Values go through the same readers as variables do.
 *
 * @example sources: [configFile('config.yaml', { optional: true })]
 */
export function configFile(path: string, options: ConfigFileOptions = {}): Source {
  const format = FORMATS.get(/(?<=[^/\\])\.\w+$/.exec(path)?.[0].toLowerCase() ?? '');
  if (!format) {
    throw new ConfigDefinitionError(
      `configFile('${path}')`,
      'cannot tell the format',
      `name the file ${[...FORMATS.keys()].join(', ')}.`,
    );
  }
  const { expand = false } = options;
  return layerSource(
    path,
    ({ files, plan, siblings }) => [
      fileLayer(files, path, options, MIB, ({ text, damaged }) =>
        parsedLayer(text, format, { path, plan, siblings, damaged, expand }),
      ),
    ],
    'config file',
  );
}

function parsedLayer(content: string, format: typeof json, file: FileContext): Layer {
  const { path } = file;
  const text = content.replace(/\r\n?/g, '\n');
  try {
    return treeLayer(format.parse(text), file);
  } catch (thrown) {
    if (!(thrown instanceof SyntaxProblem)) throw thrown;
    const { line = 0, message } = thrown;
    const origin = line ? `${path}:${line}` : path;
    const hints = unseenCauses(text.split('\n')[line - 1] ?? '', file.damaged).map((hint) => () => hint);
    return failedLayer({ origin, hints, say: () => `${origin} cannot be read as ${format.name}: ${message}` }, [path]);
  }
}

/** Why a line that looks right in an editor may be wrong. */
function unseenCauses(line: string, damaged: boolean): string[] {
  const causes = damaged ? [`The file ${NOT_UTF8}`] : [];
  if (/[\xa0\u200b\u2018\u2019\u201c\u201d]/.test(line)) {
    causes.push(
      'The line holds a no-break space, an invisible space or a curly quote, as text copied from a web page may',
    );
  }
  if (line.startsWith('```')) causes.push('The line is a Markdown fence that was copied with the text. Remove it');
  if (/(?<!\$)[[{]/.test(line) && /(?<!["'])\$\{/.test(line))
    causes.push('Inside brackets or braces, a ${…} needs quotes');
  return causes;
}

function parseJsonFile(text: string): Tree {
  try {
    return parseJson(text, true);
  } catch (thrown) {
    const error = thrown as JsonSyntaxError;
    throw new SyntaxProblem(text.trim() === '' ? 'the file is empty' : error.at(`column ${error.column}`), error.line);
  }
}
