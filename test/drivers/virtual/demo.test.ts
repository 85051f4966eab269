import { createHash } from 'node:crypto';
import ExifReader from 'exifreader';
import { openDevice } from '../../../src';
import { scratchFolder } from '../../support/files';

it("keeps the camera's pictures byte for byte, and has albums of different pictures from several years", async () => {
  const device = await openDevice('demo', { home: scratchFolder() });
  const filesIn = async (folder: string) => {
    const paths: string[] = [];
    for await (const { path } of device.list(folder)) paths.push(path);
    return Promise.all(paths.sort().map((path) => device.readFile(path)));
  };
  const [camera, ...albums] = await Promise.all(
    ['/DCIM/Camera', '/Pictures/Travels', '/Pictures/Wallpapers'].map(filesIn),
  ).finally(() => device.close());
  expect(createHash('sha256').update(Buffer.concat(camera)).digest('hex')).toMatch(/^77dceb35e3a15223/);

  const tags = albums.flat().map((data) => ExifReader.load(data));
  expect(new Set(albums.flat().map((data) => data.toString('hex', 1000))).size).toBe(20);
  expect(new Set(tags.map((each) => each.DateTimeOriginal.description.slice(0, 4))).size).toBe(4);
  expect(tags.filter((each) => each['Image Height'].value > each['Image Width'].value)).toHaveLength(5);
});
