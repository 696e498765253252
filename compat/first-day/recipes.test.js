// Follows each recipe with its real packages. It needs what compat/postgres/with-postgres needs.
//   RECIPE=jwt compat/first-day/run recipes     runs one
// Docker, Kubernetes, AWS and Prisma's schema engine are not run. Each test says what takes their place.
const assert = require('node:assert/strict');
const { execFile, spawn } = require('node:child_process');
const { once } = require('node:events');
const { readFileSync, readdirSync } = require('node:fs');
const { createServer } = require('node:http');
const { basename, delimiter, join } = require('node:path');
const { test } = require('node:test');
const { parseEnv, promisify } = require('node:util');
const { nodeOf, program } = require('../programs');
const { follow, runBlock, serve } = require('./follow');
const { ROOT, blocksOf, newProject } = require('./support');

const NODE = nodeOf('node-24').path;
const pageOf = (name) => `docs/recipes/${name}.md`;
const recipes = [];

function recipe(name, check) {
  recipes.push(name);
  const { RECIPE = name } = process.env;
  test(pageOf(name), { skip: RECIPE !== name }, (t) => check({ t, name, page: pageOf(name) }));
}

function emptyProject(name) {
  const project = newProject(`recipe-${name}`, NODE);
  project.env.npm_config_ignore_scripts = 'true';
  return project;
}

let afterStepOne;

/** A copy of the project that step 1 of the tutorial makes. */
function nestProject(name) {
  if (!afterStepOne) {
    const base = emptyProject('base');
    runBlock(base, blocksOf('docs/tutorial.md')[0]);
    afterStepOne = base.cwd;
  }
  // At the same depth, because package.json has a relative path to the tarball.
  const project = emptyProject(name);
  project.succeed('mkdir shop');
  project.cwd = join(project.cwd, 'shop');
  // npm replaces packages, so the copies can share them. It rewrites its own list in place.
  project.succeed(`
    tar -C ${afterStepOne} --exclude=./node_modules -c . | tar -x
    cp -al ${afterStepOne}/node_modules .
    cp --remove-destination ${afterStepOne}/node_modules/.package-lock.json node_modules`);
  return project;
}

/** Starts a PostgreSQL server for the length of a test, and gives its URL. */
async function postgres(t) {
  const script = 'echo "postgres://$PGUSER:$PGPASSWORD@$PGHOST:$PGPORT/$PGDATABASE"; cat';
  const stdio = ['pipe', 'pipe', 'inherit'];
  const server = spawn(join(ROOT, 'compat/postgres/with-postgres'), ['sh', '-c', script], { stdio });
  const exited = once(server, 'exit');
  t.after(() => {
    server.stdin.end();
    return exited;
  });
  const [line] = await Promise.race([once(server.stdout, 'data'), exited]);
  assert.match(String(line), /^postgres:/, 'PostgreSQL did not start');
  return String(line).trim();
}

/** A Nest project whose .env gets the address of a real server, in place of the page's. */
async function databaseProject(t, name) {
  const project = nestProject(name);
  const url = await postgres(t);
  const { write } = project;
  project.write = (file, text) => write(file, text.replace(/(?<=^DATABASE_URL=).*/m, url));
  return { project, url };
}

function assertFails(project, command, pattern) {
  const { status, stdout, stderr } = project.run(command);
  assert.notEqual(status, 0, command);
  assert.match(stdout + stderr, pattern);
}

recipe('jwt', async ({ name, page }) => {
  const project = nestProject(name);
  await follow(page, project);

  const lifetimeWith = (value) =>
    project.succeed(`
      sed -i -E 's/signOptions: \\{[^}]*\\}/signOptions: { expiresIn: ${value} }/' dist/app.module.js
      node dist/try-token.js`);
  assert.equal(lifetimeWith('3600000'), `The token lasts ${1000 * 3600} seconds.\n`);
  assert.equal(lifetimeWith('"3600"'), 'The token lasts 3 seconds.\n');
});

