const base = require('../../jest.config');

module.exports = {
  ...base,
  roots: [__dirname],
  testPathIgnorePatterns: [],
  globalSetup: require.resolve('./wine/set-up.mjs'),
  testTimeout: 120_000,
};
