module.exports = {
  rootDir: __dirname,
  roots: ['<rootDir>/test'],
  testMatch: ['**/*.test.ts'],
  // These need Wine, QEMU or the network, and have commands of their own.
  testPathIgnorePatterns: ['<rootDir>/test/windows/', '<rootDir>/test/usb/', '<rootDir>/test/package/'],
  transform: { '\\.ts$': ['@swc/jest', { jsc: { target: 'es2022' } }] },
  testTimeout: 60_000,
};
