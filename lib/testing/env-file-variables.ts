import { ConfigError, readEnvFile, toIssue } from '../core/index';

/** Every variable of a .env file, expanded as a load would with the environment below the file. */
export function envFileVariables(path: string, optional: boolean): Record<string, string> {
  const file = readEnvFile(path, { optional, env: process.env });
  const findings = file.findings.filter(({ warning }) => !warning);
  for (const { problem } of file.variables) {
    if (problem && !findings.some(({ origin }) => origin === problem.origin)) findings.push(problem);
  }
  if (findings.length === 0) return Object.fromEntries(file.variables.map(({ name, text = '' }) => [name, text]));
  throw new ConfigError(
    findings.map((finding) => toIssue(finding)),
    'The test environment',
  );
}
