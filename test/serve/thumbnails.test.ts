import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import fc from 'fast-check';
import { serve, type Faults } from '../../src';
import { ThumbnailCache } from '../../src/serve/thumbnails/cache';
import { jpegSize, parseJpeg } from '../../src/serve/thumbnails/formats/jpeg';
import { parsePhoto } from '../../src/serve/thumbnails/formats/parse-photo';
import { readerOf } from '../../src/serve/thumbnails/formats/photo';
import { embeddedPreview, uprightThumbnail } from '../../src/serve/thumbnails/previews';
import { Rig } from '../support/phone';
import { photo, picture, PREVIEW_FORMATS, tiff, withPreviews } from '../support/photos';
import { holds } from '../support/properties';
import { DavClient, eventually, serving } from './client';

const [SEEKS, CANNOT_SEEK]: Faults[] = [{ like: undefined }, { like: 'pixel' }];
const BOTH: [string, Faults][] = [
  ['can', SEEKS],
  ['cannot', CANNOT_SEEK],
];

/** The stored size and the orientation, or the status. test/judges has exiftool read them. */
async function seen(dav: DavClient, path: string) {
  const { status, text } = await dav.ask('GET', path);
  if (status !== 200) return status;
  const read = readerOf(Buffer.from(text, 'latin1'));
  const { width, height } = await jpegSize(read);
  return `${width}x${height} ${(await parseJpeg(read)).orientation ?? 1}`;
}

/** Serves `a.jpg`, for which the device has a thumbnail. */
async function withOwnThumbnail(file: Buffer, thumbnail: Buffer, work: (dav: DavClient) => Promise<void>) {
  await new Rig({ 'a.jpg': file }).use({}, async (device) => {
    await device.writeResource('/a.jpg', 'WPD_RESOURCE_THUMBNAIL', thumbnail);
    const server = await serve(device, { path: (await device.storages())[0].path });
    await work(new DavClient(server.url)).finally(() => server.close());
  });
}

describe.each(BOTH)('on a device that %s seek', (_, faults) => {
  it("gives a JPEG's Exif thumbnail with the photo's orientation", () => {
    const orientations = [1, 2, 3, 4, 5, 6, 7, 8];
    const files = orientations.map((orientation) => [`${orientation}.jpg`, photo({ orientation, length: 0 })]);
    return serving(
      Object.fromEntries(files),
      async (dav) => {
        for (const each of orientations) expect(await seen(dav, `${each}.jpg?thumbnail`)).toBe(`160x120 ${each}`);
        const { text, headers } = await dav.ask('GET', '1.jpg?thumbnail');
        expect(text).toBe(picture(160, 120, { length: 15_000 }).toString('latin1'));
        expect(headers['content-type']).toBe('image/jpeg');
      },
      faults,
    );
  });

  it.each(PREVIEW_FORMATS)('gives the smallest and the largest picture in a %s file', (format) =>
    serving(
      { [`a.${format}`]: withPreviews(format, { orientation: 8 }) },
      async (dav) => {
        expect(await seen(dav, `a.${format}?thumbnail`)).toBe('160x120 8');
        expect(await seen(dav, `a.${format}?thumbnail=large`)).toBe('640x480 8');
      },
      faults,
    ),
  );

  it('gives a long preview whole, and passes over one of more than 8 MiB', () => {
    const [long, tooLong] = [700_000, (8 << 20) + 1].map((length) => picture(640, 480, { length }));
    return serving(
      { 'a.cr2': withPreviews('cr2', { large: long }), 'b.rw2': withPreviews('rw2', { large: tooLong }) },
      async (dav) => {
        expect((await dav.ask('GET', 'a.cr2?thumbnail=large')).text === long.toString('latin1')).toBe(true);
        expect(await seen(dav, 'b.rw2?thumbnail=large')).toBe('160x120 1');
      },
      faults,
    );
  });

  it('has none for a photo without one, one that is cut short, an empty file or a text', () => {
    const files = {
      'a.jpg': photo({ thumbnail: null, length: 0 }),
      'cut.jpg': photo().subarray(0, 50_000),
      'empty.nef': '',
      'far.arw': tiff([{ 0x201: 0xfffffff0, 0x202: 400_000 }]),
      'a.txt': 'text',
    };
    return serving(
      files,
      async (dav) => {
        for (const name of Object.keys(files))
          for (const query of ['thumbnail', 'thumbnail=large']) expect(await seen(dav, `${name}?${query}`)).toBe(204);
      },
      faults,
    );
  });
});

