import { createHash } from 'node:crypto';
import { openDevice } from '../../../src';
import { jpegSize } from '../../../src/serve/thumbnails/formats/jpeg';
import { readerOf } from '../../../src/serve/thumbnails/formats/photo';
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

  const pictures = albums.flat();
  const sizes = await Promise.all(pictures.map((data) => jpegSize(readerOf(data))));
  expect(new Set(pictures.map((data) => data.toString('hex', 1000))).size).toBe(20);
  expect(new Set(pictures.map((data) => /(\d{4}):\d\d:\d\d /.exec(data.toString('latin1'))[1])).size).toBe(4);
  expect(sizes.filter(({ width, height }) => height > width)).toHaveLength(5);
});
