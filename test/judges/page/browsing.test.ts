import { rmSync } from 'node:fs';
import { join } from 'node:path';
import { eventually } from '../../serve/client';
import { Sandbox } from '../../support/cli';
import { writeTree } from '../../support/files';
import { jpeg } from '../../support/media';
import { setTime } from '../../support/phone';
import { photo } from '../../support/photos';
import { judge } from '../programs';
import { serveFrom } from '../serving';
import {
  button,
  inspectLooks,
  item,
  names,
  open,
  page,
  press,
  requests,
  scrollTop,
  sees,
  selected,
  useChromium,
  visit,
} from './browser';

useChromium();

const many = (count: number, data: Buffer | string, folder = '') =>
  Object.fromEntries(Array.from({ length: count }, (_, index) => [`${folder}IMG_${index}.jpg`, data]));
const firstInView = () =>
  page.evaluate(() => {
    const { left, top } = document.getElementById('files').getBoundingClientRect();
    return document.elementFromPoint(left + 60, top + 20).closest<HTMLElement>('.item')?.dataset.key;
  });

it('wpd serve shows the page, which is used by keyboard and fetches each thumbnail once', async () => {
  await visit(await serveFrom(new Sandbox()));
  for (const [letters, next] of [
    ['i', 'DCIM'],
    ['dc', 'Camera'],
    ['c', 'IMG_0001.jpg'],
  ]) {
    await page.locator('#files:focus .item').first().waitFor();
    await page.keyboard.type(letters);
    await press('Enter');
    await item(next).waitFor();
    await page.waitForTimeout(850);
  }
  await page.locator('.item img').nth(2).waitFor();
  await sees(/[\d.]+ .iB free of/);
  await inspectLooks('grid');
  await press('Home', 'ArrowRight', 'Enter', 'ArrowRight');
  const picture = page.locator('.stage img[alt="IMG_0003.jpg"]');
  expect(await picture.evaluate((image: HTMLImageElement) => image.decode().then(() => image.naturalWidth))).toBe(512);
  await inspectLooks('viewer');
  const [download] = await Promise.all([page.waitForEvent('download'), button('Download', 'dialog').click()]);
  expect([download.suggestedFilename(), await download.failure()]).toEqual(['IMG_0003.jpg', null]);
  await press('Escape');
  await page.locator('#files:focus .focused', { hasText: 'IMG_0003' }).waitFor();
  await press('Backspace');
  await item('Camera').waitFor();
  await press('Enter');
  await page.locator('.item img').nth(2).waitFor();
  expect([
    requests.filter((url) => url.includes('?thumbnail')).length,
    await page.getByText('Import photos').count(),
  ]).toEqual([3, 0]);
  await press('?');
  await inspectLooks('keys');
});

it('selects by mouse and keyboard, and sorts by column', async () => {
  const box = new Sandbox({ a: 'xxx', b: 'x', c: 'xxxx', d: 'xx', 'Folder/x': '' });
  await open(box);
  await item('a').click();
  await item('c').click({ modifiers: ['Shift'] });
  await item('b').click({ modifiers: ['Control'] });
  expect(await selected()).toEqual(['a', 'c']);
  await press('End', 'Shift+ArrowLeft', 'Control+Home', 'Control+Space');
  expect(await selected()).toEqual(['Folder', 'c', 'd']);
  await press('Control+a');
  await sees('Selected: 4 files and 1 folder · 10 B');
  const { x, y, height } = await item('a').boundingBox();
  await page.mouse.move(x + 20, y + height + 80);
  await page.mouse.down();
  await page.mouse.move(x + 220, y + 20, { steps: 3 });
  await page.mouse.up();
  expect(await selected()).toEqual(['a', 'b']);

  await button('Show as a list').click();
  await button('Size').click();
  expect(await names()).toEqual(['Folder', 'c', 'a', 'd', 'b']);
  await button('Size').click();
  expect(await names()).toEqual(['Folder', 'b', 'd', 'a', 'c']);
  await inspectLooks('list');
  await page.focus('#files');
  await press('Shift+F10');
  await page.getByRole('menuitem', { name: 'Download' }).waitFor();
  await inspectLooks('menu');
});

