// The tests that take long by their nature: they move gibibytes, or run hundreds of programs or devices.
const base = require('../../jest.config');

module.exports = { ...base, testMatch: ['**/*.slow.test.ts'], testPathIgnorePatterns: [], testTimeout: 180_000 };
