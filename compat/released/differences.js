// The specs of the last release that may fail on today's source. Each entry has one of three reasons:
//   wording             only the words of a message differ
//   corrected result    the spec holds a result that was wrong
//   mock of internals   the spec depends on how the code works inside
// A failure with any other cause is a break of a released program, and is mended in the source.
// `shows` must match jest's account of each failure, so that an entry excuses no later break of the same spec.

const BECAME_ADVICE = /Hint: If this is intended/;

exports.DIFFERENCES = [
  {
    reason: 'wording',
    why: 'It names the item that is a whole ${}, since a reference inside other text is only advice.',
    shows: /An item holds a reference that nothing expanded/,
    files: {
      'spec/core/damage/damage.spec.ts': ['lists, maps and objects are searched too: 2'],
    },
  },
  {
    reason: 'wording',
    why: 'The input is still refused, and the message gives a higher limit.',
    shows: /limit of 150000 \$|or 400000 fields/,
    files: {
      'spec/core/resolve/sections.spec.ts': ['a list of sections has a limit on its items'],
      'spec/limits.spec.ts': [
        'self.env ends in /limit of 10000 \\$\\{\\} references in one chain/',
        'nested-chain.env ends in /limit of 10000 \\$\\{\\} references in one chain/',
      ],
    },
  },
  {
    reason: 'corrected result',
    why: 'The limits refused what 2870637 loads.',
    shows: /Received string: +"end"|"\d+ characters|"500\d\d: S_0_F\d is not set/,
    files: {
      'spec/limits.spec.ts': [
        'long-chain.env ends in /^A \\(\\S+:1\\) uses V9999 \\(\\S+:10001\\), which is past the limit of 10000 \\$\\{\\} references in one chain\\.$/',
        'limits in combination, under a 256 MB heap 10,000 items of 30 fields',
        'limits in combination, under a 256 MB heap as many in a file',
        'limits in combination, under a 256 MB heap 4 MiB of JSON in many values',
      ],
    },
  },
  {
    reason: 'corrected result',
    why: 'The limit admits the million URLs that 2870637 loads. They fill this heap, which may run out before the rest is refused.',
    shows: /limit of 256 MiB|^\+ +null,$/m,
    files: {
      'spec/limits.spec.ts': ['limits in combination, under a 256 MB heap 30 fields that expand one long list'],
    },
  },
  {
    reason: 'corrected result',
    why: 'The names of every class given to forFeature are known, or a lazy feature would stop boot.',
    shows: /Received constructor: NestApplicationContext/,
    files: {
      'spec/nest/env-module.spec.ts': ['forFeature is unknown to an application that does not import it'],
    },
  },
  {
    reason: 'corrected result',
    why: 'A transform may drop a required value on purpose. That loads, with advice.',
    shows: /made it undefined[^]*\+ Array \[\]/,
    files: {
      'spec/core/build/transform.spec.ts': [
        'a transform that leaves no value is an issue only where a condition makes the field required',
        'a transform that leaves no value is an issue of a required section',
      ],
    },
  },
  {
    reason: 'corrected result',
    why: 'It sets aside the samples with a dropped value by their problem, which is now advice.',
    shows: /Property failed after 15 tests/,
    files: {
      'spec/core/validate/agreement.spec.ts': [
        'a load refuses the fields that validateSync refuses, and otherwise gives what plainToInstance gives',
      ],
    },
  },
  {
    reason: 'mock of internals',
    why: 'Its stand-in server expects one login. A chosen timeout now goes with a second, so that it outlasts RESET ALL.',
    shows: /\+ +"client_encoding": "UTF8"/,
    files: {
      'spec/postgres/session.spec.ts': [
        "the statement timeout wins over the role's when it is set",
        'the statement timeout does so when it is set to the default',
        'the statement timeout yields to options even then',
        "the statement timeout is the URL's",
        "the statement timeout is Prisma's",
        "the statement timeout is never set in a pooler's session",
      ],
    },
  },
  {
    reason: 'corrected result',
    why: 'A blank YAML key removed an optional section in silence.',
    shows: /is blank, so it keeps its earlier values/,
    files: {
      'spec/files/layers.spec.ts': ['null "disk:" removes an optional section'],
    },
  },
  {
    reason: 'corrected result',
    why: 'A right value can show this sign of damage, and it failed under strict. It is now advice.',
    shows: BECAME_ADVICE,
    files: {
      'spec/cli/explain.spec.ts': ['explain still shows what it could read when there are issues'],
      'spec/core/damage/damage.spec.ts': [
        'a damaged text loads as it is, with a warning that names the cause "“north”"',
        'a damaged text loads as it is, with a warning that names the cause "hunter22\\n"',
        'a damaged text loads as it is, with a warning that names the cause " hunter22"',
        'a damaged text loads as it is, with a warning that names the cause "hunter22\\t"',
        'a damaged text loads as it is, with a warning that names the cause "-----BEGIN KEY-----\\nQUJD\\n-----END KEY-----\\n\\n"',
        'a damaged text loads as it is, with a warning that names the cause "x-${db.host}-y"',
        'a damaged text loads as it is, with a warning that names the cause "http://$(HOST)/"',
        'a damaged text loads as it is, with a warning that names the cause "$(cat /run/key)"',
        'a damaged text loads as it is, with a warning that names the cause "%HOST%"',
        'a damaged text loads as it is, with a warning that names the cause "{{ host }}"',
        'a damaged text loads as it is, with a warning that names the cause "{{ .Values.host | quote }}"',
        'a damaged text loads as it is, with a warning that names the cause "# fill this in"',
        'a damaged text loads as it is, with a warning that names the cause "NaN"',
        'a damaged text loads as it is, with a warning that names the cause "-----BEGIN KEY-----\\\\nQUJD\\\\n-----END KEY-----\\\\n"',
        'a damaged text loads as it is, with a warning that names the cause "aws-sm://prod/db"',
        'a damaged text loads as it is, with a warning that names the cause the secret "u:${DbPassword}@h"',
        'a damaged text loads as it is, with a warning that names the cause the secret "arn:aws:secretsmanager:eu-west-1:1:secret:db"',
        'lists, maps and objects are searched too: 3',
        'lists, maps and objects are searched too: 9',
        'lists, maps and objects are searched too: 10',
        'in a .env file, A="${ECHOED}" gives ["A (.env:1) is probably wrong. It ends with a line break. echo adds one, so write the value with printf %s or echo -n."]',
        'strict makes every warning a problem',
        'a PEM on one line is judged as it was loaded, in JSON',
        'a PEM on one line is judged as it was loaded, in a list',
        'a PEM on one line is judged as it was loaded, in bytes',
      ],
      'spec/core/references/references.spec.ts': [
        'a forgotten ?key= is a warning when the object has a member named like the variable',
      ],
    },
  },
  {
    reason: 'corrected result',
    why: 'An escape or a leading zero may be meant, and it failed under strict. It is now advice.',
    shows: BECAME_ADVICE,
    files: {
      'spec/core/sources/env-file.spec.ts': [
        'A="logs\\app\\new" warns that a backslash is lost',
        'A="corp\\t.smith" warns that a backslash is lost',
        'A="data\\temp\\new" warns that a backslash is lost',
        'A="c\\users\\nancy" warns that a backslash is lost',
        'A="%APPDATA%\\temp" warns that a backslash is lost',
        'a lost backslash counts only in the value that wins, and shows no part of a secret',
        'a lost backslash is named once, also when only a reference reads it',
      ],
      'spec/files/config-file.spec.ts': [
        'yaml "a: 0644" loads with a warning',
        'yaml "a: [1, 0644]" loads with a warning',
        'yaml "a: { mode: 0644 }" loads with a warning',
        'toml "a = \\"\\"\\"CORP\\\\tom\\"\\"\\"" loads with a warning',
        'toml "a = \\"CORP\\\\tom\\"" loads with a warning',
        'a warning about a secret number shows no digit',
      ],
    },
  },
  {
    reason: 'corrected result',
    why: 'A right deployment can have such a file, name or transform, and it failed under strict. It is now advice.',
    shows: BECAME_ADVICE,
    files: {
      'spec/core/build/transform.spec.ts': ["@ValidateNested checks what a transform puts in a section's place"],
      'spec/core/declare/names.spec.ts': ['fromFile also when a lower source has a value'],
      'spec/core/report/where.spec.ts': [
        "envFiles() warns of the stage's file that it did not read: case 0",
        "envFiles() warns of the stage's file that it did not read: case 1",
        "envFiles() warns of the stage's file that it did not read: case 2",
        "envFiles() warns of the stage's file that it did not read: case 3",
      ],
      'spec/core/sources/env-file.spec.ts': [
        '"A=1\\nA=2" loads with a warning',
        '"A=1\\nNAME # note" loads with a warning',
        '"A=\\"1\\nB=2\\"" loads with a warning',
      ],
      'spec/core/sources/export-env.spec.ts': [
        "never another source's value, one that lost to it, or a secret that is unset",
      ],
      'spec/core/sources/runtimes.spec.ts': [
        'an environment that refuses names, as Deno does warns once that it gives no items',
      ],
      'spec/files/layers.spec.ts': [
        'a list that several files give is merged item by item, with a warning that names what it keeps',
        'a list that several files give warns once for ["users: [{ name: root, admin: true }, { name: demo }]","users: []"]',
        'a list that several files give warns once for ["users: [{ name: a },{ name: a },{ name: a },{ name: a },{ name: a },]","{}","users: [{ name: guest }]"]',
        'a list that several files give warns once for ["users: [{ keys: [{ id: a }] }]","users: [{ name: guest }]"]',
        'a list that several files give warns once for ["users: [{ keys: [{ id: a }] }]","users: [{ name: a, keys: [] }]"]',
        'null cannot remove a section that is not optional, and says so',
      ],
    },
  },
  {
    reason: 'wording',
    why: 'A check that passes says on stderr which sources it read. Its exit code and its stdout are as they were.',
    shows: /^Error(?![^]*^[-+] +"(?:code|status|stdout)")[^]*^\+.*Sources read: /m,
    files: {
      'spec/cli/check.spec.ts': [
        'check passes a valid environment, and leaves its secrets set',
        'check fails on a warning only with --strict',
      ],
      'spec/cli/installed.spec.ts': [
        'the installed command loads config.js with no compiler',
        'the installed command loads config.mjs with no compiler',
        'the installed command does not load pg',
        'the installed command hands over to the copy that the file imports',
        'what init writes passes check with its file',
      ],
      'spec/cli/run.spec.ts': ["the installed command checks and explains with the class's resolvers"],
    },
  },
  {
    reason: 'wording',
    why: 'The refusal names TypeScript 7 among the compilers that would do.',
    shows: /neither typescript \(5, 6, or 7\.1 and newer\) nor @swc\/core/,
    files: {
      'spec/cli/compile.spec.ts': ['the compiler may be missing, or broken'],
      'spec/cli/installed.spec.ts': ['the installed command says what to install when it has no compiler'],
    },
  },
  {
    reason: 'corrected result',
    why: 'A value in a ./.env that nothing reads was lost in silence. It gets advice.',
    shows: /\.\/\.env sets MOTTO, but nothing reads that file/,
    files: {
      'spec/cli/explain.spec.ts': ['explain gives JSON for any value, with null for what is absent'],
    },
  },
  {
    reason: 'corrected result',
    why: 'init drafts a duration as text. As milliseconds, it made a token of 15 minutes last 10 days.',
    shows: /^\+ +"(?:string|\d+[smhd])",$|jwtExpiresIn!: string;/m,
    files: {
      'spec/cli/init.spec.ts': [
        'init takes TOKEN_TTL=15m as duration',
        'init loads ACCESS_TOKEN_EXPIRED=1h as 3600000, and not as a secret',
        'init loads HEARTBEAT=30s as 30000, and not as a secret',
        'init loads TOKEN_REFRESH=15m as 900000, and not as a secret',
        'init loads REFRESH_TOKEN=7d as 604800000, and not as a secret',
        'init writes, for "JWT_EXPIRES_IN=7d", jwtExpiresIn!: number; // milliseconds',
      ],
    },
  },
  {
    reason: 'corrected result',
    why: 'A default with a no-break space in it loaded in silence. It gets advice.',
    shows: /"advice": true.*invisible character in the middle/,
    files: {
      'spec/cli/generate.spec.ts': ['awkward text stays text in the example'],
    },
  },
  {
    reason: 'wording',
    why: 'A message masks a JSON member that is named like a secret.',
    shows: /^\+.*dsn\\":\\"\*{8}\\"/m,
    files: {
      'spec/core/report/secrets.spec.ts': ['"{\\"dsn\\":\\"password=p host=a\\"}" is shown safely'],
    },
  },
  {
    reason: 'wording',
    why: 'A warning about a field that is no secret shows its text.',
    shows: /^\+.* is .*\)(?:, which is probably wrong|\. It (?:has|is a Windows)) ?/m,
    files: {
      'spec/files/config-file.spec.ts': [
        'json "{\\"a\\": \\"C:\\\\new\\"}" loads with a warning',
        'yaml "a: [\\"CORP\\\\alice\\"]" loads with a warning',
      ],
      'spec/core/damage/damage.spec.ts': [
        'a damaged text loads as it is, with a warning that names the cause "\\"north\\""',
        'a damaged text loads as it is, with a warning that names the cause "\'north\'"',
        'a damaged text loads as it is, with a warning that names the cause "\\"\\""',
        'a damaged text loads as it is, with a warning that names the cause "\\\\\\"north\\\\\\""',
        'a damaged text loads as it is, with a warning that names the cause "\\"{\\"a\\":1}\\""',
        'a damaged text loads as it is, with a warning that names the cause "hunter22\\r"',
        'a damaged text loads as it is, with a warning that names the cause "﻿hunter22"',
        'a damaged text loads as it is, with a warning that names the cause "hunter22​"',
        'a damaged text loads as it is, with a warning that names the cause "${HOST}"',
        'a damaged text loads as it is, with a warning that names the cause "${HOST:-a}"',
        'a damaged text loads as it is, with a warning that names the cause "$DB_HOST"',
        'a damaged text loads as it is, with a warning that names the cause "${{ secrets.HOST }}"',
        'a damaged text loads as it is, with a warning that names the cause "undefined"',
        'a damaged text loads as it is, with a warning that names the cause "[object Object]"',
        'a damaged text loads as it is, with a warning that names the cause "ENC[AES256_GCM,data:abc=]"',
        'lists, maps and objects are searched too: 0',
        'lists, maps and objects are searched too: 1',
        'lists, maps and objects are searched too: 4',
        'lists, maps and objects are searched too: 5',
        'lists, maps and objects are searched too: 6',
        'lists, maps and objects are searched too: 7',
        'lists, maps and objects are searched too: 8',
        'in a .env file, A=$(hostname) gives ["A (.env:1) is probably wrong. It holds a reference that nothing expanded. Only ${NAME} in a .env file, outside single quotes, is expanded."]',
        'in a .env file, A=undefined gives ["A (.env:1) is probably wrong. It is what a script writes when it has no value. Check the step that sets it."]',
        'in a config file, ${} names the option expand, in a list too',
        '"\\"hunter22\\"" is found in a variable that no field reads, and that ${} takes in',
        '"hunter22\\n" is found in a variable that no field reads, and that ${} takes in',
        '"undefined" is found in a variable that no field reads, and that ${} takes in',
        'X=op://app/db/password is judged as a secret when ${} takes it in',
      ],
      'spec/files/layers.spec.ts': ['expand warns of a Windows path whose backslash escapes a reference'],
      'spec/core/sources/env-file.spec.ts': [
        'DB_USER="CORP\\tom" warns that a backslash is lost',
        'DB_USER="corp\\nancy" warns that a backslash is lost',
        'A="NT AUTHORITY\\network service" warns that a backslash is lost',
        'A="Server=db\\reports;Database=shop" warns that a backslash is lost',
        'A="C:\\\\app\\temp" warns that a backslash is lost',
        '${} expansion substituted text is not scanned again, and a reference in it is a warning',
      ],
    },
  },
  {
    reason: 'wording',
    why: 'The cause of a reference that nothing expanded says what to do.',
    shows: /^\+.*Write the value itself/m,
    files: {
      'spec/core/damage/damage.spec.ts': [
        'a damaged text loads as it is, with a warning that names the cause the secret "pre-${DB_PASSWORD}"',
        'a damaged text loads as it is, with a warning that names the cause the secret "${dbPw}"',
        'a damaged text loads as it is, with a warning that names the cause the secret "$(Jwt)"',
        'a damaged text loads as it is, with a warning that names the cause the secret "${{Pg.PASS}}"',
        'a damaged text loads as it is, with a warning that names the cause the secret "${ssm:/prod/db}"',
        'when the reader refuses "${PORT}", the cause is a hint and no warning',
        'when the reader refuses "$PORT", the cause is a hint and no warning',
      ],
      'spec/core/resolve/diagnosis.spec.ts': ['the well-known cause of ${PORT} is named'],
    },
  },
  {
    reason: 'wording',
    why: 'The same problem has a hint that is new, or is worded anew.',
    shows: /^\+ +"?Hint: (?!If this is intended)/m,
    files: {
      'spec/core/read/readers.spec.ts': [
        'a refusal says why, and what is expected (0)',
        'a refusal says why, and what is expected (19)',
        'a refusal says why, and what is expected (20)',
        'a refusal says why, and what is expected (24)',
        'https://a.test; is not taken for one URL',
      ],
      'spec/files/config-file.spec.ts': [
        'toml "a = 1.000" is not misread',
        'yaml "a: 1.000" is not misread',
        'json "{\\"a\\": \\"80.0\\"}" is not misread',
        'yaml "a: \\"0x1F\\"" is not misread',
      ],
      'spec/core/damage/damage.spec.ts': [
        'when the reader refuses "\\\\\\\\.\\\\pipe\\\\x", the cause is a hint and no warning',
      ],
      'spec/secrets/secret-source.spec.ts': ['a member that is unreadable or misspelt is reported without its value'],
      'spec/core/report/where.spec.ts': ['the report says where the load looked and what an empty variable hides'],
      'spec/core/resolve/diagnosis.spec.ts': ['the well-known cause of 1,5 is named'],
      'spec/docs.spec.ts': [
        'README.md has code that compiles, and prints what the page says',
        'docs/command.md has code that compiles, and prints what the page says',
      ],
      'spec/core/resolve/lenient.spec.ts': [
        "a secret's warning shows neither value, and a computed default is made once",
      ],
      'spec/core/read/pem.spec.ts': [
        'damage is named, and no part of the key is shown (0)',
        'damage is named, and no part of the key is shown (1)',
        'damage is named, and no part of the key is shown (2)',
      ],
      'spec/design.spec.ts': ['one error lists every problem, from readers and rules in every section'],
      'spec/samples.spec.ts': ['the service sample prints its config masked, and then the report for a broken file'],
    },
  },
  {
    reason: 'wording',
    why: 'The same refusals also name a new method, a new parameter, and the wait that avoids a lockout.',
    shows: /is not approle, kubernetes or proxy|Use version, location or key|More logins could cause a lockout/,
    files: {
      'spec/secrets/vault.spec.ts': [
        'a failure of the options {"token":"","auth":{"method":"ldap"}} waits for the first reference, and sends nothing',
        'a login that is refused leaves the token that still works',
      ],
      'spec/secrets/gcp-secret-manager.spec.ts': ['shop/db with {"stage":"a"} is refused with no call'],
    },
  },
  {
    reason: 'corrected result',
    why: 'No COMMIT was sent, so nothing can have been saved.',
    shows: /Received: .*Nothing was saved/,
    files: {
      'spec/postgres/silence.spec.ts': [
        // Each runs twice: on PGlite, and on a server.
        'write: it fails, says that it may have been saved, and later writes work before the transaction',
        'write: it fails, says that it may have been saved, and later writes work with the current revision locked',
        'write: it fails, says that it may have been saved, and later writes work before the transaction',
        'write: it fails, says that it may have been saved, and later writes work with the current revision locked',
      ],
    },
  },
  {
    reason: 'corrected result',
    why: 'pg accepts this mode.',
    shows: /no-verify[^]*\+ Array \[\]/,
    files: {
      'spec/postgres/postgres-settings.spec.ts': ['refuses PGSSLMODE="no-verify"'],
    },
  },
];
