import { readdirSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { eventually } from '../../serve/client';
import { Sandbox } from '../../support/cli';
import { noise, readTree, writeTree } from '../../support/files';
import { judge } from '../programs';
import {
  button,
  drop,
  inspectLooks,
  item,
  names,
  open,
  page,
  PIXEL,
  press,
  sees,
  selected,
  startUi,
  useChromium,
  visit,
} from './browser';

useChromium();

const choose = (box: Sandbox, files: string[]) =>
  page
    .locator('input[type=file]')
    .first()
    .setInputFiles(files.map((name) => box.local(name)));
const phoneHas = (box: Sandbox, files: object) => eventually(async () => expect(readTree(box.phone)).toEqual(files));
const answer = (name: string) => page.locator('.clash button:not([aria-disabled])', { hasText: name });

it('makes a folder, renames, moves, copies and deletes, where the phone cannot move', async () => {
  const odd = '<img src=x onerror=alert(1)> #%?.txt';
  const box = new Sandbox({ 'Phone/a.txt': 'a', 'Phone/b.txt': 'bb', 'Phone/Old/c': 'ccc', 'Card/': '' });
  await visit(await startUi(box, ['--fault', 'like=samsung']), 'Phone/');
  await page.getByText('What fills it').waitFor();
  await button('New folder').click();
  await page.keyboard.type('old\n');
  await sees('There is already something called “Old”');
  await inspectLooks('name');
  await page.fill('dialog input', 'New');
  await press('Enter');
  await eventually(async () => expect(await selected()).toEqual(['New']));

  await item('a.txt').click();
  await press('F2');
  await page.locator('dialog input:focus').waitFor();
  await page.keyboard.type(`${odd.slice(0, -4)}\n`);
  await item(odd).dragTo(item('New'));
  await item(odd).waitFor({ state: 'detached' });
  await item('b.txt').click();
  await press('Control+c', 'Control+v');
  await item('b (2).txt').click();
  await button('Move').click();
  await button('Go up', 'dialog').click();
  await button('Card', 'dialog').click();
  await sees('No folders in here');
  await inspectLooks('folder');
  await button('Move here').click();
  await phoneHas(box, { [`Phone/New/${odd}`]: 'a', 'Phone/b.txt': 'bb', 'Card/b (2).txt': 'bb', 'Phone/Old/c': 'ccc' });

  await item('Old').click();
  await item('b.txt').click({ modifiers: ['Control'] });
  await press('Delete');
  await sees('2 files and 1 folder, 5 B');
  await inspectLooks('delete');
  // What arrives after the question was not agreed to.
  writeTree(box.phone, { 'Phone/Old/photo': 'new' });
  await button('Delete', 'dialog').click();
  await sees('photo was kept');
  expect(Object.keys(readTree(join(box.phone, 'Phone'))).sort()).toEqual([`New/${odd}`, 'Old/c', 'Old/photo']);
});

it('downloads files and folders as one ZIP, which unzip reads', async () => {
  const files = { 'Album/é.jpg': 'e', 'Album/Deep/large': noise(3_000_000), 'Album/Empty/': '', 'a.txt': 'a' };
  const box = new Sandbox({ ...files, other: '' });
  await open(box, '', 'listed-size=0');
  await item('Album').click();
  await item('a.txt').click({ modifiers: ['Control'] });
  const [download] = await Promise.all([page.waitForEvent('download'), button('Download').click()]);
  await sees('Downloaded 3 files as a ZIP');
  judge('unzip', ['-q', await download.path(), '-d', box.local('out')], { env: { ...process.env, LC_ALL: 'C.UTF-8' } });
  judge('diff', ['-r', writeTree(box.local('expected'), files), box.local('out')]);
  expect(download.suggestedFilename()).toBe(`${PIXEL}.zip`);
});

it('asks about each clash, and a double click answers one', async () => {
  const filled = (text: string) =>
    Object.fromEntries(Array.from({ length: 12 }, (_, index) => [`f${index}.txt`, text]));
  const box = new Sandbox(filled('old')).write(filled('newer'));
  await open(box);
  await choose(box, Object.keys(filled('')));
  await sees('12 questions to answer');
  expect(await page.locator('.clash dd').allTextContents()).toEqual([
    expect.stringMatching(/^3 B · .*\d{4}/),
    expect.stringMatching(/^5 B · .*\d{4}/),
  ]);
  await inspectLooks('clash');
  await answer('Replace').dblclick({ delay: 60 });
  await sees('11 questions to answer');
  await phoneHas(box, { ...filled('old'), 'f0.txt': 'newer' });
  await answer('Keep both').click();
  await sees('10 questions to answer');
  await page.getByLabel('Do the same for all').check();
  await answer('Skip').click();
  await sees('10 skipped');
  await phoneHas(box, { ...filled('old'), 'f0.txt': 'newer', 'f1 (2).txt': 'newer' });
});

it("browses during an upload, shows the phone's progress, cancels at once and retries", async () => {
  const box = new Sandbox({ 'Other/x': 'x' }).write({ 'a.bin': noise(1_500_000), 'b.bin': noise(20_000_000) });
  await open(box, '', 'slow=500k');
  await choose(box, ['a.bin', 'b.bin']);
  await sees(/\d KiB of 20\.5 MiB/);
  await item('Other').dblclick();
  await sees('This folder comes right after “a.bin”');
  await item('x').waitFor();
  await sees(/1 done · [12]\.\d MiB of 20\.5 MiB · \d+ s left/);
  await inspectLooks('transfer');
  await button('Cancel').click();
  await sees('1 cancelled');
  expect(readdirSync(box.phone)).toEqual(['Other', 'a.bin']);
  await button('Retry').click();
  await sees('Uploading 2 files');
});

it('names each file that does not fit, cut in the middle', async () => {
  const album = 'A very long name for an album of the summer holidays at the seaside';
  const box = new Sandbox({}).write({ [`${album}/IMG_0001.jpg`]: '1', [`${album}/IMG_0002.jpg`]: '2' });
  await open(box, '', 'full');
  await drop(page.locator('#files'), [box.local(album)]);
  await sees('2 failed');
  const ends = await page
    .locator('.failures .name > :last-child')
    .evaluateAll((parts) =>
      parts.map(
        (part) =>
          part.getBoundingClientRect().right <= part.closest('ul').getBoundingClientRect().right + 1 &&
          part.textContent.slice(-12),
      ),
    );
  expect(ends.sort()).toEqual(['IMG_0001.jpg', 'IMG_0002.jpg']);
  await inspectLooks('full');
});

it.each([
  [['--read-only', '--fault', 'like=pixel'], PIXEL, 'is open read-only'],
  [['--fault', 'like=iphone'], 'Internal Storage', 'takes no files from a computer'],
])('says why a drop is refused, with %j', async (args, storage, reason) => {
  const box = new Sandbox({ a: 'a' }).write({ b: 'b' });
  await visit(await startUi(box, args), `${storage}/`);
  await page.getByText('What fills it').waitFor();
  await drop(page.locator('#files'), [box.local('b')], () => sees(reason, '.drop'));
  await sees(reason, '.toast');
  expect(readTree(box.phone)).toEqual({ a: 'a' });
});

it("lands a drop on a folder's tile in that folder, and counts only what arrives", async () => {
  const box = new Sandbox({ 'Into/': '' }).write({ 'Album/a': 'a', 'Album/.DS_Store': 'x', 'Album/Deep/b': 'b' });
  await open(box);
  await drop(item('Into'), [box.local('Album')], () => page.locator('.item.target').waitFor());
  await sees('Uploaded 2 files to Into');
  await sees('1 system file left out');
  expect([readTree(box.phone), await names()]).toEqual([{ 'Into/Album/a': 'a', 'Into/Album/Deep/b': 'b' }, ['Into']]);
});

it('sends the rest when a chosen file vanishes', async () => {
  const box = new Sandbox({}).write({ a: noise(400_000), b: 'b', c: 'c', d: 'd', e: 'e' });
  await open(box, '', 'slow=200k');
  await choose(box, ['a', 'b', 'c', 'd', 'e']);
  rmSync(box.local('c'));
  await sees('Uploaded 4 of 5 files');
  await sees('no longer on this computer');
  expect(readdirSync(box.phone)).toEqual(['a', 'b', 'd', 'e']);
});
