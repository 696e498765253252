const { test } = require('node:test');
const { nodeOf } = require('../programs');
const { follow } = require('./follow');
const { newProject } = require('./support');

test('docs/tutorial.md works from top to bottom', () =>
  follow('docs/tutorial.md', newProject('tutorial', nodeOf('node-24').path)));
