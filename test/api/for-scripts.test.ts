import { createFromFile, findAllDevices, openDevice, updateFromFile, WpdError } from '../../src';
import { Rig } from '../support/phone';
import { mp3 } from '../support/tracks';

describe('remove with force', () => {
  it('passes over what is not there', async () => {
    const rig = new Rig({ 'a.txt': 'a', 'b.txt': 'b' });
    const targets = ['/gone', '/b.txt/inner', 'id:o0', '/*.jpg', '/a.txt'];
    await rig.use({}, (device) => device.remove(targets, { force: true }));
    expect(rig.onPhone()).toEqual({ 'b.txt': 'b' });
  });

  it.each(['/a.txt', '/*.txt'])('does not take %s for missing while an object cannot be read', async (target) => {
    const removing = new Rig({ 'a.txt': 'a' }).use({ undescribable: 'a.txt' }, (device) =>
      device.remove(target, { force: true }),
    );
    await expect(removing).rejects.toThrow(WpdError);
  });

  it('does not take a path that lacks its storage for missing', async () => {
    await new Rig({ 'Phone/a.txt': 'a', 'Card/b.txt': 'b' }).use({ like: 'samsung' }, async (device) => {
      expect(await device.storages()).toHaveLength(2);
      await expect(device.remove('/a.txt', { force: true })).rejects.toMatchObject({ kind: 'not-found' });
    });
  });
});

describe('writeFile with overwrite', () => {
  it.each([{}, { noRename: true }])('replaces a file, or makes one: %j', async (faults) => {
    const rig = new Rig({ 'a.txt': 'old' });
    await rig.use(faults, async (device) => {
      await expect(device.writeFile('/a.txt', 'new')).rejects.toMatchObject({ kind: 'exists' });
      for (const name of ['a.txt', 'b.txt']) await device.writeFile(`/${name}`, 'new', { overwrite: true });
    });
    expect(rig.onPhone()).toEqual({ 'a.txt': 'new', 'b.txt': 'new' });
  });

  it('keeps a folder, and an old file whose successor does not fit', async () => {
    const rig = new Rig({ 'x/a.txt': 'old' });
    await rig.use({ fullAfter: 10 }, async (device) => {
      const write = (path: string) => device.writeFile(path, 'n'.repeat(100), { overwrite: true });
      await expect(write('/x')).rejects.toMatchObject({ kind: 'exists' });
      await expect(write('/x/a.txt')).rejects.toMatchObject({ kind: 'full' });
    });
    expect(rig.onPhone()).toEqual({ 'x/a.txt': 'old' });
  });
});

describe('waiting', () => {
  it('ends at the signal', async () => {
    const { phone, home } = new Rig();
    const stop = new AbortController();
    const options = { home, wait: '1h', faults: 'locked', signal: stop.signal, onNotReady: () => stop.abort() };
    await expect(openDevice(`folder:${phone}`, options)).rejects.toMatchObject({ kind: 'cancelled' });
  });

  it('takes a device that never has a storage for unlocked', async () => {
    const device = await openDevice('sensor', { home: new Rig().home, wait: 0 });
    expect(device.info.id).toBe('sensor');
    await device.close();
  });

  it.each([{ wait: -1 }, { wait: 'soon' }, { expect: 0 }, { expect: 1.5 }])('refuses %j', async (options) => {
    await expect(findAllDevices(options)).rejects.toMatchObject({ kind: 'usage' });
  });
});

it('gives a track its tags in a single WPD operation too', async () => {
  const rig = new Rig({}, { 'a.mp3': mp3({ TALB: 'First' }), 'b.mp3': mp3({ TALB: 'Second' }) });
  await rig.use({}, async (device) => {
    await createFromFile(device, '/Internal storage', `${rig.local}/a.mp3`);
    expect(await device.getProperties('/a.mp3')).toMatchObject({ WPD_MUSIC_ALBUM: 'First' });
    await updateFromFile(device, '/a.mp3', `${rig.local}/b.mp3`);
    expect(await device.getProperties('/a.mp3')).toMatchObject({ WPD_MUSIC_ALBUM: 'Second' });
  });
});
