import type { Topic } from './command';

const FILE = `FILE is the TypeScript or JavaScript file that exports the config class. Write
FILE#ExportName when it exports several.`;

const TSCONFIG = '      --tsconfig PATH  Compile with this file, not the nearest tsconfig.json';

const SOURCES = `  -e, --env-file PATH  Also read this .env file. A later one wins
      --no-env         Shut out the shell's environment`;

const ARGUMENTS = 'ARGUMENTS are what a commandLine() source of the class reads.';

const OVERVIEW = `Usage: envclass COMMAND [options]

Commands:
  check FILE          Load the config without starting the application
  explain FILE        Show each variable's value and where it came from
  generate KIND FILE  Derive a .env.example, docs or a manifest from the class
  init ENV_FILE       Write a first config class from a .env file

Options:
  -h, --help          Show this, or after a command, its options
  -v, --version       Show the version

${FILE}

Exit codes: 0 for success, 1 for invalid settings or a stale file, 2 for wrong
usage or a file that fails to load.
`;

const TOPICS: Record<Topic, string> = {
  check: `Usage: envclass check FILE [options] [-- ARGUMENTS]

Loads the config from the class's own sources and the environment, without
starting the application. Exits with 0 when it is valid, or 1 with the report.

Options:
${SOURCES}
      --strict         Fail on warnings too
      --json           Print { ok, issues, warnings }
${TSCONFIG}

${FILE}
${ARGUMENTS}
`,
  explain: `Usage: envclass explain FILE [options] [-- ARGUMENTS]

Shows each variable's masked value, its origin and what it overrode. With
issues, it shows what it could read, then the report, and exits with 1.

Options:
${SOURCES}
      --json           Print { ok, fields, issues, warnings }
${TSCONFIG}

${FILE}
${ARGUMENTS}
`,
  generate: `Usage: envclass generate KIND FILE [options]

Derives a file from the class. It reads no source, and writes no secret.

Kinds:
  example              A commented .env.example
  markdown             A table. With --out, only a marked block is replaced
  json-schema          A JSON Schema of the variables
  kubernetes           A ConfigMap, and a Secret's keys
  compose              An environment block for Docker Compose
  help                 The help text

Options:
  -o, --out PATH       Write this file, and not to stdout
      --check          Write nothing. Exit with 1 and a diff if PATH is stale
      --name NAME      For kubernetes: the name of the ConfigMap and the Secret
${TSCONFIG}

${FILE}
`,
  init: `Usage: envclass init ENV_FILE [options]

Writes a first config class from a .env file: types from the values, sections
from shared prefixes, help from comments. Likely secrets are marked, and their
values are left out.

Options:
  -o, --out PATH       Write this file, and not to stdout. It must not exist
`,
};

export function usage(topic: Topic | undefined): string {
  return topic ? TOPICS[topic] : OVERVIEW;
}
