// exiftool writes the dates into files that ffmpeg made, and reads those of our own files.
import { basename, join } from 'node:path';
import { Sandbox } from '../support/cli';
import { DATED_FILES, FILES_WITH_SERIAL, SERIAL, SONY_WITH_INTERNAL_SERIAL, STATED } from '../support/dated-files';
import { scratchFolder, writeTree } from '../support/files';
import { box as mp4Box, clip, jpeg, raw } from '../support/media';
import { judge } from './programs';

const TAKEN = '2021:07:08 23:30:15';
const ffmpeg = (path: string, ...options: string[]) =>
  judge('ffmpeg', ['-v', 'error', '-f', 'lavfi', '-i', 'testsrc=size=64x48:duration=1', ...options, path]);

it.each([
  ['a.jpg', [`-DateTimeOriginal=${TAKEN}`, '-ModifyDate=2022:01:02 03:04:05']],
  ['a.jpg', [`-XMP:DateTimeOriginal=${TAKEN}+02:00`]],
  ['a.jpg', ['-IPTC:DateCreated=2021:07:08', '-IPTC:TimeCreated=23:30:15+02:00']],
  ['a.jp2', [`-EXIF:DateTimeOriginal=${TAKEN}`]],
  ['a.gif', [`-XMP:DateTimeOriginal=${TAKEN}`]],
  ['a.mov', ['-UserData:ContentCreateDate#=2021-07-09T06:30:15Z']],
  ['a.tif', [`-DateTimeOriginal=${TAKEN}`]],
  ['a.png', [`-EXIF:DateTimeOriginal=${TAKEN}`]],
  ['a.png', [`-XMP-photoshop:DateCreated=${TAKEN}`]],
  ['a.png', [`-PNG:CreationTime=${TAKEN}`]],
  ['a.webp', [`-DateTimeOriginal=${TAKEN}`]],
  ['a.avif', [`-DateTimeOriginal=${TAKEN}`]],
  ['a.mov', [`-Keys:CreationDate=${TAKEN}+09:00`, '-QuickTime:CreateDate=2021:07:08 14:30:15']],
  ['a.mp4', ['-QuickTime:CreateDate=2021:07:09 06:30:15']],
])('%s with %j is filed by that date', (name, tags) => {
  const box = new Sandbox({ 'DCIM/': '' });
  const path = join(box.phone, 'DCIM', name);
  ffmpeg(path, ...(/mov|mp4/.test(name) ? [] : ['-frames:v', '1']));
  judge('exiftool', ['-overwrite_original', ...tags, path]);
  const { out } = box.run(['import', 'out', '--json', '--fault', 'like=pixel'], { env: { TZ: 'America/Los_Angeles' } });
  expect(JSON.parse(out).copied).toMatchObject([{ date: '2021-07-08T23:30:15', dateFrom: 'file' }]);
});

it("reads the demo phone's pictures, and the tests' own files, as we do", () => {
  const box = new Sandbox().write({
    'card/DCIM/a.jpg': jpeg('2024-05-31T23:29'),
    'card/DCIM/b.tif': raw('2024-05-30T01:02:03'),
    'card/DCIM/c.mov': clip('2024-06-01T06:30', {
      values: { 'com.apple.quicktime.creationdate': '2024-05-31T23:30:00-0700' },
    }),
    'card/DCIM/d.mp4': clip('2024-04-01T06:30', { userData: [mp4Box('FIRM')] }),
  });
  const copied = ['demo', 'folder:card'].flatMap(
    (device) => box.json('import', 'out', '-d', device, '--fault', 'like=pixel').copied,
  );
  const tags = JSON.parse(judge('exiftool', ['-j', '-d', '%Y-%m-%dT%H:%M:%S', ...copied.map(({ to }) => to)]));
  expect(copied).toHaveLength(7);
  expect(copied.map(({ date }) => date)).toEqual(
    tags.map((each) => each.DateTimeOriginal ?? each.CreationDate ?? each.CreateDate),
  );
});

