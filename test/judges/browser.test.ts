// The page, in the Chromium on the PATH. WPD_SCREENSHOTS names a folder for pictures of it.
import { join } from 'node:path';
import { chromium, type Browser, type Page } from 'playwright-core';
import { Sandbox } from '../support/cli';
import { readTree } from '../support/files';
import { jpeg } from '../support/media';
import { judge } from './programs';
import { serveFrom } from './serving';

let browser: Browser;
let page: Page;
let requests: string[];
let errors: string[];

beforeAll(async () => {
  browser = await chromium.launch({
    executablePath: judge('sh', ['-c', 'command -v chromium']).trim(),
    args: ['--disable-gpu', '--disable-quic'],
  });
});
afterAll(() => browser.close());
afterEach(() => page.close());

async function open(box: Sandbox, path: string, ...args: string[]) {
  const url = await serveFrom(box, ...args);
  page = await browser.newPage({ viewport: { width: 1000, height: 600 } });
  [requests, errors] = [[], []];
  page.on('request', (request) => requests.push(request.url().replace(url, '')));
  page.on('pageerror', (error) => errors.push(error.message));
  page.on('console', (message) => /Content Security/.test(message.text()) && errors.push(message.text()));
  await page.goto(url + path);
}

const shoot = (name: string) =>
  process.env.WPD_SCREENSHOTS && page.screenshot({ path: join(process.env.WPD_SCREENSHOTS, `${name}.png`) });
const focused = () => page.locator(':focus .name').textContent();

async function enter(...keys: string[]) {
  for (const key of keys) await page.keyboard.press(key);
  const loaded = page.waitForEvent('load');
  await page.keyboard.press('Enter');
  await loaded;
}

it("is used by keyboard, shows the device's thumbnails, and loads nothing from outside", async () => {
  await open(new Sandbox(), '');
  await enter();
  await shoot('folders');
  await enter();
  await enter();
  await page.locator('.tile img').nth(2).waitFor();
  expect(requests.filter((url) => /jpg|:/.test(url)).sort()).toEqual(
    [1, 2, 3].map((number) => `Internal%20storage/DCIM/Camera/IMG_000${number}.jpg?thumbnail`),
  );
  expect(await page.textContent('#storages')).toMatch(/Internal storage[\d.]+ .iB free of/);
  for (const key of ['ArrowRight', 'Enter', 'ArrowRight']) await page.keyboard.press(key);
  expect(
    await page
      .locator('#stage img')
      .evaluate((image: HTMLImageElement) => image.decode().then(() => [image.alt, image.naturalWidth])),
  ).toEqual(['IMG_0003.jpg', 512]);
  await shoot('viewer');
  const [download] = await Promise.all([page.waitForEvent('download'), page.click('#download')]);
  expect([download.suggestedFilename(), await download.failure()]).toEqual(['IMG_0003.jpg', null]);
  await page.keyboard.press('Escape');
  await page.locator('.tile:focus', { hasText: 'IMG_0003' }).waitFor();

  const background = () => page.locator('body').evaluate((body) => getComputedStyle(body).backgroundColor);
  const light = await background();
  await page.emulateMedia({ colorScheme: 'dark' });
  await shoot('dark');
  expect([(await background()) === light, errors]).toEqual([false, []]);
});

it('holds only what is in view of 10,000 files, and loads pictures as they come into view', async () => {
  const picture = jpeg('2024-05-31T12:00');
  await open(
    new Sandbox(Object.fromEntries(Array.from({ length: 10_000 }, (_, index) => [`IMG_${index}.jpg`, picture]))),
    'Internal storage/',
  );
  await page.locator('.tile img').nth(17).waitFor();
  expect([await page.textContent('#count'), requests.some((url) => url.includes('IMG_9999'))]).toEqual([
    expect.stringMatching(/^10000 items/),
    false,
  ]);
  await page.keyboard.press('End');
  await page.locator('.tile:focus img').waitFor();
  expect([await focused(), (await page.locator('.tile').count()) < 60, requests.length < 250]).toEqual([
    'IMG_9999.jpg',
    true,
    true,
  ]);
  await page.keyboard.type('/_4321');
  await page.keyboard.press('Enter');
  expect(await focused()).toBe('IMG_4321.jpg');
});

it('uploads what is dropped, with progress, and asks before it replaces', async () => {
  const name = '<img src=x onerror=alert(1)>:#?.txt';
  const box = new Sandbox({ 'taken.txt': 'old' });
  await open(box, 'Internal storage/', '--fault', 'slow=200k');
  const dataTransfer = await page.evaluateHandle((odd) => {
    const transfer = new DataTransfer();
    transfer.items.add(new File(['new'], 'taken.txt'));
    transfer.items.add(new File(['x'.repeat(300_000)], odd));
    return transfer;
  }, name);
  await page.dispatchEvent('main', 'dragover', { dataTransfer });
  expect(await page.isVisible('#drop')).toBe(true);
  await page.dispatchEvent('main', 'drop', { dataTransfer });
  await page.locator('#uploads progress[value="1"]').waitFor();
  await page.getByText('The device has a file of that name').waitFor();
  await shoot('upload');
  await page.locator('.name').getByText(name, { exact: true }).waitFor();
  expect(readTree(box.phone)['taken.txt']).toBe('old');
  await Promise.all([page.waitForResponse(/\?json/), page.getByRole('button', { name: 'Replace' }).click()]);
  expect([readTree(box.phone), errors]).toEqual([{ 'taken.txt': 'new', [name]: 'x'.repeat(300_000) }, []]);
});

it("plays a video and seeks in it, and runs no script in a device's file", async () => {
  const box = new Sandbox({ 'page.html': '<title>still</title><script>document.title = "ran"</script>' });
  judge('ffmpeg', [
    '-v',
    'error',
    '-f',
    'lavfi',
    '-i',
    'testsrc=size=160x120:duration=20:rate=10',
    join(box.phone, 'clip.webm'),
  ]);
  await open(box, 'Internal storage/', '--read-only');
  expect(await page.isVisible('#upload')).toBe(false);
  await page.keyboard.press('Enter');
  const time = await page.locator('video').evaluate(async (video: HTMLVideoElement) => {
    await video.play();
    video.currentTime = 15;
    await new Promise((resolve) => (video.onseeked = resolve));
    return video.currentTime;
  });
  await page.goto(`${page.url()}page.html`);
  expect([time >= 15, await page.title()]).toEqual([true, 'still']);
});
