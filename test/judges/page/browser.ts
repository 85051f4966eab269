// The page, in the Chromium on the PATH. WPD_SCREENSHOTS names a folder for pictures of each state.
import { join } from 'node:path';
import axe from 'axe-core';
import { chromium, type Browser, type Page } from 'playwright-core';
import type { Sandbox } from '../../support/cli';
import { judge } from '../programs';

export const PIXEL = 'Interner gemeinsamer Speicher';

let browser: Browser;
let errors: string[];
export let page: Page;
/** Below the server's URL. */
export let requests: string[];

export function useChromium() {
  beforeAll(async () => {
    const executablePath = judge('sh', ['-c', 'command -v chromium']).trim();
    browser = await chromium.launch({ executablePath, args: ['--disable-gpu', '--disable-quic'] });
  });
  afterAll(() => browser.close());
  afterEach(async () => {
    await page.context().close();
    expect([errors, requests.filter((url) => /^https?:/.test(url))]).toEqual([[], []]);
  });
}

export async function startUi(box: Sandbox, args: string[], env: Record<string, string> = {}): Promise<string> {
  const program = box.start(['ui', '--no-open', '--json', '--library', 'library', ...args], env);
  await program.sees('}\n');
  return JSON.parse(program.out).url;
}

export async function visit(url: string, path = '') {
  page = await (await browser.newContext({ viewport: { width: 1100, height: 680 }, locale: 'en-GB' })).newPage();
  page.setDefaultTimeout(20_000);
  [requests, errors] = [[], []];
  page.on('request', (request) => requests.push(decodeURIComponent(request.url().replace(url, ''))));
  page.on('pageerror', (error) => errors.push(error.stack));
  page.on('console', (message) => /Content Security/.test(message.text()) && errors.push(message.text()));
  await page.goto(url + path);
}

/** Opens a folder of a phone like a Pixel. */
export async function open(box: Sandbox, folder = '', faults = '', ...args: string[]) {
  await visit(await startUi(box, ['--fault', `like=pixel,${faults}`, ...args]), `${PIXEL}/${folder}`);
  await page.getByText('What fills it').waitFor();
}

export const item = (name: string) => page.locator('.item', { has: page.getByTitle(name, { exact: true }) });
export const button = (name: string, within = 'body') =>
  page.locator(within).getByRole('button', { name, exact: true });
export const sees = (text: string | RegExp, within = 'body') => page.locator(within).getByText(text).first().waitFor();
export const names = (selector = '.item') =>
  page.locator(`${selector} > .name`).evaluateAll((all) => all.map((each) => each.textContent));
export const selected = () => names('.item[aria-selected=true]');
export const scrollTop = () => page.locator('#files').evaluate((list) => list.scrollTop);

export async function press(...keys: string[]) {
  for (const key of keys) await page.keyboard.press(key);
}

/** As from the desktop: the browser gets real paths, and so can enter folders. */
export async function drop(target: ReturnType<Page['locator']>, files: string[], whileOver?: () => Promise<unknown>) {
  const { x, y, width, height } = await target.boundingBox();
  const devTools = await page.context().newCDPSession(page);
  const drag = { x: x + width / 2, y: y + height * 0.7, data: { items: [], files, dragOperationsMask: 1 } };
  for (const type of ['dragEnter', 'dragOver'] as const)
    await devTools.send('Input.dispatchDragEvent', { ...drag, type });
  await whileOver?.();
  for (const type of ['dragOver', 'drop'] as const) await devTools.send('Input.dispatchDragEvent', { ...drag, type });
}

/** Lets axe-core judge what is shown, light and dark, wide and narrow. */
export async function inspectLooks(name: string) {
  const size = page.viewportSize();
  await page.evaluate(axe.source);
  for (const [colorScheme, width] of [
    ['dark', 375],
    ['light', size.width],
  ] as const) {
    await page.emulateMedia({ colorScheme });
    await page.setViewportSize({ ...size, width });
    await page.evaluate(() => new Promise((resolve) => requestAnimationFrame(() => requestAnimationFrame(resolve))));
    const { violations } = await page.evaluate(() => (globalThis as unknown as { axe: typeof axe }).axe.run());
    const serious = violations.filter(({ impact }) => impact === 'serious' || impact === 'critical');
    expect(
      serious.map(({ id, nodes }) => `${name}, ${colorScheme}: ${id}: ${nodes[0].html} ${nodes[0].failureSummary}`),
    ).toEqual([]);
    expect(await page.evaluate(() => document.documentElement.scrollWidth)).toBe(width);
    if (process.env.WPD_SCREENSHOTS)
      await page.screenshot({ path: join(process.env.WPD_SCREENSHOTS, `${name}-${width}.png`) });
  }
}
