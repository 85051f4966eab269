import '../../support/watched-disk';
import { join } from 'node:path';
import { download, sync, type Faults, type SyncOptions } from '../../../src';
import { dayText } from '../../../src/helpers/text';
import { readTree, scratchFolder, writeTree } from '../../support/files';
import { counts, Rig } from '../../support/phone';
import { disk } from '../../support/watched-disk';

const PHONE = 'device:/Internal storage';
const down = (rig: Rig, options: SyncOptions = {}) => rig.use({}, (device) => sync(device, PHONE, rig.local, options));
const up = (rig: Rig, options: SyncOptions, faults: Faults = {}) =>
  rig.use(faults, (device) => sync(device, rig.local, PHONE, options));
const keptBy = ({ home }: Rig) => join(home, 'kept', 'v1');

it("keeps last year's photo when the camera uses its name again, each time", async () => {
  const rig = new Rig({ 'D/IMG.JPG': 'second' }, { 'D/IMG.JPG': 'first' });
  const { copied, keptIn } = await down(rig);
  expect([keptIn, copied[0].kept]).toEqual([join(keptBy(rig), dayText(new Date())), join(keptIn, 'D', 'IMG.JPG')]);
  writeTree(rig.phone, { 'D/IMG.JPG': 'the third' });
  await down(rig);
  expect(readTree(keptIn)).toEqual({ 'D/IMG.JPG': 'first', 'D/IMG-2.JPG': 'second' });
});

it('keeps nothing when told not to', async () => {
  const rig = new Rig({ a: 'newer' }, { a: 'old' });
  expect([(await down(rig, { backup: false })).copied[0].kept, readTree(rig.home)]).toEqual([undefined, {}]);
});

it('replaces nothing that it cannot keep', async () => {
  const rig = new Rig({ a: 'newer' }, { a: 'old' });
  writeTree(rig.home, { kept: 'in the way' });
  expect([(await down(rig)).failed[0].error.message, rig.onDisk()]).toEqual([
    expect.stringContaining('cannot keep'),
    { a: 'old' },
  ]);
});

it('copies and flushes the old file where it cannot link it, before the new one takes its place', async () => {
  const rig = new Rig({ a: 'newer' }, { a: 'old' });
  const log = await disk.watch(
    () => down(rig),
    (change) => {
      if (change.startsWith(`linkSync ${rig.local}`)) throw Object.assign(new Error('Another disk'), { code: 'EXDEV' });
    },
  );
  expect(Object.values(readTree(keptBy(rig)))).toEqual(['old']);
  expect(log.join('\n')).toMatch(/fsyncSync .*wpd-backup[^]*renameSync .*\.part /);
  if (process.platform !== 'win32') expect(log.join('\n')).toMatch(/fsyncSync .*\d{4}-\d\d-\d\d\nrenameSync .*\.part /);
});

it('lets other files go after 30 days, and never a picture or video', async () => {
  const rig = new Rig({ a: 'newer' }, { a: 'old' });
  const lately = dayText(new Date(Date.now() - 29 * 86_400_000));
  const staying = {
    '2020-01-01/D/a.CR3': '',
    '2020-01-01/unnamed': '\xff\xd8\xff',
    [`${lately}/a.txt`]: '',
    'mine/a.txt': '',
  };
  const bytes = Object.entries(staying).map(([name, data]) => [name, Buffer.from(data, 'latin1')]);
  writeTree(keptBy(rig), { ...Object.fromEntries(bytes), '2020-01-01/D/a.txt': '', '2020-01-02/b.mp3': '' });
  await down(rig);
  expect(readTree(keptBy(rig))).toEqual({ ...staying, [`${dayText(new Date())}/a`]: 'old' });
});

describe('--backup-dir', () => {
  it.each([down, up])('keeps what is replaced or deleted, beside earlier backups (%#)', async (run) => {
    const sides = [{ a: 'newer' }, { a: 'old', 'gone/b': 'b' }];
    const rig = run === down ? new Rig(sides[0], sides[1]) : new Rig(sides[1], sides[0]);
    const backupDir = writeTree(scratchFolder(), { a: 'earlier', gone: 'a file then' });
    const { copied, deleted } = await run(rig, { delete: true, backupDir });
    expect([copied[0].kept, deleted[0].kept]).toEqual([join(backupDir, 'a-2'), join(backupDir, 'gone-2', 'b')]);
    expect(readTree(backupDir)).toEqual({ a: 'earlier', 'a-2': 'old', gone: 'a file then', 'gone-2/b': 'b' });
  });

  it('keeps what --move deletes', async () => {
    const [rig, backupDir] = [new Rig({ a: 'a' }), scratchFolder()];
    await rig.use({}, (device) => download(device, '/a', rig.local, { move: true, backupDir }));
    expect([rig.onPhone(), rig.onDisk(), readTree(backupDir)]).toEqual([{}, { a: 'a' }, { a: 'a' }]);
  });

  it.each<Faults>([{ unreadable: 'x' }, { unknownSize: true, truncateAfter: 1 }, { noLength: true }])(
    'deletes nothing from the device that it could not keep whole, with %j',
    async (faults) => {
      const rig = new Rig({ x: 'only' }, { a: 'a' });
      expect([counts(await up(rig, { delete: true, backupDir: scratchFolder() }, faults)), rig.onPhone().x]).toEqual([
        [1, 0, 0, 1],
        'only',
      ]);
    },
  );

  it('is never an extra, and nor is the data folder', async () => {
    const rig = new Rig({ a: 'a' }, { 'x/old/b': 'b', 'home/kept/c': 'c' });
    Object.assign(rig, { home: join(rig.local, 'home') });
    await down(rig, { delete: true, backupDir: join(rig.local, 'x', 'old') });
    expect(rig.onDisk()).toEqual({ a: 'a', 'x/old/b': 'b', 'home/kept/c': 'c' });
  });

  it('is neither the destination nor on the device', async () => {
    const rig = new Rig({ a: 'a' });
    for (const backupDir of [rig.local, join(rig.phone, 'old')])
      await expect(down(rig, { backupDir })).rejects.toMatchObject({ kind: 'usage' });
  });
});
