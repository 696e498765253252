import { existsSync, readFileSync, realpathSync, statSync } from 'node:fs';
import { basename } from 'node:path';
import { planOf, type ConfigClass } from '../../core/index';
import { escapeControls } from '../../messages/lines';
import type { GenerateCommand } from '../command';
import { splitTarget } from '../load/target';
import { CommandError, type Result } from '../result';
import type { Screens } from '../terminal/screen';
import { replaceFile } from '../write-file';
import { formatDiff } from './diff';
import { GENERATORS } from './generators';
import { replaceBlock } from './marked-block';
import { maskLines } from './mask-lines';

const REAL_ENV_FILE = /^(?!.*(?:example|sample|template|tpl|dist|default|schema))(?:\.env(?:\..+)?|.+\.env)$/i;
const OTHER_RESOURCE = /^kind:(?!\s*["']?(?:ConfigMap|Secret)\b)/m;

export function generate(type: ConfigClass, command: GenerateCommand, screens: Screens): Result {
  const { kind, out } = command;
  const plan = planOf(type);
  const generator = GENERATORS[kind];
  const text = generator.write(plan, command.resourceName);
  if (out === undefined) return { code: 0, stdout: text };

  // Latin-1 maps bytes to characters one to one, so the rest of a README survives in any encoding.
  const old = readOld(out);
  const lineEnd = /\r?\n/.exec(old ?? '')?.[0] ?? '\n';
  const bytes = Buffer.from(text.replaceAll('\n', lineEnd)).toString('latin1');
  const next = kind === 'markdown' ? replaceBlock(out, old ?? '', bytes) : bytes;
  const shown = escapeControls(out);
  if (old !== undefined && asText(old) === asText(next)) return { code: 0, stderr: `${shown} is up to date.\n` };

  if (command.check) {
    const mask = (lines: string[]): string[] => maskLines(lines, plan, generator.heading);
    return {
      code: 1,
      stdout: formatDiff({ path: shown, before: asText(old ?? ''), after: asText(next), mask }, screens.stdout),
      stderr: `${shown} ${old === undefined ? 'does not exist' : 'is stale'}. Run this command without --check to write it.\n`,
    };
  }
  if (old !== undefined) refuseToLose(out, old, command);
  replaceFile(out, Buffer.from(next, 'latin1'));
  return { code: 0, stderr: `Wrote ${shown}.\n` };
}

function readOld(path: string): string | undefined {
  if (!existsSync(path)) return undefined;
  if (!statSync(path).isFile()) throw new CommandError(`${path} is not a regular file.`);
  return readFileSync(path, 'latin1');
}

function asText(bytes: string): string {
  return new TextDecoder().decode(Buffer.from(bytes, 'latin1')).replaceAll('\r\n', '\n');
}

/** Slips that would replace a file with something that cannot stand in for it. */
function refuseToLose(path: string, old: string, { file, kind }: GenerateCommand): void {
  let what: string | undefined;
  if (realpathSync(path) === splitTarget(file).path) what = 'the file of the class';
  else if (REAL_ENV_FILE.test(basename(path)) && kind !== 'markdown') what = 'a file of real settings';
  else if (kind === 'compose' && /^services:/m.test(old)) what = 'a whole Compose file';
  else if (kind === 'kubernetes' && OTHER_RESOURCE.test(old)) what = 'a manifest of other resources';
  else if (kind === 'json-schema' && old.trim() !== '' && !old.includes('"$schema"')) what = 'not a JSON Schema';
  if (what) throw new CommandError(`${path} is ${what}, so it is left as it is. Give --out another path.`);
}