it.each(['a.mkv', 'a.webm', 'a.wmv', 'a.mxf', 'a.mp4'])('%s is filed by the time that ffmpeg gives it', (name) => {
  const box = new Sandbox({ 'DCIM/': '' });
  ffmpeg(join(box.phone, 'DCIM', name), '-metadata', 'creation_time=2021-07-09T06:30:15Z');
  const { out } = box.run(['import', 'out', '--json', '--fault', 'like=pixel'], { env: { TZ: 'America/Los_Angeles' } });
  expect(JSON.parse(out).copied).toMatchObject([{ date: '2021-07-08T23:30:15', dateFrom: 'file' }]);
});

it('a DV clip is filed by the wall clock that ffmpeg puts into its frames', () => {
  const box = new Sandbox({ 'DCIM/': '' });
  ffmpeg(join(box.phone, 'DCIM/a.dv'), '-target', 'pal-dv', '-metadata', 'creation_time=2021-07-08T23:30:15Z');
  expect(box.json('import', 'out').copied).toMatchObject([{ date: '2021-07-08T23:30:15', dateFrom: 'file' }]);
});

function tagsOf(files: Record<string, Buffer>, ...tags: string[]): [name: string, values: string[]][] {
  const folder = writeTree(scratchFolder(), files);
  const paths = Object.keys(files).map((name) => join(folder, name));
  const found = JSON.parse(judge('exiftool', ['-j', '-m', '-d', '%Y-%m-%dT%H:%M:%S', ...tags, ...paths]));
  return found.map(({ SourceFile, ...values }) => [
    basename(SourceFile),
    Object.values(values).map((value) => String(value).replace(/^(\d{4}):(\d\d):(\d\d) /, '$1-$2-$3T')),
  ]);
}

it("finds the stated date in the tests' own file of each format", () => {
  // exiftool reads Brotli only with a Perl module that Debian's package does not bring.
  // It also wants more of an MXF or DV file than we do, so ffmpeg judges those.
  const files = Object.fromEntries(Object.entries(DATED_FILES).filter(([name]) => !/(jxl|mxf|dv)$/.test(name)));
  const tags = [
    '-DateTimeOriginal',
    '-CreateDate',
    '-CreationDate',
    '-CreationTime',
    '-ContentCreateDate',
    '-DateTimeCreated',
    '-DateTime1',
  ];
  expect(tagsOf(files, ...tags)).toEqual(Object.keys(files).map((name) => [name, expect.arrayContaining([STATED])]));
});

it("finds the serial numbers in the tests' own files", () => {
  expect(tagsOf({ ...FILES_WITH_SERIAL, 'internal.jpg': SONY_WITH_INTERNAL_SERIAL }, '-*SerialNumber')).toEqual([
    ...Object.keys(FILES_WITH_SERIAL).map((name) => [name, [SERIAL]]),
    ['internal.jpg', ['0000020304ff']],
  ]);
});

it("finds the demo camera's settings in its JPEG and its DNG", () => {
  const box = new Sandbox();
  const settings = ['iso=800', 'aperture=f/2.8', 'shutter=1/60', 'exposure-bias=-1', 'white-balance=tungsten'];
  box.ok('camera', 'settings', ...settings, 'format=raw+jpeg', '-d', 'demo-camera');
  const { files } = box.json('camera', 'capture', '.', '-d', 'demo-camera');
  const tags = ['-ISO', '-FNumber', '-ExposureTime', '-ExposureCompensation', '-LightSource'];
  expect(judge('exiftool', ['-T', '-FileType', ...tags, ...files.map(({ to }) => to)])).toBe(
    ['JPEG', 'DNG'].map((type) => `${type}\t800\t2.8\t1/60\t-1\tTungsten (Incandescent)\n`).join(''),
  );
});