// The device is unplugged if more than that many bytes are asked of it.
it.each([
  ['can', SEEKS, 24 << 10, 8],
  ['cannot', CANNOT_SEEK, 56 << 10, 7],
])('reads little of a 3 MB photo where the device %s seek', (_, faults, unplugAfter, commands) =>
  serving(
    { 'a.jpg': photo({ orientation: 6 }) },
    async (dav, rig) => {
      expect(await seen(dav, 'a.jpg?thumbnail')).toBe('160x120 6');
      expect(rig.commands.filter(({ name }) => name.includes('RESOURCES')).length).toBeLessThanOrEqual(commands);
    },
    { ...faults, unplugAfter },
  ),
);

it.each([
  ['can', SEEKS, '160x120 1'],
  ['cannot', CANNOT_SEEK, 204],
])('does not read its way to a thumbnail past 512 KiB where the device %s seek', (_, faults, expected) =>
  serving(
    { 'a.pef': withPreviews('pef', { large: picture(640, 480, { length: 270_000 }) }) },
    async (dav) => expect(await seen(dav, 'a.pef?thumbnail')).toBe(expected),
    { ...faults, unplugAfter: 32 << 10 },
  ),
);

it.each([
  ['turns one that is stored sideways', { orientation: 6 }, [96, 64], '96x64 6'],
  ['leaves one that the phone has turned', { orientation: 6 }, [64, 96], '64x96 1'],
  ['leaves a turned one of a tall photo', { orientation: 8, width: 480, height: 640 }, [96, 64], '96x64 1'],
  ['leaves one of an upright photo', { orientation: 1 }, [96, 64], '96x64 1'],
  ["takes the photo's for a half turn", { orientation: 3 }, [96, 64], '160x120 3'],
  ["takes the photo's for a square one", { orientation: 6 }, [64, 64], '160x120 6'],
  ['leaves it where nothing tells', { orientation: 3, thumbnail: null }, [96, 64], '96x64 1'],
])("given the device's own thumbnail, %s", (_, options, [width, height], expected) =>
  withOwnThumbnail(photo({ ...options, length: 0 }), picture(width, height), async (dav) =>
    expect(await seen(dav, 'a.jpg?thumbnail')).toBe(expected),
  ),
);

it("gives the device's thumbnail for a large one where the file holds none", () =>
  withOwnThumbnail(picture(640, 480), picture(96, 64), async (dav) =>
    expect(await seen(dav, 'a.jpg?thumbnail=large')).toBe('96x64 1'),
  ));

it('does not turn an Exif thumbnail that is upright already', () =>
  serving({ 'a.jpg': photo({ orientation: 6, length: 0, thumbnail: picture(120, 160) }) }, async (dav) =>
    expect(await seen(dav, 'a.jpg?thumbnail')).toBe('120x160 1'),
  ));

it('asks the device once for each version of a file, also if there is none', () =>
  serving({ 'a.jpg': photo({ length: 0 }), 'b.jpg': picture(64, 48) }, async (dav, rig) => {
    const askAll = () => Promise.all(['a', 'a', 'b', 'b'].map((name) => seen(dav, `${name}.jpg?thumbnail`)));
    for (let round = 0; round < 2; round++) expect(await askAll()).toEqual(['160x120 1', '160x120 1', 204, 204]);
    expect(rig.sent('RESOURCES_OPEN')).toBe(4);
    writeFileSync(join(rig.phone, 'b.jpg'), photo({ orientation: 6, length: 0 }));
    await eventually(async () => expect(await seen(dav, 'b.jpg?thumbnail')).toBe('160x120 6'));
  }));

