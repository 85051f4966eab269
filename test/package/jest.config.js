const base = require('../../jest.config');

module.exports = { ...base, roots: [__dirname], testPathIgnorePatterns: [], testTimeout: 300_000 };
