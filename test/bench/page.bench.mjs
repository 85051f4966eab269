// The page in Chromium, on a phone like a Pixel. The photos are made by ffmpeg, and get their thumbnails from exiftool.
import { execFileSync, spawn } from 'node:child_process';
import { once } from 'node:events';
import { appendFileSync, copyFileSync, mkdirSync, readFileSync, statSync, truncateSync, writeFileSync } from 'node:fs';
import { chromium } from 'playwright-core';
import { at, check, makeFiles, remove, runParts } from './folders.mjs';
import { report, RUNS, WPD } from './harness.mjs';

const STORAGE = 'Interner gemeinsamer Speicher';

/** Each run has a new server. */
async function sample(faults, work) {
  const samples = [];
  for (let run = 0; run < RUNS; run++) {
    const words = ['ui', '--no-open', '--json', '-d', `folder:${at('phone')}`, '--fault', `like=pixel,${faults}`];
    const server = spawn(process.execPath, [WPD, ...words], { env: { ...process.env, WPD_HOME: at('home') } });
    try {
      const [line] = await once(server.stdout, 'data');
      samples.push(await work(`${JSON.parse(line).url}${encodeURIComponent(STORAGE)}/`, server.pid));
    } finally {
      server.kill();
      await once(server, 'close');
    }
  }
  return samples;
}

/** Gives the seconds that `work` takes in a window that is open already. */
async function timeInChromium(work) {
  const executablePath = execFileSync('sh', ['-c', 'command -v chromium'], { encoding: 'utf8' }).trim();
  const browser = await chromium.launch({ executablePath, args: ['--disable-gpu'] });
  try {
    const page = await browser.newPage({ viewport: { width: 1280, height: 800 } });
    await page.waitForTimeout(1000);
    return await work(page);
  } finally {
    await browser.close();
  }
}

const secondsUntil = async (page, condition) => {
  await page.waitForFunction(condition, undefined, { timeout: 120_000 });
  return (await page.evaluate('performance.now()')) / 1000;
};

async function longFolder() {
  makeFiles(at('phone', 'Long'), 10_000);
  const samples = await sample('', (url) =>
    timeInChromium(async (page) => {
      await page.goto(`${url}Long/`, { waitUntil: 'commit' });
      return secondsUntil(page, () => /10,?000 files/.test(globalThis.document.querySelector('.status')?.textContent));
    }),
  );
  report({ work: 'A folder of 10,000 files, from its URL until it is shown', samples, unit: 's', atMost: 1 });
  remove('phone', 'Long');
}

function makePhotos(folder, count) {
  for (const [name, size] of Object.entries({ 'photo.jpg': '2000x1500', 'small.jpg': '160x120' }))
    execFileSync('ffmpeg', [
      '-v',
      'error',
      '-f',
      'lavfi',
      '-i',
      `mandelbrot=s=${size}`,
      '-frames',
      '1',
      '-q',
      '1',
      at(name),
    ]);
  execFileSync('exiftool', ['-overwrite_original', `-ThumbnailImage<=${at('small.jpg')}`, at('photo.jpg')]);
  appendFileSync(at('photo.jpg'), Buffer.alloc(3e6 - statSync(at('photo.jpg')).size));
  mkdirSync(folder);
  for (let index = 0; index < count; index++) copyFileSync(at('photo.jpg'), `${folder}/IMG_${index}.jpg`);
}

async function thumbnails() {
  makePhotos(at('phone', 'Photos'), 200);
  const samples = await sample('slow=500k', (url) =>
    timeInChromium(async (page) => {
      await page.goto(`${url}Photos/`, { waitUntil: 'commit' });
      return secondsUntil(page, () => {
        const { document } = globalThis;
        const bottom = document.getElementById('files')?.getBoundingClientRect().bottom;
        const shown = [...document.querySelectorAll('.item')].filter(
          (tile) => tile.getBoundingClientRect().top < bottom,
        );
        return shown.length >= 20 && shown.every((tile) => tile.querySelector('img')?.naturalWidth);
      });
    }),
  );
  report({ work: 'The thumbnails of a screen of 3 MB photos, at `slow=500k`', samples, unit: 's', atMost: 5 });
  remove('phone', 'Photos');
}

async function zip() {
  mkdirSync(at('phone', 'Films'));
  for (const name of ['a.mp4', 'b.txt']) writeFileSync(at('phone', 'Films', name), name);
  truncateSync(at('phone', 'Films', 'a.mp4'), 5 * 2 ** 30);
  const samples = await sample('', async (url, pid) => {
    const top = new URL('..', url);
    const body = JSON.stringify({ paths: [[STORAGE, 'Films']] });
    const headers = { 'Content-Type': 'application/json' };
    const { id } = await (await fetch(`${top}?action=zip`, { method: 'POST', headers, body })).json();
    execFileSync('curl', ['-sSf', '--noproxy', '*', '-o', at('films.zip'), `${top}?zip=${id}`]);
    // The second file lies past 4 GiB, and unzip checks the first one's sum.
    execFileSync('unzip', ['-tq', at('films.zip')]);
    check(String(execFileSync('unzip', ['-p', at('films.zip'), 'Films/b.txt'])) === 'b.txt', 'the ZIP');
    remove('films.zip');
    return (Number(/VmHWM:\s*(\d+)/.exec(readFileSync(`/proc/${pid}/status`, 'utf8'))[1]) * 1024) / 1e6;
  });
  report({ work: 'A ZIP of 5 GiB, peak memory', samples, unit: 'MB', atMost: 150 });
}

export default () => runParts({ longFolder, thumbnails, zip });
