// A replacement on the device, cut at each of its steps.
import '../../support/watched-disk';
import { rmSync, truncateSync } from 'node:fs';
import { join } from 'node:path';
import { sync, upload, type Device, type Faults, type SyncOptions } from '../../../src';
import { asideName, uploadName } from '../../../src/files/names/temporary-names';
import { onPosix } from '../../support/cli';
import { readTree, writeTree } from '../../support/files';
import { counts, Rig } from '../../support/phone';
import { disk, killedAt } from '../../support/watched-disk';

const PHONE = 'device:/Internal storage';
const up = (rig: Rig, options: SyncOptions = {}, faults: Faults = {}) =>
  rig.use(faults, (device) => sync(device, rig.local, PHONE, options));
const down = (rig: Rig) => rig.use({}, (device) => sync(device, PHONE, rig.local, { delete: true, backup: false }));
const rescued = ({ home }: Rig) => Object.values(readTree(join(home, 'rescue')));

describe.each(process.platform === 'win32' ? ['a.jpg'] : ['a.jpg', `${'long'.repeat(60)}.jpg`])(
  'a cut swap (%#)',
  (name) => {
    const CUTS = {
      'by the released version': { [uploadName(name)]: 'newer' },
      'between the renames': { [uploadName(name)]: 'newer', [asideName(name)]: 'old' },
    };

    describe.each(Object.entries(CUTS))('%s', (_, left) => {
      const cut = () => new Rig({ ...left, other: '' }, { [name]: 'newer', other: '' });

      it('does not make a sync the other way delete the local file', async () => {
        const rig = cut();
        await down(rig);
        expect(rig.onDisk()).toEqual({ [name]: 'newer', other: '' });
      });

      it.each([true, false])(
        'is not cleared by an upload that excludes the name; the source has it: %s',
        async (hasIt) => {
          const rig = cut();
          if (!hasIt) rmSync(join(rig.local, name));
          await up(rig, { exclude: [`${name[0]}*`], delete: true });
          expect(Object.values(rig.onPhone()).sort()).toEqual([...Object.values(left), ''].sort());
        },
      );

      it('is finished by the same command', async () => {
        const rig = cut();
        await up(rig);
        expect(rig.onPhone()).toEqual({ [name]: 'newer', other: '' });
      });
    });
  },
);

it('an old file that stands aside is downloaded under its name, and put back by any upload to its folder', async () => {
  const rig = new Rig({ [asideName('a.jpg')]: 'old' });
  await down(rig);
  expect(rig.onDisk()).toEqual({ 'a.jpg': 'old' });
  await up(rig, { exclude: ['a.jpg'], dryRun: true });
  expect(Object.keys(rig.onPhone())).toEqual([asideName('a.jpg')]);
  await up(rig, { exclude: ['a.jpg'] });
  expect(rig.onPhone()).toEqual({ 'a.jpg': 'old' });
});

it('an empty file under the name, as a killed upload leaves on Android, does not count as the new one', async () => {
  const rig = new Rig({ [asideName('a')]: 'old', a: '' }, { a: 'newer' });
  await down(rig);
  await expect(up(rig, {}, { unplugAfter: 2 })).rejects.toThrow();
  expect([rig.onDisk(), Object.values(rig.onPhone())]).toEqual([{ a: 'newer' }, expect.arrayContaining(['old'])]);
  await up(rig);
  await up(rig);
  expect(rig.onPhone()).toEqual({ a: 'newer' });
});

it('an old file is not put back while something in its folder cannot be described', async () => {
  const rig = new Rig({ [asideName('a')]: 'old', a: 'newer' }, { b: '' });
  await up(rig, {}, { undescribable: 'a' });
  expect(rig.sent('PROPERTIES_SET')).toBe(0);
});

it('puts the old file back if the new one cannot get its name', async () => {
  const rig = new Rig({ a: 'old' }, { a: 'newer' });
  const refuse = (change: string) => {
    if (/^renameSync .*wpd1-part/.test(change)) throw Object.assign(new Error('No'), { code: 'EACCES' });
  };
  await disk.watch(async () => expect(counts(await up(rig))).toEqual([0, 0, 0, 1]), refuse);
  expect(rig.onPhone()).toEqual({ a: 'old' });
});

it('says where both files are if neither can get the name', async () => {
  const rig = new Rig({ a: 'old' }, { a: 'newer' });
  const refuse = (change: string) => {
    if (/^renameSync .*wpd1-.* .*[/\\]a$/.test(change)) throw Object.assign(new Error('No'), { code: 'EACCES' });
  };
  await disk.watch(async () => expect((await up(rig)).failed[0].error.advice).toMatch(/wpd1-old-.*wpd1-part-/), refuse);
  expect(Object.values(rig.onPhone())).toEqual(['old', 'newer']);
});

