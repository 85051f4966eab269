import { join } from 'node:path';
import fc from 'fast-check';
import { ClipTimes } from '../../../src/import/dates/clip-times';
import { readCapture } from '../../../src/import/dates/read-capture';
import { localZone, parseWallTime, wallText } from '../../../src/helpers/wall-clock';
import { scratchFolder, writeTree } from '../../support/files';
import { box, clip, jpeg, raw } from '../../support/media';

const HOUR = 3_600_000;
const utc = (text: string) => Date.parse(`${text}Z`);
const folder = scratchFolder();
const capture = (data: Buffer) => readCapture(join(writeTree(folder, { file: data }), 'file'));

it.each([
  '0000:00:00 00:00:00',
  '1970:01:01 01:00:00',
  '1904:01:01 00:00:00',
  '2023:02:30 10:00:00',
  '2024:05:31 25:00:00',
  '    :  :     :  :  ',
  '2999:01:01 00:00:00',
])('"%s" is no date', (text) => expect(parseWallTime(text)).toBeUndefined());

describe('a clip shot at 23:30, seven hours behind UTC', () => {
  const [WALL, INSTANT] = ['2024-05-31T23:30:00', '2024-06-01T06:30:00'];
  const wall = utc(WALL) - 60_000;
  const android = { values: { 'com.android.version': '14' } };

  it.each<[string, Buffer, { zone?: number; saved?: number } | undefined, string?, number?]>([
    [
      "by an iPhone's own date",
      clip(INSTANT, { values: { 'com.apple.quicktime.creationdate': `${WALL}-0700` } }),
      undefined,
    ],
    ["by a Samsung's offset", clip(INSTANT, { values: { 'com.samsung.android.utc_offset': '-0700' } }), undefined],
    ["by a camera's mark", clip(WALL, { userData: [box('NCDT')] }), undefined],
    [
      "by its time on the card, in spite of a GoPro's mark",
      clip(INSTANT, { userData: [box('FIRM')] }),
      undefined,
      'GX010001.MP4',
      new Date(WALL).getTime() + 10_000,
    ],
    [
      "by a photo's zone, with a HERO11's firmware",
      clip(INSTANT, { userData: [box('FIRM', 'H22.01.02.10.00')] }),
      { zone: -7 * HOUR },
    ],
    [
      "by a camera's mark, though it is half an hour long",
      clip(WALL, { seconds: 1800, userData: [box('FIRM', 'HD9.01.01.60.00')] }),
      undefined,
      'GX010001.MP4',
      new Date(WALL).getTime() + HOUR / 2,
    ],
    ['by its name', clip(INSTANT, android), undefined, 'VID_20240531_232950.mp4'],
    ["by a photo's zone", clip(INSTANT, android), { zone: -7 * HOUR }, 'PXL_20240601_063000000.mp4'],
    ["by a photo's time on the phone", clip(INSTANT), { saved: utc(INSTANT) - 60_000 }, 'a.mp4', utc(INSTANT) + 10_000],
    [
      "by a photo's time on the camera",
      clip(WALL, { seconds: 400 }),
      { saved: wall + 2 * HOUR },
      'a.mp4',
      wall + 2 * HOUR + 460_000,
    ],
    ['by a photo a minute earlier, on a camera', clip(WALL), { zone: -7 * HOUR }],
    ['by a photo a minute earlier, on a phone', clip(INSTANT), { zone: -7 * HOUR }],
  ])('is dated %s', async (_, data, photo, name = 'a.mp4', saved = undefined) => {
    const clips = new ClipTimes();
    if (photo) clips.addPhoto({ wall, saved: undefined, ...photo });
    const { taken, header } = await capture(data);
    expect(wallText(taken?.wall ?? clips.wallOf(header, name, saved))).toBe(WALL);
  });

  it("is in this computer's zone where nothing else tells", async () => {
    const { header } = await capture(clip(INSTANT));
    expect(new ClipTimes().wallOf(header, 'a.mp4', undefined)).toBe(utc(INSTANT) + localZone(utc(INSTANT)));
  });
});

it('no damage to a file makes reading its date fail', async () => {
  const samples = [jpeg('2024-05-31T12:00'), raw('2024-05-31T12:00'), clip('2024-05-31T12:00', { values: { a: 'b' } })];
  const damage = fc.array(fc.tuple(fc.nat(260), fc.constantFrom(0, 1, 8, 127, 255)), { maxLength: 6 });
  const property = fc.asyncProperty(
    fc.constantFrom(...samples),
    damage,
    fc.nat(500),
    async (sample, changes, length) => {
      const data = Buffer.from(sample.subarray(0, length));
      for (const [at, value] of changes) data[at] = value;
      expect(await capture(data)).toBeDefined();
    },
  );
  await fc.assert(property, { seed: 5, numRuns: 400 });
});
