module.exports = {
  rootDir: __dirname,
  roots: ['<rootDir>/test'],
  testMatch: ['**/*.test.ts'],
  // These need Wine, QEMU, other programs or the network, and have commands of their own.
  testPathIgnorePatterns: [
    '<rootDir>/test/windows/',
    '<rootDir>/test/usb/',
    '<rootDir>/test/package/',
    '<rootDir>/test/judges/',
  ],
  transform: { '\\.ts$': ['@swc/jest', { jsc: { target: 'es2022' } }] },
  // Many tests wait for a child process, so even two cores are worth two workers.
  maxWorkers: Math.min(4, require('node:os').availableParallelism()),
  testTimeout: 60_000,
};
