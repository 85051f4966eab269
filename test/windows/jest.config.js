const base = require('../../jest.config');

module.exports = {
  ...base,
  roots: [__dirname],
  testPathIgnorePatterns: [],
  globalSetup: require.resolve('./wine/set-up.mjs'),
  // The tests mostly wait for Wine.
  maxWorkers: 2,
  testTimeout: 120_000,
};
