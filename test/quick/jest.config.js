// The test files that start no program. A test starts ours through a Sandbox, and any other through Running or child_process.
const { readdirSync, readFileSync } = require('node:fs');
const { join } = require('node:path');
const base = require('../../jest.config');

const TESTS = join(base.rootDir, 'test');
const STARTS_A_PROGRAM = /\bSandbox\b|new Running|node:child_process/;
/** It tries many random runs. */
const MODEL = '<rootDir>/test/transfer/model/';

const inProcess = readdirSync(TESTS, { recursive: true })
  .filter((name) => name.endsWith('.test.ts') && !STARTS_A_PROGRAM.test(readFileSync(join(TESTS, name), 'utf8')))
  .map((name) => `**/test/${name.replaceAll('\\', '/')}`);

module.exports = {
  ...base,
  testMatch: inProcess,
  testPathIgnorePatterns: [...base.testPathIgnorePatterns, MODEL],
  // A quarter of the time goes to waiting for timers, so one more worker than cores pays.
  maxWorkers: base.maxWorkers + 1,
};
