import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { importMedia, type ImportOptions } from '../../src';
import { PHONE } from '../drivers/mtp/scripted/profiles';
import { commandsDuring, openScripted } from '../drivers/mtp/scripted/set-up';
import { Sandbox } from '../support/cli';
import { scratchFolder, writeTree } from '../support/files';
import { ImportRig } from './library';

const CHAT = 'Android/media/com.whatsapp/WhatsApp/Media/WhatsApp Images';
const named = (...paths: string[]) => Object.fromEntries(paths.map((path) => [path, path]));
const FILES = named(
  ...['DCIM/a.jpg', 'Android/data/drone/DCIM/b.mp4', 'Android/data/new/notes.txt', 'Music/song.mp3', 'Music/cover.jpg'],
  ...['Pictures/Screenshots/c.png', `${CHAT}/d.jpg`, `${CHAT}/e.jpg`, `${CHAT}/.nomedia`, 'Movies/thumbs/f.jpg'],
);
const namesOf = ({ copied }) => copied.map(({ path }) => path.split('/').pop()).sort();

it('names the folders with the most pictures left, also after a quick search', async () => {
  const rig = new ImportRig(FILES);
  const leftFolders = [
    { path: expect.stringContaining(CHAT), files: 2 },
    { path: expect.stringContaining('Screenshots'), files: 1 },
  ];
  expect(await rig.run()).toMatchObject({ left: 8, leftFolders });
  expect(await rig.run()).toMatchObject({ left: 8, leftFolders });
});

it('the command gives the flag that takes them', () => {
  const box = new Sandbox(FILES);
  const [, from] = /2 files {2}--from "(.*)"/.exec(box.ok('import', 'L', '--fault', 'like=pixel'));
  expect(namesOf(box.json('import', 'L', '--from', from, '--fault', 'like=pixel'))).toEqual(['d.jpg', 'e.jpg']);
});

describe('after a full search', () => {
  async function withNewFiles() {
    const rig = new ImportRig(FILES);
    await rig.run();
    const added = ['Android/data/drone/DCIM/new/g.mp4', 'PRIVATE/AVCHD/BDMV/h.mts', 'Android/data/new/DCIM/deep.jpg'];
    writeTree(rig.phone, named(...added));
    const [file] = readdirSync(join(rig.home, 'searches'));
    return { rig, cache: join(rig.home, 'searches', file) };
  }

  it.each<[ImportOptions, string[]]>([
    [{}, ['g.mp4', 'h.mts']],
    [{ searchAll: true }, ['deep.jpg', 'g.mp4', 'h.mts']],
  ])('%j finds %j', async (options, names) => {
    expect(namesOf(await (await withNewFiles()).rig.run(options))).toEqual(names);
  });

  it.each<[string, (text: string) => string]>([
    ['a week has passed', (text) => text.replace(/"time":\d+/, `"time":${Date.now() - 7 * 86_400_000}`)],
    ['the clock has gone back', (text) => text.replace(/"time":\d+/, `"time":${Date.now() + 86_400_000}`)],
    ['the storage is another', (text) => text.replace(/"storages":\["/, '$&other')],
    ['the cache is damaged', (text) => text.replace('"left":[', '$&5,')],
  ])('it searches everywhere if %s', async (_, change) => {
    const { rig, cache } = await withNewFiles();
    writeFileSync(cache, change(readFileSync(cache, 'utf8')));
    expect(namesOf(await rig.run())).toContain('deep.jpg');
  });
});

it('a search that left a folder out does not stand in for a full one', async () => {
  const rig = new ImportRig(FILES);
  await rig.run({ exclude: 'drone' });
  await rig.run({ from: '/Pictures' });
  expect(namesOf(await rig.run())).toEqual(['b.mp4']);
});

it('a run with nothing new takes few transactions on a phone with many folders', async () => {
  const { device, scripted, store } = await openScripted(PHONE);
  const camera = store.addFolder('Camera', store.addFolder('DCIM').handle).handle;
  for (let index = 0; index < 500; index++) store.add({ name: `${index}.jpg`, parent: camera, size: 9 });
  for (const name of 'Alarms Documents Download Movies Music Pictures Podcasts Ringtones'.split(' '))
    store.addFolder(name);
  const apps = store.addFolder('data', store.addFolder('Android').handle).handle;
  for (let index = 0; index < 150; index++) store.addFolder('files', store.addFolder(`app${index}`, apps).handle);
  const library = scratchFolder();
  const first = await commandsDuring(scripted, () => importMedia(device, library, { markImported: true }));
  const second = await commandsDuring(scripted, async () =>
    expect((await importMedia(device, library)).skipped).toHaveLength(500),
  );
  expect([first.length > 300, second.length <= 100]).toEqual([true, true]);
});
