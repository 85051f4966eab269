import fs from 'node:fs';
import { Rig } from '../../support/phone';

it("lists OneDrive's files and folders, which readdir on Windows calls links", async () => {
  const rig = new Rig({ 'Pictures/a.jpg': 'a' });
  const { readdirSync } = fs;
  const asLink = { isFile: () => false, isDirectory: () => false, isSymbolicLink: () => true };
  const spy = jest
    .spyOn(fs, 'readdirSync')
    .mockImplementation((path) => readdirSync(path).map((name) => ({ name, ...asLink })) as never);
  const data = await rig
    .use({}, (device) => device.readFile('/Pictures/a.jpg'))
    .finally(() => expect(spy).toHaveBeenCalled());
  spy.mockRestore();
  expect(String(data)).toBe('a');
});