recipe('typeorm', async ({ t, name, page }) => {
  const { project } = await databaseProject(t, name);
  await follow(page, project);
  assertFails(project, 'node dist/main.js', /PAYMENT_KEY is not set/);
});

recipe('drizzle', async ({ t, name, page }) => {
  const { project } = await databaseProject(t, name);
  await follow(page, project);

  assertFails(project, 'DATABASE_URL= npx drizzle-kit generate', /DATABASE_URL is empty/);
  project.write('src/app.config.ts', project.read('src/app.config.ts').replace('{ type: String }', ''));
  assertFails(project, 'npx drizzle-kit generate', /AppConfig.paymentKey has no type that can be told at run time/);
});

// Prisma downloads its schema engine from outside the npm registry, and only that engine can migrate.
// So when this test runs the migration of docs/recipes/prisma.md, a stand-in records the address that Prisma gives it.
// The test creates the table itself.
recipe('prisma', async ({ t, name, page }) => {
  const { project, url } = await databaseProject(t, name);
  project.write('engine', '#!/bin/sh\necho "$@" >> engine-arguments\nexit 1\n');
  project.succeed('chmod +x engine');
  Object.assign(project.env, { PRISMA_SCHEMA_ENGINE_BINARY: join(project.cwd, 'engine'), CHECKPOINT_DISABLE: '1' });
  project.succeed(`psql ${url} --command 'CREATE TABLE "Order" (id serial PRIMARY KEY, item text NOT NULL)'`);
  await follow(page, project);

  const migrations = [
    blocksOf(page).find(({ info }) => info.includes('checked-by')).code,
    'npx envclass run dist/app.config.js#AppConfig.database -- npx prisma migrate deploy',
  ];
  for (const command of migrations) {
    project.write('engine-arguments', '');
    const { stdout, stderr } = project.run(command);
    assert.ok(project.read('engine-arguments').includes(url), stdout + stderr);
  }
  assertFails(project, 'npx prisma migrate dev', /datasource\.url property is required/);
  project.succeed('rm .env; npx prisma generate');

  project.write('prisma.config.ts', `import './src/app.config.js';\n${project.read('prisma.config.ts')}`);
  assertFails(project, 'npx prisma generate', /Definitely assigned fields cannot be initialized here/);
});

recipe('staging', async ({ name, page }) => {
  const project = nestProject(name);
  await follow(page, project);

  assert.equal(project.succeed('git check-ignore .env .env.staging .env.staging.local'), '.env\n');
  project.write('.env', 'APP_ENV=staging\n');
  assertFails(project, 'npx envclass check src/app.config.ts', /\.env\.staging was not read/);
});

/** Carries out a Dockerfile's COPY, RUN and ENV, with a folder for each stage. Gives the last stage and its CMD. */
function buildByHand(context) {
  const stages = {};
  let stage;
  for (const [, instruction, rest] of context.read('Dockerfile').matchAll(/^(\w+) (.*)$/gm)) {
    const words = rest.split(' ');
    if (instruction === 'FROM') {
      const name = words[2] ?? 'image';
      stage = stages[name] = emptyProject(`docker-${name}`);
      stage.succeed('mkdir app');
      stage.cwd = join(stage.cwd, 'app');
    } else if (instruction === 'COPY') {
      const from = /^--from=(\w+) \/app\/(\S+) (\S+)$/.exec(rest);
      const files = words.slice(0, -1).join(' ');
      if (from) stage.succeed(`cp -al ${stages[from[1]].cwd}/${from[2]} ${from[3]}`);
      else context.succeed(`tar -c --exclude-from=.dockerignore ${files} | tar -x -C ${stage.cwd}/${words.at(-1)}`);
    } else if (instruction === 'RUN') stage.succeed(rest);
    else if (instruction === 'ENV') Object.assign(stage.env, parseEnv(rest));
    else if (instruction === 'CMD') return { image: stage, command: JSON.parse(rest).join(' ') };
    else assert.match(instruction, /^(?:WORKDIR|USER)$/);
  }
  assert.fail('The Dockerfile has no CMD');
}

