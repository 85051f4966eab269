// exiftool finds the same pictures in the tests' files as the server does, and reads the orientation that it adds.
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { eventually, serving } from '../serve/client';
import { photo, PREVIEW_FORMATS, withPreviews } from '../support/photos';
import { judge } from './programs';

const tagsOf = (...args: string[]) => JSON.parse(judge('exiftool', ['-j', '-n', ...args]));

it.each(PREVIEW_FORMATS)('finds the previews that exiftool does in %s', (format) =>
  serving({ [`a.${format}`]: withPreviews(format) }, async (dav, rig) => {
    const [tags] = tagsOf('-a', '-b', '-G1', '-preview:all', '-JpgFromRaw', join(rig.phone, `a.${format}`));
    for (const query of ['thumbnail', 'thumbnail=large']) {
      const { text } = await dav.ask('GET', `a.${format}?${query}`);
      expect(Object.values(tags).includes(`base64:${btoa(text)}`)).toBe(true);
    }
  }),
);

it('sends the thumbnail and the orientation that exiftool wrote, in a JPEG that ffmpeg turns upright', () =>
  serving({}, async (dav, rig) => {
    const [file, thumbnail, sent] = [join(rig.phone, 'a.jpg'), join(rig.local, 't.jpg'), join(rig.local, 'sent.jpg')];
    const ffmpeg = (...args: string[]) => judge('ffmpeg', ['-v', 'error', ...args]);
    ffmpeg('-f', 'lavfi', '-i', 'testsrc=size=640x480', '-frames:v', '1', file);
    ffmpeg('-i', file, '-s', '160x120', thumbnail);
    judge('exiftool', ['-overwrite_original', '-Orientation#=6', `-ThumbnailImage<=${thumbnail}`, file]);
    await eventually(async () => expect(await dav.status('GET', 'a.jpg?thumbnail')).toBe(200));
    writeFileSync(sent, (await dav.ask('GET', 'a.jpg?thumbnail')).text, 'latin1');
    ffmpeg('-i', sent, `${sent}.png`);
    expect(tagsOf(sent, `${sent}.png`)).toMatchObject([
      { Orientation: 6, ImageSize: '160 120' },
      { ImageSize: '120 160' },
    ]);
  }));

it("reads the tests' photo as it is meant", () =>
  serving({ 'a.jpg': photo({ orientation: 8 }) }, async (_, rig) =>
    expect(tagsOf(join(rig.phone, 'a.jpg'))).toMatchObject([
      { FileSize: 3_000_000, Orientation: 8, ThumbnailLength: 15_000, ImageSize: '640 480' },
    ]),
  ));
