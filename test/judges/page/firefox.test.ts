// Debian's Firefox, driven over WebDriver BiDi.
import { firefox } from 'playwright-core';
import { eventually } from '../../serve/client';
import { Sandbox } from '../../support/cli';
import { readTree } from '../../support/files';
import { jpeg } from '../../support/media';
import { judge } from '../programs';
import { PIXEL, startUi } from './browser';

it('browses, shows a picture, uploads and deletes in Firefox', async () => {
  const box = new Sandbox({ 'DCIM/a.jpg': jpeg('2024-05-31T12:00') }).write({ 'new.txt': 'new' });
  const url = await startUi(box, ['--fault', 'like=pixel']);
  const executablePath = judge('sh', ['-c', 'command -v firefox-esr']).trim();
  const browser = await firefox.launch({ channel: 'moz-firefox', executablePath });
  try {
    const page = await browser.newPage({ colorScheme: null, reducedMotion: null, forcedColors: null, contrast: null });
    const errors: string[] = [];
    page.on('pageerror', ({ message }) => errors.push(message));
    await page.goto(`${url}${PIXEL}/`);
    await page.getByText('What fills it').waitFor();
    await page.locator('.item').dblclick();
    await page.locator('.item img').dblclick();
    await page.locator('.stage img[alt="a.jpg"]').waitFor();
    await page.keyboard.press('Escape');
    await page.locator('input[type=file]').first().setInputFiles(box.local('new.txt'));
    await page.getByText('Uploaded 1 file').waitFor();
    await page.locator('.item', { hasText: 'a.jpg' }).click();
    if (process.env.WPD_SCREENSHOTS) await page.screenshot({ path: `${process.env.WPD_SCREENSHOTS}/firefox.png` });
    await page.keyboard.press('Delete');
    await page.locator('dialog .danger:not([aria-disabled])').click();
    await eventually(async () => expect(readTree(box.phone)).toEqual({ 'DCIM/new.txt': 'new' }));
    expect(errors).toEqual([]);
  } finally {
    await browser.close();
  }
});
