import { mkdirSync, readFileSync, renameSync } from 'node:fs';
import { join } from 'node:path';
import { download, openDevice, sync, upload, type Device, type Faults } from '../../../src';
import { parseFaults } from '../../../src/drivers/virtual/faults/faults';
import { REAL_DEVICES } from '../../../src/drivers/virtual/like/real-devices';
import { LACKS, LAYOUTS, profileFiles, PROFILES } from '../../conformance/profiles';
import { scratchFolder } from '../../support/files';
import { counts, Rig } from '../../support/phone';

const storagesOf = async (device: Device) => (await device.storages()).map(({ name }) => name);
const namesIn = async (device: Device, path: string) => (await device.children(path)).entries.map(({ name }) => name);

describe.each(PROFILES)('like=%s', (like) => {
  const { storage, subfolder, photos } = LAYOUTS[like];
  const [remote, inFolder] = [`/${storage}/${photos}`, `${subfolder}${photos}`];
  const lacks = (feature) => LACKS[like].includes(feature);

  it('says what the real device said, but for the MTP extensions', () =>
    new Rig(profileFiles(like)).use({ like }, async (device) => {
      const real = REAL_DEVICES[like];
      const { commands, categories, events } = await device.capabilities();
      expect(commands.sort()).toEqual(real.commands.filter((command) => !command.includes('_MTP_EXT_')).sort());
      const types = categories.flatMap(({ contentTypes }) => contentTypes.map(({ contentType }) => contentType));
      expect([types, events.map(({ event }) => event)]).toEqual([real.contentTypes, real.events]);
      expect(await device.details()).toMatchObject({
        model: real.model,
        protocol: real.protocol,
        storages: real.storages,
      });
      expect(await device.services()).toEqual([]);
      const isAndroid = like === 'pixel' || like === 'samsung';
      expect(await device.connection.wholeUploadLimit?.()).toBe(isAndroid ? 2 ** 32 - 1 : undefined);
    }));

  it('downloads, syncs and deletes', async () => {
    const rig = new Rig(profileFiles(like));
    await rig.use({ like }, async (device) => {
      expect(counts(await download(device, `${remote}/1.jpg`, rig.local))).toEqual([1, 0, 0, 0]);
      expect(counts(await sync(device, `device:${remote}`, rig.local))).toEqual([3, 1, 0, 0]);
      await device.remove(`${remote}/2.jpg`);
    });
    expect(rig.onDisk()['4.jpg']).toBe('photo 4');
    expect(Object.keys(rig.onPhone())).not.toContain(`${inFolder}/2.jpg`);
  });

  it(lacks('write') ? 'takes no file' : 'takes files of any type, and replaces one', async () => {
    const files = { '1.jpg': 'another one', 'a.ics': 'a date', 'b.m3u': 'a list', 'c.xyz': 'unknown' };
    const rig = new Rig(profileFiles(like), files);
    const sent = rig.use({ like }, (device) => upload(device, `${rig.local}/.`, remote, { overwrite: true }));
    if (lacks('write')) await expect(sent).rejects.toThrow();
    else expect(counts(await sent)).toEqual([4, 0, 0, 0]);
    const arrived = lacks('write') ? [] : Object.entries(files).map(([name, data]) => [`${inFolder}/${name}`, data]);
    expect(rig.onPhone()).toEqual({ ...profileFiles(like), ...Object.fromEntries(arrived) });
  });

  it('renames, moves and copies where the real device can', () =>
    new Rig(profileFiles(like)).use({ like }, async (device) => {
      const outcome = (work: Promise<unknown>) =>
        work.then(
          () => 'done',
          ({ kind }) => kind,
        );
      expect([
        await outcome(device.move(`${remote}/1.jpg`, `${remote}/renamed.jpg`, { nativeOnly: true })),
        await outcome(device.move(`${remote}/2.jpg`, `/${storage}`, { nativeOnly: true })),
        await outcome(device.copy(`${remote}/3.jpg`, `/${storage}`)),
      ]).toEqual(['rename', 'move', 'write'].map((feature) => (lacks(feature) ? 'unsupported' : 'done')));
    }));
});

it('says in plain words that a camera cannot rename', () =>
  new Rig({ 'SD1/a.jpg': 'a' }).use({ like: 'canon' }, (device) =>
    expect(device.move('/SD1/a.jpg', '/SD1/A.jpg')).rejects.toThrow('Cannot rename /SD1/a.jpg: this is not supported'),
  ));

it('refuses a format that the device does not know, and shows such a file as unspecified', () =>
  new Rig({ 'a.mp3': 'a' }).use({ like: 'nikon' }, async (device) => {
    await expect(device.writeFile('/b.mp3', 'b')).rejects.toMatchObject({ code: 0x8004200b });
    expect((await device.getProperties('/a.mp3')).WPD_OBJECT_CONTENT_TYPE).toBe('WPD_CONTENT_TYPE_UNSPECIFIED');
  }));

