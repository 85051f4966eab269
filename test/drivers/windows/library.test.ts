import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { windowsDriver } from '../../../src/drivers/windows';
import { ABI_VERSION, loadLibrary } from '../../../src/drivers/windows/shim/library';

// The driver loads ffi-rs with a require of its own.
let mockRequire: () => unknown;
const mockResolve = () => join(__dirname, '../../../package.json');
jest.mock('node:module', () => ({ createRequire: () => Object.assign(mockRequire, { resolve: mockResolve }) }));

const real = { platform: process.platform, arch: process.arch };
const runOn = (machine: { platform: string; arch: string }) =>
  Object.defineProperties(process, { platform: { value: machine.platform }, arch: { value: machine.arch } });

const ffiWithVersion = (version: number, open: (library: { path: string }) => void = () => undefined) => ({
  DataType: {},
  open,
  load: ({ paramsValue }: { paramsValue: Buffer[] }) => paramsValue[0].writeInt32LE(version),
});

function fail(message: string): never {
  throw new Error(message);
}

beforeEach(() => runOn({ platform: 'win32', arch: 'x64' }));
afterEach(() => runOn(real));

describe('loading the shim', () => {
  test('says which Node.js to install on another architecture', async () => {
    runOn({ platform: 'win32', arch: 'arm64' });
    await expect(windowsDriver.list()).rejects.toMatchObject({
      kind: 'no-device',
      message: expect.stringContaining('win32-arm64'),
    });
    expect(await windowsDriver.diagnose!()).toMatchObject([
      { status: 'problem', cure: expect.stringContaining('x64 Node.js') },
    ]);
  });

  test.each([
    [
      'ffi-rs is missing',
      () => fail("Cannot find module 'ffi-rs'\nRequire stack:"),
      /the ffi-rs package: Cannot find module 'ffi-rs'$/,
    ],
    [
      'the DLL is missing',
      () => ffiWithVersion(ABI_VERSION, () => fail('os error 126')),
      /wpd-shim-x64.dll: os error 126/,
    ],
    ['the DLL is of another version', () => ffiWithVersion(ABI_VERSION + 1), /ABI version/],
  ])('says to install again when %s', (_, ffi, message) => {
    mockRequire = ffi;
    expect(loadLibrary).toThrow(
      expect.objectContaining({
        message: expect.stringMatching(message),
        advice: expect.stringMatching(/^Install wpd again/),
      }),
    );
  });

  test("expects the version that the shim's source has", () => {
    const source = readFileSync(join(__dirname, '../../../native-bindings/src/exports.cpp'), 'utf8');
    expect(source).toContain(`kAbiVersion = ${ABI_VERSION};`);
  });
});
