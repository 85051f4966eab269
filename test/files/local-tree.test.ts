import { sync } from '../../src';
import { counts, Rig } from '../support/phone';

// As Node does on Windows for OneDrive's files and folders, which are reparse points.
jest.mock('node:fs', () => {
  const fs = jest.requireActual('node:fs');
  const asLink = ({ name }) => ({ name, isFile: () => false, isDirectory: () => false, isSymbolicLink: () => true });
  const readdirSync = (path: string, options) =>
    path.includes('OneDrive') ? fs.readdirSync(path, options).map(asLink) : fs.readdirSync(path, options);
  return { ...fs, readdirSync };
});

it('asks lstat before it believes that something is a link', async () => {
  const rig = new Rig({}, { 'OneDrive/Pictures/a.jpg': 'a' });
  const [here, there] = [`${rig.local}/OneDrive`, 'device:/Internal storage'];
  expect(counts(await rig.use({}, (device) => sync(device, here, there)))).toEqual([1, 0, 0, 0]);
  expect(counts(await rig.use({}, (device) => sync(device, there, here)))).toEqual([0, 1, 0, 0]);
});