it("does not open a file's data for writing where the device cannot write it", () =>
  new Rig({ 'a.txt': 'a' }).use({ like: 'pixel' }, async (device) => {
    const parameters = { objectId: (await device.stat('/a.txt')).id, key: 'WPD_RESOURCE_DEFAULT', mode: 1 } as const;
    await expect(device.send('WPD_COMMAND_OBJECT_RESOURCES_OPEN', parameters)).rejects.toMatchObject({
      kind: 'access-denied',
    });
  }));

describe('two storages', () => {
  const FILES = { 'Phone/a.txt': 'a', 'Card/DCIM/b.jpg': 'b', 'Cardboard/c.txt': 'c' };
  const like = 'samsung';

  it('come and go with their subfolders', async () => {
    const rig = new Rig({ 'Card/b.jpg': 'b', Phone: 'a file is no storage' });
    await rig.use({ like }, async (device) => {
      const file = await device.stat('/b.jpg');
      expect([await storagesOf(device), file.path]).toEqual([['Card'], '/Card/b.jpg']);
      renameSync(join(rig.phone, 'Card'), join(rig.phone, 'out'));
      await expect(device.readFile(file)).rejects.toMatchObject({ kind: 'not-found' });
      await expect(device.stat('/b.jpg')).rejects.toMatchObject({
        kind: 'locked',
        advice: expect.stringContaining('folders Phone and Card'),
      });
      mkdirSync(join(rig.phone, 'Card'));
      expect(await storagesOf(device)).toEqual(['Card']);
    });
  });

  it('hide all else in the folder, and cannot themselves be changed', async () => {
    const rig = new Rig(FILES);
    const hidden = await rig.use({}, (device) =>
      Promise.all(['/Cardboard/c.txt', '/Card'].map((path) => device.stat(path))),
    );
    await rig.use({ like }, async (device) => {
      const objectIds = [...hidden.map(({ id }) => id), 's20001'];
      const { results } = await device.send('WPD_COMMAND_OBJECT_MANAGEMENT_DELETE_OBJECTS', { objectIds, options: 1 });
      expect(results).toEqual([0x80070490, 0x80070490, 0x80070005]);
      await expect(device.setProperties('/Card', { WPD_OBJECT_NAME: 'x' })).rejects.toMatchObject({
        kind: 'access-denied',
      });
    });
    expect(rig.onPhone()).toEqual(FILES);
  });

  it('share their ids and stored state with the plain folder', async () => {
    const rig = new Rig(FILES);
    const id = await rig.use({}, async (device) => {
      await device.setProperties('/Card/DCIM/b.jpg', { WPD_OBJECT_KEYWORDS: 'kept' });
      await device.move('/Card/DCIM/b.jpg', '/Card/moved.jpg');
      return (await device.stat('/Card/moved.jpg')).id;
    });
    await rig.use({ like }, async (device) => {
      expect(await device.stat(`id:${id}`)).toMatchObject({ path: '/Card/moved.jpg', parentId: 's20001' });
      await device.move(`id:${id}`, '/Card/again.jpg');
    });
    const values = await rig.use({}, (device) => device.getProperties('/Card/again.jpg'));
    expect(values).toMatchObject({ WPD_OBJECT_ID: id, WPD_OBJECT_KEYWORDS: 'kept' });
  });

  it('take the other faults', async () => {
    const rig = new Rig(FILES);
    const use = <Result>(faults: Faults, work: (device: Device) => Promise<Result>) =>
      rig.use({ like, ...faults }, work);
    expect(await use({ full: true, readOnly: true }, (device) => device.storages())).toMatchObject(
      Array(2).fill({ free: 0, readOnly: true }),
    );
    expect(await use({ locked: true }, storagesOf)).toEqual([]);
    expect(await use({ noRename: true }, (device) => device.canWrite('/Phone/a.txt', 'WPD_OBJECT_NAME'))).toBe(false);
    expect(counts(await use({ rescanAfter: 1, flakyOpen: 3 }, (device) => download(device, '/', rig.local)))).toEqual([
      2, 0, 0, 0,
    ]);
    expect(readFileSync(join(rig.local, 'Card/DCIM/b.jpg'), 'utf8')).toBe('b');
    renameSync(join(rig.phone, 'Phone'), join(rig.phone, 'out'));
    expect(await use({ cycle: true }, (device) => namesIn(device, '/Card'))).toEqual(['DCIM', 'Loop']);
  });

  it('are one on the demo phone, which has no card', async () => {
    const device = await openDevice('demo', { home: scratchFolder(), faults: { like } });
    expect([await storagesOf(device), await namesIn(device, '/DCIM')]).toEqual([['Phone'], ['Camera']]);
    await device.close();
  });
});

it('takes a name in any case, and lists the choices for an unknown one', async () => {
  expect(parseFaults('like=iPhone,locked')).toEqual({ like: 'iphone', locked: true });
  const error = { kind: 'usage', message: 'The fault "like" takes one of pixel, samsung, iphone, canon, nikon, stick' };
  for (const like of ['nokia', 'constructor', '']) {
    const opened = openDevice(`folder:${scratchFolder()}`, { home: scratchFolder(), faults: { like } as Faults });
    await expect(opened).rejects.toMatchObject(error);
  }
});