recipe('docker', async ({ name, page }) => {
  const project = nestProject(name);
  // `docker compose` only starts the program `docker-compose`, whose `config` needs no engine.
  project.write('../bin/docker', `#!/bin/sh\nshift\nexec ${program('docker-compose', '5.5.1')} "$@"\n`);
  project.succeed('chmod +x ../bin/docker');
  project.env.PATH = join(project.cwd, '../bin') + delimiter + project.env.PATH;
  await follow(page, project);

  const { image, command } = buildByHand(project);
  const { services, secrets } = JSON.parse(project.succeed('docker compose config --format json'));
  const { environment, secrets: mounts } = services.api;
  const { source } = mounts.find(({ target }) => target === environment.PAYMENT_KEY_FILE);
  Object.assign(image.env, environment, { PAYMENT_KEY_FILE: secrets[source].file, PORT: '4004' });
  assert.equal(image.succeed('node_modules/.bin/envclass check dist/app.config.js'), 'AppConfig is valid.\n');
  const stop = await serve(image, command, 4004);
  await stop();
});

recipe('kubernetes', ({ name, page }) => follow(page, nestProject(name)));

// The real SDK talks to a stand-in for Secrets Manager.
recipe('lambda', async ({ t, name, page }) => {
  const project = emptyProject(name);
  const asked = [];
  const aws = createServer(async (request, response) => {
    asked.push(JSON.parse(Buffer.concat(await request.toArray())).SecretId);
    response.end(JSON.stringify({ SecretString: '{"paymentKey":"from-the-stand-in"}' }));
  }).listen(0, '127.0.0.1');
  t.after(() => aws.close());
  await once(aws, 'listening');
  Object.assign(project.env, {
    AWS_ENDPOINT_URL: `http://127.0.0.1:${aws.address().port}`,
    AWS_REGION: 'eu-west-1',
    AWS_ACCESS_KEY_ID: 'unused',
    AWS_SECRET_ACCESS_KEY: 'unused',
    AWS_EC2_METADATA_DISABLED: 'true',
  });
  await follow(page, project);

  project.succeed('rm -r node_modules');
  project.write('invoke.js', `${project.read('invoke.js')}console.log(await handler());\n`);
  const env = { ...project.env, ...parseEnv(project.read('lambda.env')) };
  const { stdout, stderr } = await promisify(execFile)(NODE, ['invoke.js'], { cwd: project.cwd, env });
  assert.equal(stdout + stderr, "{ statusCode: 200, body: 'Welcome to Tea Corner.' }\n".repeat(2));
  assert.deepEqual(asked, ['prod/shop']);
});

recipe('monorepo', ({ name, page }) => follow(page, emptyProject(name)));

recipe('dotenv', async ({ name, page }) => {
  const project = nestProject(name);
  await follow(page, project);

  const ours = project.read('src/app.config.ts').replace("dotenvFile('.env')", 'envFiles()');
  project.write('src/app.config.ts', `import { envFiles } from 'envclass';\n${ours}`);
  const results = /PRICE_LABEL +\$5 [^]*CHANNEL \(\.env:1\) has a #.*\n.*GREETING \(\.env:2\) refers to name/;
  assertFails(project, 'npx envclass explain src/app.config.ts', results);
});

test('every recipe is followed, and listed in docs/recipes.md', () => {
  const pages = readdirSync(join(ROOT, 'docs/recipes')).map((file) => basename(file, '.md'));
  const links = readFileSync(join(ROOT, 'docs/recipes.md'), 'utf8').match(/(?<=\(recipes\/)\w+/g);
  assert.deepEqual(recipes.toSorted(), pages.toSorted());
  assert.deepEqual(links.toSorted(), pages.toSorted());
  assert.ok(recipes.includes(process.env.RECIPE ?? recipes[0]), `RECIPE must be one of ${recipes.join(', ')}`);
});
