import { join } from 'node:path';
import { findOwnFile } from '../../src/host/own-files';
import { scratchFolder, writeTree } from '../support/files';

it.each([
  ['installed', 'node_modules/wpd/dist/index.js', 'node_modules/wpd/native/a.dll'],
  ['beside a bundle', 'out/app.js', 'out/a.dll'],
  [
    'unpacked from an asar',
    'app.asar/node_modules/wpd/dist/index.js',
    'app.asar.unpacked/node_modules/wpd/native/a.dll',
  ],
])('finds a file that is %s', (_, code, file) => {
  const root = writeTree(scratchFolder(), { [code]: '', [file]: '', [file.replace('.unpacked', '')]: '' });
  expect(findOwnFile('native', 'a.dll', join(root, code))).toBe(join(root, file));
  expect(findOwnFile('native', 'b.dll', join(root, code))).toBeUndefined();
});
