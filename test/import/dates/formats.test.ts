import { closeSync, openSync, truncateSync } from 'node:fs';
import { join } from 'node:path';
import fc from 'fast-check';
import { wallText } from '../../../src/helpers/wall-clock';
import { FileWindow, MOST_BYTES } from '../../../src/import/dates/file-window';
import { parseDateText } from '../../../src/import/dates/metadata/date-text';
import { readCapture } from '../../../src/import/dates/read-capture';
import {
  bytes,
  DATED_FILES,
  FILES_WITH_SERIAL,
  heic,
  png,
  SERIAL,
  SONY_WITH_INTERNAL_SERIAL,
  SONY_XML,
  STATED,
} from '../../support/dated-files';
import { scratchFolder, writeTree } from '../../support/files';
import { box, clip, jpeg } from '../../support/media';
import { DAY, ImportRig, TAKEN } from '../library';

const fs = jest.requireActual('node:fs');
const folder = scratchFolder();
const pathOf = (data: Buffer) => join(writeTree(folder, { file: data }), 'file');

/** What the file states, and how many bytes were read to learn it. */
async function measure(path: string) {
  const spy = jest.spyOn(fs, 'readSync');
  try {
    const capture = await readCapture(path);
    return { ...capture, read: spy.mock.results.reduce((sum, { value }) => sum + value, 0) };
  } finally {
    spy.mockRestore();
  }
}

it.each(Object.keys(DATED_FILES))('reads the date of %s', async (name) => {
  const { taken, header } = await readCapture(pathOf(DATED_FILES[name]));
  expect(wallText(taken?.wall ?? header?.time)).toBe(STATED);
});

it('follows the boxes of a motion photo, and skips its picture and video', async () => {
  const { taken, read } = await measure(pathOf(heic(2_500_000, 3_000_000)));
  expect(wallText(taken.wall)).toBe(STATED);
  expect(read).toBeGreaterThan(0);
  expect(read).toBeLessThan(100_000);
});

it.each([DATED_FILES['day.mp4'], png('tEXt', 'Creation Time\0Fri, 31 May 2024 23:29:05 GMT')])(
  'takes a date in Z or GMT for UTC, and not for the wall clock (%#)',
  async (data) => expect(await readCapture(pathOf(data))).toMatchObject({ taken: undefined, header: { clock: 'utc' } }),
);

it.each([
  'Fri 31 May 2024 11:29:05 PM CEST',
  '31 May 2024 23:29:05',
  'Fri May 31 23:29:05 2024',
  '2024/ 5/31 23:29:05',
  '2024-05-31T23:29:05.250+02:00',
])('reads "%s"', (text) => expect(wallText(parseDateText(text).wall)).toBe(STATED));

describe('the serial number', () => {
  it.each(Object.keys(FILES_WITH_SERIAL))('is read from %s', async (name) =>
    expect((await readCapture(pathOf(FILES_WITH_SERIAL[name]))).serial).toBe(SERIAL),
  );

  it("is a Sony's internal one, if it has no other", async () =>
    expect((await readCapture(pathOf(SONY_WITH_INTERNAL_SERIAL))).serial).toBe('0000020304ff'));

  it('tells bodies apart in the layout, also for a sidecar that comes later', async () => {
    const rig = new ImportRig({ 'DCIM/a.jpg': FILES_WITH_SERIAL['body.jpg'], 'DCIM/b.jpg': jpeg(TAKEN) });
    const options = { layout: '{serial}/{name}.{ext}' };
    await rig.run(options);
    writeTree(rig.phone, { 'DCIM/a.xmp': 'edits' });
    await rig.run(options);
    expect(rig.filed()).toEqual([`${SERIAL}/a.jpg`, `${SERIAL}/a.xmp`, 'unknown/b.jpg']);
  });
});

describe("a Sony clip's XML", () => {
  const layout = '{year}/{date}/{model} {serial} {name}.{ext}';
  const filed = async (files: Record<string, Buffer | string>) =>
    (await new ImportRig(files).run({ layout })).copied[0].to.replaceAll('\\', '/');
  const movie = clip('2024-06-01T06:29:05');

  it('gives its model, serial number and zone, beside the clip or inside it', async () => {
    const inside = bytes(movie, box('meta', '\0\0\0\0', box('xml ', '\0\0\0\0', SONY_XML)));
    for (const files of [{ 'DCIM/C0001.MP4': movie, 'DCIM/C0001M01.XML': SONY_XML }, { 'DCIM/C0001.MP4': inside }])
      expect(await filed(files)).toContain(`${DAY}/ILCE-7M3 5012345 C0001.MP4`);
  });

  it("does not override the clip's own date", async () =>
    expect(await filed({ 'DCIM/C0001.MP4': clip('2024-09-10T12:00'), 'DCIM/C0001M01.XML': SONY_XML })).toContain(
      '2024-09-',
    ));
});

it('dates a MOD clip by its MOI file', async () => {
  const rig = new ImportRig({ 'DCIM/MOV001.MOD': 'frames', 'DCIM/MOV001.MOI': DATED_FILES['a.moi'] });
  expect((await rig.run()).copied).toMatchObject(Array(2).fill({ date: STATED, dateFrom: 'file' }));
});

describe('a damaged file', () => {
  const samples = [DATED_FILES, FILES_WITH_SERIAL, [SONY_WITH_INTERNAL_SERIAL, bytes(SONY_XML)]]
    .flatMap((files) => Object.values(files))
    .map((sample) => sample.subarray(0, 2000));
  const signatures = ['\x89LFP', 'IIU\0', 'GIF89a', '\xff\xd8'];
  const damaged = fc
    .tuple(
      fc.constantFrom(...samples),
      fc.array(fc.tuple(fc.nat(), fc.oneof(fc.constantFrom(0, 1, 8, 127, 255), fc.nat(255))), { maxLength: 8 }),
      fc.option(fc.nat(), { freq: 2 }),
    )
    .map(([sample, changes, cut]) => {
      const data = Buffer.from(sample);
      for (const [at, value] of changes) data[at % data.length] = value;
      return data.subarray(0, cut === null ? undefined : cut % data.length);
    });
  const starts = [...samples.map((sample) => sample.subarray(0, 16)), ...signatures];
  const random = fc
    .tuple(fc.constantFrom(...starts), fc.uint8Array({ maxLength: 400, size: 'max' }))
    .map(([start, rest]) => bytes(start, [...rest]));

  it('never makes reading fail, or give an impossible date', async () => {
    const property = fc.asyncProperty(fc.oneof(damaged, damaged, random), async (data) => {
      const { taken, header } = await readCapture(pathOf(data));
      expect(wallText(taken?.wall ?? header?.time ?? 0)).toMatch(/^(18|19|20)\d\d-/);
    });
    await fc.assert(property, { seed: 22, numRuns: 1000 });
  });

  it('is not read through, however large it claims to be', async () => {
    for (const start of starts) {
      const path = pathOf(bytes(start));
      truncateSync(path, 1.5 * MOST_BYTES);
      expect((await measure(path)).read).toBeLessThan(MOST_BYTES + (2 << 20));
    }
  });

  it('reads as ended once a parser has gone in circles', () => {
    const descriptor = openSync(pathOf(Buffer.alloc(8, 1)), 'r');
    const file = FileWindow.ofFile(descriptor);
    let reads = 0;
    while (file.uint(0, 1) === 1 && reads < 1e6) reads++;
    closeSync(descriptor);
    expect(reads).toBe(100_000);
  });
});
