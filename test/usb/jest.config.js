const base = require('../../jest.config');

module.exports = {
  rootDir: base.rootDir,
  roots: ['<rootDir>/test/usb'],
  testMatch: base.testMatch,
  transform: base.transform,
  globalSetup: '<rootDir>/test/usb/set-up.js',
  // One guest at a time, so that a busy machine does not trip the devices' own timeouts.
  maxWorkers: 1,
  testTimeout: 300_000,
  verbose: true,
};
