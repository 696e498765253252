#!/usr/bin/env node
// Usage: jest-with.js PACKAGE FOLDER SPEC... Runs the specs with that package taken from the folder.
const path = require('node:path');
const base = require('../../jest.config');

const [name, folder, ...specs] = process.argv.slice(2);
const replacement = path.resolve(folder);
const config = {
  ...base,
  rootDir: path.join(__dirname, '../..'),
  moduleNameMapper: { ...base.moduleNameMapper, [`^${name}$`]: replacement },
};

console.log(`${name} ${require(path.join(replacement, 'package.json')).version}`);
require('jest').run(['--config', JSON.stringify(config), '--runInBand', ...specs]);
