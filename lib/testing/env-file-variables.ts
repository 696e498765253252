import { ConfigError } from '../index';
import { envLayer, Expander, lookUp, mapLayer, Secrets, toIssue, type Finding } from '../internal';

/** Every variable of a .env file, expanded as a load would with the environment below the file. */
export function envFileVariables(path: string, optional: boolean): Record<string, string> {
  const file = envLayer(path, { optional });
  const environment = Object.entries(process.env).map(
    ([name, text = '']) => [name, { text, origin: 'environment' }] as const,
  );
  const layers = [mapLayer(new Map(environment)), file];
  const expander = new Expander(layers);
  const findings: Finding[] = (file.findings ?? []).filter(({ warning }) => !warning);
  const variables = new Map<string, string>();
  for (const name of file.names()) {
    const { text, failure } = expander.expand(lookUp(layers, name) as NonNullable<ReturnType<typeof lookUp>>);
    variables.set(name, text);
    if (!failure?.problem) continue;
    const { problem, at } = failure;
    const { origin } = at.entry;
    if (findings.some((finding) => finding.origin === origin)) continue;
    findings.push({
      kind: problem.kind,
      variable: at.name,
      origin,
      // With no class to say which variables are secrets, any may be.
      secret: true,
      say: (show) => `${at.name} (${origin}) ${problem.say(show)}`,
    });
  }
  if (findings.length === 0) return Object.fromEntries(variables);
  const issues = findings.map((finding) => toIssue(finding, new Secrets()));
  throw new ConfigError(issues, 'The test environment');
}
