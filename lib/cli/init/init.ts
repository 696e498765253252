import type { Issue } from '../../index';
import { escapeControls, MIB, parseEnv, readTextFile, Secrets, toIssue, type Finding } from '../../internal';
import type { InitCommand } from '../command';
import { CommandError, type Result } from '../result';
import { formatProblems } from '../terminal/problems';
import type { Screens } from '../terminal/screen';
import { createFile } from '../write-file';
import { classSource } from './class-source';
import { draftFields } from './draft-fields';
import { readSettings } from './settings';

export function init({ file, out }: InitCommand, screens: Screens): Result {
  const content = readTextFile(file, 4 * MIB);
  if ('failure' in content) throw new CommandError(`${file} ${content.failure}.`);
  const layer = parseEnv(content, file, []);
  const { settings, findings: ofValues } = readSettings(layer, content.text, file);
  const secrets = new Secrets();
  const fields = draftFields(settings, secrets);

  const findings: Finding[] = [...(layer.findings ?? []), ...ofValues];
  const worded = (warning: boolean): Issue[] =>
    findings.filter((finding) => Boolean(finding.warning) === warning).map((finding) => toIssue(finding, secrets));
  const issues = worded(false);
  const stderr = formatProblems(file, { issues, warnings: worded(true) }, screens.stderr);
  if (issues.length > 0) return { code: 1, stderr };
  if (fields.length === 0) throw new CommandError(`${file} sets no variable.`);

  const source = classSource(fields);
  if (out === undefined) return { code: 0, stdout: source, stderr };
  createFile(out, source);
  const next = escapeControls(`envclass check ${out} -e ${file}`);
  return {
    code: 0,
    stderr: `${stderr && `${stderr}\n`}Wrote ${escapeControls(out)}. Review it, then run:\n  ${next}\n`,
  };
}
