module.exports = {
  rootDir: __dirname,
  roots: ['<rootDir>/test'],
  testMatch: ['**/*.test.ts'],
  // These take long, or need Wine, QEMU, other programs or the network. They have commands of their own.
  testPathIgnorePatterns: [
    '\\.slow\\.test\\.ts$',
    '<rootDir>/test/windows/',
    '<rootDir>/test/usb/',
    '<rootDir>/test/package/',
    '<rootDir>/test/judges/',
  ],
  moduleNameMapper: { '^music-metadata$': '<rootDir>/test/support/music-metadata.js' },
  transform: { '\\.ts$': ['@swc/jest', { jsc: { target: 'es2022' } }] },
  // Many tests wait for a child process, so even two cores are worth two workers.
  maxWorkers: Math.min(4, require('node:os').availableParallelism()),
  // Looking up a global is slow inside Jest's sandbox, so the ones in hot loops are passed to each module.
  sandboxInjectedGlobals: ['Math', 'Object', 'Array', 'Number', 'String', 'Symbol', 'Uint8Array', 'Buffer'],
  testTimeout: 60_000,
};
