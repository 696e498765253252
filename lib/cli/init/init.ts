import { readEnvFile, toIssue, type Finding, type Issue } from '../../core/index';
import { KnownSecrets } from '../../masking/known-secrets';
import { escapeControls } from '../../messages/lines';
import type { InitCommand } from '../command';
import { CommandError, type Result } from '../result';
import { formatProblems } from '../terminal/problems';
import type { Screens } from '../terminal/screen';
import { createFile } from '../write-file';
import { classSource } from './class-source';
import { draftFields, type DraftField } from './draft-fields';
import { SWITCHED_OFF } from './guess-type';
import { readSettings } from './settings';

export function init({ file, out }: InitCommand, screens: Screens): Result {
  const content = readEnvFile(file);
  const secrets = new KnownSecrets();
  if (content.source === undefined)
    throw new CommandError(toIssue({ ...(content.findings[0] as Finding), hints: [] }, secrets).message);
  const { settings, findings: ofValues } = readSettings(content, file);
  const fields = draftFields(settings, secrets);

  // There is no class yet in which to silence advice.
  const findings: Finding[] = [...content.findings, ...ofValues, ...switchedOff(fields)].map((finding) => ({
    ...finding,
    advice: undefined,
  }));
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

function switchedOff(fields: readonly DraftField[]): Finding[] {
  return fields
    .filter(({ type }) => type === SWITCHED_OFF)
    .map(({ name }) => ({
      kind: 'source',
      warning: true,
      say: () =>
        `${name} is drafted as text, so its value in this file does not switch it off. For no value, leave it empty`,
    }));
}