it('lets the browser keep an answer whose URL names a version, unless a read failed', () =>
  serving(
    { 'a.jpg': photo({ length: 0 }), 'none.jpg': 'text', 'bad.jpg': photo({ length: 0 }) },
    async (dav, rig) => {
      const caching = async (path: string) => (await dav.ask('GET', path)).headers['cache-control'];
      expect(await caching('a.jpg?thumbnail')).toBe('private, no-cache');
      for (const name of ['a', 'none'])
        expect(await caching(`${name}.jpg?thumbnail&v=1`)).toBe('private, max-age=31536000, immutable');
      expect(await caching('bad.jpg?thumbnail&v=1')).toBe('private, no-cache');
      const opened = rig.sent('RESOURCES_OPEN');
      expect(await seen(dav, 'bad.jpg?thumbnail')).toBe(204);
      expect(rig.sent('RESOURCES_OPEN')).toBeGreaterThan(opened);
    },
    { unreadable: 'bad.jpg' },
  ));

it('tries again where a stream fails to open', () =>
  serving(
    Object.fromEntries([1, 2, 3].map((name) => [`${name}.jpg`, photo({ length: 0 })])),
    async (dav) => {
      for (const name of [1, 2, 3]) expect(await seen(dav, `${name}.jpg?thumbnail`)).toBe('160x120 1');
    },
    { flakyOpen: 2 },
  ));

it.each(BOTH)('stops reading for a request that is abandoned, where the device %s seek', (_, faults) =>
  serving(
    { 'a.cr2': withPreviews('cr2', { large: picture(640, 480, { length: 4_000_000 }) }) },
    async (dav, rig) => {
      const { request } = dav.begin('GET', 'a.cr2?thumbnail=large');
      await new Promise<void>((resolve) => (rig.before('RESOURCES_READ', 6, resolve), request.end()));
      request.destroy();
      await eventually(async () => expect(rig.sent('RESOURCES_CLOSE')).toBe(rig.sent('RESOURCES_OPEN')));
      // The whole preview takes 160 reads.
      expect(rig.sent('RESOURCES_READ')).toBeLessThan(20);
    },
    { ...faults, slow: 500_000 },
  ),
);

it('drops the thumbnail that was used least recently when the cache is full', async () => {
  const cache = new ThumbnailCache(25_000);
  let fetched = '';
  for (const key of 'abacab')
    await cache.get(key, async () => ((fetched += key), { picture: Buffer.alloc(10_000), isFinal: true }));
  expect(fetched).toBe('abcb');
});

it('finds a JPEG or nothing in a damaged file, within a bounded number of reads', async () => {
  const contents = { orientation: 6, small: picture(16, 8), large: picture(32, 16) };
  const files = [
    photo({ orientation: 6, length: 0, width: 32, height: 16, thumbnail: contents.small }),
    ...PREVIEW_FORMATS.map((format) => withPreviews(format, contents)),
  ];
  const place = fc.oneof(fc.nat(200), fc.nat(1200), fc.integer({ min: 40_000, max: 40_500 }));
  const damage = fc.array(fc.tuple(place, fc.oneof(fc.constantFrom(0, 1, 8, 255), fc.nat(255))), { maxLength: 30 });
  const kinds = fc.constantFrom('small', 'large');
  await holds(
    fc.asyncProperty(fc.nat(files.length - 1), damage, fc.option(place), kinds, async (index, changes, cut, kind) => {
      const file = Buffer.from(files[index].subarray(0, cut ?? undefined));
      for (const [at, byte] of changes) file[at % file.length] = byte;
      let reads = 0;
      const read = async (offset: number, length: number) => {
        if (++reads > 1000 || !(offset >= 0 && length <= 8 << 20)) throw new Error(`Read ${length} at ${offset}`);
        return file.subarray(offset, offset + length);
      };
      const parsed = await parsePhoto(read);
      const found = [await embeddedPreview(read, parsed, kind), await uprightThumbnail(read, parsed, contents.small)];
      return found.every((jpeg) => jpeg === undefined || jpeg.readUInt16BE() === 0xffd8);
    }),
  );
});

it('ends on a directory that follows itself', () => {
  const file = tiff([{ 0x14a: 8 }]);
  file.writeUInt32LE(8, file.length - 4);
  return serving({ 'a.dng': file }, async (dav) => expect(await seen(dav, 'a.dng?thumbnail')).toBe(204));
});