it.each<Faults>([{}, { noRename: true }])(
  'keeps a file that was saved on the device meanwhile, with %j',
  async (faults) => {
    const rig = new Rig({ a: 'old' }, { a: 'newer' });
    rig.before('FIXED_PROPERTY_ATTRIBUTES', 1, () => writeTree(rig.phone, { a: 'just saved' }));
    expect([counts(await up(rig, {}, faults)), rig.onPhone()]).toEqual([[0, 0, 0, 1], { a: 'just saved' }]);
  },
);

it('keeps the old file if the device lists the new one as short', async () => {
  const rig = new Rig({ a: 'old' }, { a: 'newer' });
  rig.onCommand = () =>
    rig.sent('COMMIT_OBJECT') > 0 &&
    uploadName('a') in rig.onPhone() &&
    truncateSync(join(rig.phone, uploadName('a')), 2);
  expect([(await up(rig)).failed[0].error.message, rig.onPhone()]).toEqual([
    expect.stringContaining('2 of its 5'),
    { a: 'old' },
  ]);
});

describe('where the device removes a broken upload itself', () => {
  const BIG = 'n'.repeat(1 << 20);
  const put = (rig: Rig, faults: Faults = {}) =>
    rig.use(faults, (device: Device) => {
      Object.assign(device.connection, { wholeUploadLimit: async () => 2 ** 32 });
      return upload(device, `${rig.local}/.`, '/', { overwrite: true });
    });
  const sentNames = (rig: Rig) =>
    rig.commands
      .filter(({ name }) => name.endsWith('AND_DATA'))
      .map(({ values }) => JSON.stringify(values).includes('wpd1-'));

  it('files arrive under their final names', async () => {
    const rig = new Rig({ a: 'old' }, { a: BIG, b: BIG });
    await put(rig);
    expect([sentNames(rig), Object.keys(rig.onPhone())]).toEqual([
      [false, false],
      ['a', 'b'],
    ]);
  });

  it('the old file comes back after a failure', async () => {
    const rig = new Rig({ a: 'old' }, { a: BIG });
    await expect(put(rig, { fullAfter: 10 })).rejects.toThrow();
    expect(rig.onPhone()).toEqual({ a: 'old' });
  });
});

it('elsewhere a large file has a temporary name until it is whole', async () => {
  const rig = new Rig({}, { a: Buffer.alloc(1 << 20) });
  await up(rig);
  expect(JSON.stringify(rig.commands.find(({ name }) => name.endsWith('AND_DATA')))).toContain(uploadName('a'));
});

describe('on a device that cannot rename', () => {
  const faults = { noRename: true };

  onPosix('Ctrl-C puts the old file back, and its rescue was flushed before it went', async () => {
    const rig = new Rig({ a: 'old' }, { a: 'newer' });
    const controller = new AbortController();
    rig.before('AND_DATA', 1, () => controller.abort());
    const log = await disk.watch(() =>
      expect(up(rig, { signal: controller.signal }, faults)).rejects.toMatchObject({ kind: 'cancelled' }),
    );
    expect([rig.onPhone(), rescued(rig)]).toEqual([{ a: 'old' }, []]);
    expect(log.join('\n')).toMatch(
      new RegExp(`fsyncSync .*rescue/.*\n[^]*fsyncSync .*rescue\nunlinkSync ${rig.phone}/a`),
    );
  });

  async function killed() {
    const rig = new Rig({ a: 'old', other: '' }, { a: 'newer', other: '' });
    await disk.watch(
      () => up(rig, {}, faults).catch(() => undefined),
      killedAt((change) => change.includes('.wpd-upload-')),
    );
    expect([rig.onPhone(), rescued(rig)]).toEqual([{ other: '' }, ['old']]);
    return rig;
  }

  it.each([{}, { a: 'ne' }])('after a kill that left %j, a sync the other way leaves the local file', async (left) => {
    const rig = await killed();
    writeTree(rig.phone, left);
    await down(rig);
    expect(rig.onDisk().a).toBe('newer');
  });

  it('a second cut does not put the start of an upload in place of the rescue', async () => {
    const rig = await killed();
    writeTree(rig.phone, { a: 'ne' });
    await expect(up(rig, {}, { ...faults, unplugAfter: 3 })).rejects.toThrow();
    expect(rescued(rig)).toContain('old');
    await up(rig, {}, faults);
    expect([rig.onPhone().a, rescued(rig)]).toEqual(['newer', []]);
  });
});
