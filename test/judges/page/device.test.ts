import { existsSync, mkdirSync, renameSync } from 'node:fs';
import { basename, join } from 'node:path';
import { Sandbox } from '../../support/cli';
import { noise, readTree, scratchFolder, writeTree } from '../../support/files';
import { jpeg } from '../../support/media';
import { setTime } from '../../support/phone';
import { button, inspectLooks, item, open, page, sees, startUi, useChromium, visit } from './browser';

useChromium();

it('waits for a device, and lets the user choose among several', async () => {
  const box = new Sandbox();
  const [one, two] = ['One', 'Two'].map((name) => join(scratchFolder(), name));
  await visit(await startUi(box, [], { WPD_DEVICE: '', WPD_ATTACH: `folder:${one},folder:${two}` }));
  await sees('Plug in a phone or camera');
  await inspectLooks('no-device');
  mkdirSync(one);
  writeTree(one, { first: '' });
  await item('first').waitFor();
  mkdirSync(two);
  writeTree(two, { second: '' });
  await page.getByRole('combobox', { name: 'Device' }).selectOption({ label: basename(two) });
  await item('second').waitFor();
  // It does not go over to the other by itself.
  renameSync(two, `${two}-away`);
  await sees('Two is unplugged');
  await button('One').click();
  await item('first').waitFor();
});

it('shows one notice while the phone is unplugged, and then carries on, with its upload too', async () => {
  const box = new Sandbox({ 'a.jpg': jpeg('2024-05-31T12:00') }).write({ large: noise(600_000) });
  await open(box, '', 'slow=300k');
  await item('a.jpg').locator('img').waitFor();
  await page.locator('input[type=file]').first().setInputFiles(box.local('large'));
  await sees(/KiB of/);
  renameSync(box.phone, `${box.phone}-away`);
  await sees('is unplugged');
  await sees('Waiting for the device');
  await inspectLooks('unplugged');
  renameSync(`${box.phone}-away`, box.phone);
  await sees('Uploaded 1 file');
  await item('a.jpg').dblclick();
  await page.locator('.stage img[alt="a.jpg"]').waitFor();

  renameSync(box.phone, `${box.phone}-away`);
  await sees('is unplugged', '.stage');
  await page.reload();
  await sees('is unplugged');
  renameSync(`${box.phone}-away`, box.phone);
  await page.locator('.stage img[alt="a.jpg"]').waitFor();
  expect(readTree(box.phone).large).toBe(readTree(box.cwd).large);
});

it('says to unlock a phone that shows no storage, and then carries on', async () => {
  const box = new Sandbox({});
  await visit(await startUi(box, ['--fault', 'like=samsung']), 'Phone/');
  await sees('Unlock');
  await inspectLooks('locked');
  writeTree(box.phone, { 'Phone/a': 'a' });
  await item('a').waitFor();
});

it('counts the new photos, imports them, and frees the space of the old ones', async () => {
  const today = new Date().toISOString().slice(0, 10);
  const box = new Sandbox({ 'DCIM/old.jpg': jpeg('2020-05-31T12:00'), 'DCIM/new.jpg': jpeg(`${today}T00:00`) });
  setTime(box.phone, 'DCIM/old.jpg', '2020-05-31T12:00');
  await open(box);
  await page.getByText('Import photos').click();
  await sees('2 new photos and videos');
  await inspectLooks('import');
  expect(existsSync(box.local('library'))).toBe(false);
  await button('Import').click();
  await sees('Imported 2 files');
  await button('See how much').click();
  await sees(/1 file, \d+ B, can go/);
  await inspectLooks('free');
  await page.getByRole('button', { name: /^Free/ }).click();
  await button('Delete', 'dialog').click();
  await sees('Deleted 1 file from the device');
  expect([
    Object.keys(readTree(box.phone)),
    Object.keys(readTree(box.local('library'))).filter((name) => name.endsWith('.jpg')),
  ]).toEqual([['DCIM/new.jpg'], ['2020/2020-05-31/old.jpg', `${today.slice(0, 4)}/${today}/new.jpg`]]);
});