it('holds its place in a long folder through Back, a reload and changes on the phone', async () => {
  const box = new Sandbox({ ...many(2000, jpeg('2024-05-31T12:00'), 'Long/'), 'Other/': '' });
  await open(box, 'Long/');
  await sees('2000 files');
  await press('/');
  await page.keyboard.type(' img_1 ');
  await sees('1111 files');
  await press('Enter', 'PageDown', 'PageDown', 'PageDown', 'PageDown');
  const place = async () => [await firstInView(), await selected(), await page.inputValue('#filter')];
  const before = await place();
  expect([(await scrollTop()) > 500, (await page.locator('.item').count()) < 80]).toEqual([true, true]);

  await press('Enter');
  await page.locator('.stage').waitFor();
  await page.goBack();
  await page.locator('.stage').waitFor({ state: 'detached' });
  expect(await place()).toEqual(before);
  await page.reload();
  await eventually(async () => expect(await place()).toEqual(before));
  await button('Go up').click();
  await item('Other').waitFor();
  await page.goBack();
  await eventually(async () => expect(await place()).toEqual(before));

  const anchor = page.locator(`.item[data-key="${before[0]}"]`);
  const { y } = await anchor.boundingBox();
  writeTree(box.phone, Object.fromEntries('abcdefghij'.split('').map((letter) => [`Long/${letter}IMG_1.jpg`, ''])));
  await sees('1121 files');
  // The grid flows anew, so a file may change its column but not its height.
  expect([(await anchor.boundingBox()).y, await selected()]).toEqual([y, before[1]]);
  await page.selectOption('[aria-label="Sort by"]', 'size');
  expect([await scrollTop(), requests.filter((url) => url.includes('.jpg')).length < 400]).toEqual([0, true]);
});

it('filters by date and without accents, searches the whole phone, and shows what fills it', async () => {
  const box = new Sandbox({
    'Été.txt': 'x',
    'old.txt': 'x',
    'A/B/ete 2.mp4': 'x'.repeat(9000),
    'A/c.jpg': 'x'.repeat(3000),
    'Z/z': 'x'.repeat(2000),
  });
  setTime(box.phone, 'old.txt', '2022-03-15');
  await open(box);
  await page.fill('#filter', '2022-03');
  expect(await names()).toEqual(['old.txt']);
  await page.fill('#filter', 'ETE ');
  expect(await names()).toEqual(['Été.txt']);
  await press('Shift+Enter');
  await item('ete 2.mp4').waitFor();
  await button('Show as a list').click();
  await inspectLooks('search');
  await item('ete 2.mp4').click({ button: 'right' });
  await page.getByRole('menuitem', { name: 'Show in folder' }).click();
  await page.waitForURL(/A\/B\/$/);
  await eventually(async () => expect(await selected()).toEqual(['ete 2.mp4']));

  await page.getByText('What fills it').click();
  await sees('13.7 KiB in 5 files');
  await inspectLooks('space');
  await page.locator('.treemap > div').first().click();
  await sees('11.7 KiB in 2 files');
  await page.locator('.space a', { hasText: 'c.jpg' }).press('Enter');
  await eventually(async () => expect(await selected()).toEqual(['c.jpg']));
  rmSync(join(box.phone, 'A'), { recursive: true });
  await sees('This folder is no longer on the device');
  await inspectLooks('gone');
});

it('on a slow phone loads what is in view first, upright, and drops what is left behind', async () => {
  await open(new Sandbox(many(400, photo({ orientation: 6, length: 300_000 }))), '', 'slow=500k');
  await item('IMG_0.jpg').waitFor();
  await press('End');
  const thumbnail = item('IMG_399.jpg').locator('img');
  const isUpright = await thumbnail.evaluate((image: HTMLImageElement) =>
    image.decode().then(() => image.naturalHeight > image.naturalWidth),
  );
  expect([isUpright, requests.filter((url) => url.includes('?thumbnail')).length < 45]).toEqual([true, true]);
  await press('Enter', ...Array(10).fill('ArrowLeft'));
  await page.locator('.stage img[alt="IMG_389.jpg"]').waitFor();
  expect(requests.filter((url) => url.endsWith('.jpg')).length).toBeLessThan(5);
});

it("plays a video with Space and seeks in it, shows text as text, and runs no script in a phone's file", async () => {
  const script = '<title>still</title><script>document.title = "ran"</script>';
  const video = 'PXL_20240531_120000123.webm';
  const box = new Sandbox({ 'page.html': script, 'z.txt': script });
  judge('ffmpeg', [
    '-v',
    'error',
    '-f',
    'lavfi',
    '-i',
    'testsrc=size=160x120:duration=20:rate=10',
    join(box.phone, video),
  ]);
  await open(box);
  await item(video).dblclick();
  await page.waitForFunction(() => document.querySelector('video')?.readyState > 0);
  await press('Space');
  await page.waitForFunction(() => document.querySelector('video').currentTime > 0);
  await page
    .locator('video')
    .evaluate(
      (element: HTMLVideoElement) => new Promise((onseeked) => Object.assign(element, { onseeked, currentTime: 15 })),
    );
  await page.setViewportSize({ width: 375, height: 680 });
  expect(
    await page
      .locator('.title .name > span')
      .first()
      .evaluate((part) => part.scrollWidth <= part.clientWidth),
  ).toBe(true);
  await press('ArrowRight');
  await sees(script, '.stage');
  await page.goto(new URL('page.html', page.url()).href);
  expect(await page.title()).toBe('still');
});
