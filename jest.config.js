module.exports = {
  rootDir: __dirname,
  roots: ['<rootDir>/test'],
  testMatch: ['**/*.test.ts'],
  // These two need Wine and QEMU, and have commands of their own.
  testPathIgnorePatterns: ['<rootDir>/test/windows/', '<rootDir>/test/usb/'],
  transform: { '\\.ts$': ['@swc/jest', { jsc: { target: 'es2022' } }] },
  testTimeout: 60_000,
};
