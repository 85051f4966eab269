const base = require('../../jest.config');

// Packing builds anew, so the files take turns.
module.exports = { ...base, maxWorkers: 1, roots: [__dirname], testPathIgnorePatterns: [], testTimeout: 300_000 };
