// Safe names, and the options that are rsync's. The judges hold those against rsync itself.
import { symlinkSync } from 'node:fs';
import { join } from 'node:path';
import fc from 'fast-check';
import { sync, upload } from '../../../src';
import { nameForDevices } from '../../../src/files/names/safe-names';
import { onPosix } from '../../support/cli';
import { readTree, scratchFolder } from '../../support/files';
import { counts, setTime } from '../../support/phone';
import { holds } from '../../support/properties';
import { errorsOf, Library } from '../music/library';

const ODD = { 'Live?/1.mp3': '1', 'Live?/CD 2/2.mp3': '2', 'A/why?.mp3': '3', 'A/who?.mp3': '4', 'A/ok.mp3': '5' };
const STRICT = { like: 'pixel', strictNames: true } as const;

onPosix('a refused name proposes safe names once for its folder, and a dry run warns', async () => {
  const library = new Library(ODD, { 'old.mp3': '' });
  expect((await library.sync({ dryRun: true }, STRICT)).warnings).toEqual([
    expect.stringMatching(/refuse the name of .*who\?.mp3 and of 1 more file beside it; safe names/),
    expect.stringMatching(/refuse the name of .*Live\?; safe names/),
  ]);
  const { failed } = await library.sync({}, STRICT);
  expect(failed.map(({ path, error }) => [path.slice(library.music.length), /safe names/.test(error.advice)])).toEqual([
    ['/A/who?.mp3', true],
    ['/A/why?.mp3', false],
    ['/Live?', true],
  ]);
  expect(counts(await library.sync({ safeNames: true, delete: true }, STRICT))).toEqual([4, 1, 1, 0]);
  expect(await library.sync({ safeNames: true, delete: true, dryRun: true }, STRICT)).toEqual(
    expect.not.objectContaining({ warnings: expect.anything() }),
  );
  expect(counts(await library.sync({ safeNames: true, delete: true }, STRICT))).toEqual([0, 5, 0, 0]);
  expect(library.names()).toEqual(['A/ok.mp3', 'A/who_.mp3', 'A/why_.mp3', 'Live_/1.mp3', 'Live_/CD 2/2.mp3']);
});

it('a safe name fits FAT and MTP, and stays as it is', () => {
  const part = fc.oneof(
    fc.string({ unit: 'binary', maxLength: 5 }),
    fc.constantFrom('.', ' ', '?', 'con', 'a'.repeat(251), '.mp3'),
  );
  holds(
    fc.property(fc.array(part, { maxLength: 4 }), (parts) => {
      const safe = nameForDevices(parts.join(''));
      expect(safe).toMatch(/^[^<>:"/\\|?*\p{Cc}]*[^<>:"/\\|?*\p{Cc}. ]$/u);
      expect([safe.length <= 254, Buffer.byteLength(safe) <= 255, nameForDevices(safe)]).toEqual([true, true, safe]);
    }),
  );
});

it('a list takes its files and folders, in either direction, and deletes only inside those folders', async () => {
  const library = new Library(
    { 'A/1': '1', 'A/2': '2', 'B/C/3': '3', 'D/4': '4' },
    { 'A/old': '', 'B/C/old': '', old: '' },
  );
  const filesFrom = library.list('# note\r\n/A/1\r\n\r\n./b\\c\\\r\n', 'list.txt');
  expect(errorsOf(await library.sync({ filesFrom, deleteExcluded: true }))).toEqual([]);
  expect(library.names()).toEqual(['A/1', 'A/old', 'B/C/3', 'old']);
  const copy = scratchFolder();
  await library.use({ like: 'pixel' }, (device) => sync(device, 'device:/Music', copy, { filesFrom }));
  expect(readTree(copy)).toEqual({ 'A/1': '1', 'B/C/3': '3' });
});

it('a line that names nothing in the source is reported, and nothing is deleted', async () => {
  const library = new Library({ 'A/1': '1' }, { 'A/old': '' });
  const filesFrom = library.list('A\n../list.txt\n', 'list.txt');
  expect(errorsOf(await library.sync({ filesFrom, delete: true }))[0]).toBe(
    `${filesFrom}, line 2: "../list.txt" is not in the source`,
  );
  expect(library.names()).toEqual(['A/1', 'A/old']);
});

it('what the filters leave out goes on request, unless they leave out everything', async () => {
  const files = { 'a.mp3': 'a', 'b.log': 'b', 'c.mp3': 'c' };
  const library = new Library(files, { ...files, 'd.log': 'd' });
  setTime(library.music, 'c.mp3', '2001-01-01');
  for (const filter of [{ include: '*.mp4' }, { olderThan: '2000-01-01' }])
    expect(errorsOf(await library.sync({ ...filter, deleteExcluded: true }))).toEqual([
      'Nothing was deleted: the source holds no files',
    ]);
  await library.use({}, (device) =>
    upload(device, `${library.music}/.`, '/Music', { exclude: '*.log', deleteExcluded: true } as object),
  );
  expect(library.names()).toHaveLength(4);
  await library.sync({ exclude: '*.log', newerThan: '2002-01-01', deleteExcluded: true });
  expect(library.names()).toEqual(['a.mp3']);
});

it('warns of an include that matches nothing, and not of one that others cover', async () => {
  const library = new Library({ 'a.mp3': '', 'b.ogg': '' });
  const { warnings } = await library.sync({ include: ['*.mp3', 'a.*', '*.ogg', '*.falc'], exclude: 'b.*' });
  expect(warnings).toEqual(['The include pattern "*.falc" matched nothing']);
});

onPosix('follows links on request; a broken or endless one fails alone and stops the deleting', async () => {
  const library = new Library({ 'A/1': '1', 'B/': '' }, { old: '' });
  const links = { file: 'A/1', folder: 'A', 'A/toB': '../B', 'B/toA': '../A', broken: 'nothing', up: '..' };
  for (const [name, target] of Object.entries(links)) symlinkSync(target, join(library.music, name));
  const errors = errorsOf(await library.sync({ copyLinks: true, delete: true }));
  expect(errors.filter((message) => message.includes('a folder that holds it'))).toHaveLength(4);
  expect(errors).toContainEqual(expect.stringMatching(/Cannot read .*broken/));
  expect(library.names()).toEqual(['A/1', 'B/toA/1', 'file', 'folder/1', 'old']);
  expect(errorsOf(await library.sync({ copyLinks: true, delete: true, exclude: ['to?', 'broken', 'up'] }))).toEqual([]);
  expect(library.names()).not.toContain('old');
});
