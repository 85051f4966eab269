import { readdirSync, renameSync, rmSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { onPosix, Sandbox } from '../../support/cli';
import { readTree, scratchFolder, writeTree } from '../../support/files';
import { Rig } from '../../support/phone';

const idOf = (rig: Rig, path: string) => rig.use({}, async (device) => (await device.stat(path)).id);

it('keeps an id through a rename, and gives the old name a new one', async () => {
  const rig = new Rig({ 'a.txt': 'a' });
  const id = await idOf(rig, '/a.txt');
  await rig.use({}, (device) => device.move('/a.txt', '/b.txt'));
  writeTree(rig.phone, { 'a.txt': 'another' });
  expect(await idOf(rig, '/b.txt')).toBe(id);
  expect(await idOf(rig, '/a.txt')).not.toBe(id);
  expect(Object.keys(rig.onPhone())).toEqual(['a.txt', 'b.txt']);
});

it('shows an upload to no other client before its commit', async () => {
  const rig = new Rig();
  await rig.use({}, async (device) => {
    const stream = device.createWriteStream('/a.txt', { size: 2 });
    await new Promise((resolve) => stream.write('a', resolve));
    expect(await rig.use({}, async (other) => (await other.list('/Internal storage').next()).done)).toBe(true);
    await new Promise((resolve) => stream.end('b', () => resolve(undefined)));
  });
  expect(rig.onPhone()).toEqual({ 'a.txt': 'ab' });
});

it.each(['..', '../out.txt', 'a/b', '', '.wpd-upload-1-1'])('refuses the name "%s"', async (name) => {
  const rig = new Rig({ 'a.txt': 'a' });
  await rig.use({}, async (device) => {
    const properties = { WPD_OBJECT_PARENT_ID: 's10001', WPD_OBJECT_ORIGINAL_FILE_NAME: name };
    await expect(
      device.send('WPD_COMMAND_OBJECT_MANAGEMENT_CREATE_OBJECT_WITH_PROPERTIES_AND_DATA', { properties }),
    ).rejects.toMatchObject({ kind: 'invalid' });
    await expect(device.setProperties('/a.txt', { WPD_OBJECT_ORIGINAL_FILE_NAME: name })).rejects.toMatchObject({
      kind: 'invalid',
    });
  });
});

onPosix("never follows a link, not even one that takes a known folder's place", async () => {
  const outside = writeTree(scratchFolder(), { 'a.txt': 'secret' });
  const rig = new Rig({ 'sub/a.txt': 'a' });
  symlinkSync(outside, join(rig.phone, 'link'));
  await rig.use({}, async (device) => {
    await expect(device.stat('/link')).rejects.toMatchObject({ kind: 'not-found' });
    const file = await device.stat('/sub/a.txt');
    rmSync(join(rig.phone, 'sub'), { recursive: true });
    renameSync(join(rig.phone, 'link'), join(rig.phone, 'sub'));
    await expect(device.readFile(file)).rejects.toMatchObject({ kind: 'not-found' });
    await expect(device.remove(file)).rejects.toMatchObject({ kind: 'not-found' });
  });
  expect(readTree(outside)).toEqual({ 'a.txt': 'secret' });
});

it('counts as unplugged when its folder goes', async () => {
  const rig = new Rig({ a: 'a', 'sub/b': 'b' });
  await rig.use({}, async (device) => {
    const files = [await device.stat('/a'), await device.stat('/sub/b')];
    rmSync(rig.phone, { recursive: true });
    await expect(device.stat('/a')).rejects.toMatchObject({ kind: 'disconnected' });
    for (const file of files) await expect(device.readFile(file)).rejects.toMatchObject({ kind: 'disconnected' });
  });
});

it('loses nothing when several processes use it at once, from its first use on', async () => {
  const files = [0, 1, 2, 3].map((process) => [
    `${process}.vcf`,
    Array.from({ length: 50 }, (_, index) => `BEGIN:VCARD\nFN:P${process}-${index}\nEND:VCARD\n`).join(''),
  ]);
  const box = new Sandbox().write(Object.fromEntries(files));
  expect(await Promise.all(files.map(([name]) => box.start(['contacts', 'import', name]).ended))).toEqual([0, 0, 0, 0]);
  expect([box.json('contacts', 'list').length, readdirSync(box.home)]).toEqual([203, ['demo']]);
});

it("a file that was renamed into a deleted one's place does not answer to its id", async () => {
  await new Rig({ a: 'old', b: 'new' }).use({}, async (device) => {
    const [old] = await device.remove('/a');
    await device.move('/b', '/a');
    await expect(device.stat(`id:${old.id}`)).rejects.toMatchObject({ kind: 'not-found' });
  });
});
