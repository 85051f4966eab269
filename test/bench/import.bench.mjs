// `wpd import` beside `wpd get` and `wpd ls -R`, on a `folder:` device. It needs 13 GiB of free space.
import { randomBytes } from 'node:crypto';
import { appendFileSync, mkdirSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { execFileSync } from 'node:child_process';
import { at, check, compare, remove, runParts, sample, wpd, wpdJson } from './folders.mjs';
import { report, WPD } from './harness.mjs';

/** Pictures of the demo phone, each with a date and contents of its own, a hundred to a day. */
function makePhotos(phone, count, size) {
  const env = { ...process.env, WPD_HOME: at('home') };
  const picture = execFileSync(process.execPath, [WPD, 'cat', '/DCIM/Camera/IMG_0001.jpg', '-d', 'demo'], { env });
  const data = Buffer.concat([picture, randomBytes(size)], size);
  for (let index = 0; index < count; index++) {
    const folder = at(phone, 'DCIM', `${100 + Math.floor(index / 1000)}BENCH`);
    if (index % 1000 === 0) mkdirSync(folder, { recursive: true });
    const day = new Date(Date.UTC(2020, 0, 1 + index / 100)).toISOString().slice(0, 10);
    data.write(day.replaceAll('-', ':'), picture.indexOf('2025:06:01'));
    data.writeUInt32LE(index, size - 4);
    writeFileSync(`${folder}/IMG_${index}.JPG`, data);
  }
}

const photosIn = (folder) =>
  readdirSync(at(folder), { recursive: true }).filter((name) => name.endsWith('.JPG')).length;

const fresh =
  (count, phone, ...args) =>
  () => {
    const result = wpd(phone, ...args, at('out'));
    check(photosIn('out') === count, 'the number of photos');
    remove('out');
    return result;
  };

function first() {
  makePhotos('phone', 2000, 3_000_000);
  const jobs = { get: fresh(2000, 'phone', 'get', '/DCIM'), ours: fresh(2000, 'phone', 'import') };
  // Whoever first fills the page cache of a virtual machine pays for the memory.
  jobs.get();
  const { get, ours } = sample(jobs);
  compare('First `import` of 2,000 photos of 3 MB, time beside `get`', ours, get, 1.2);
  remove('phone', 'DCIM');
}

/** Adds entries for files that the phone no longer has. */
function padRecord(path, total) {
  const lines = readFileSync(path, 'utf8').split('\n').filter(Boolean);
  for (let count = lines.length; count < total; count += lines.length)
    appendFileSync(
      path,
      lines.map((line) => `\n${line.replace(/"key":"\w+"/, `"key":"${randomBytes(8).toString('hex')}"`)}\n`).join(''),
    );
}

function nothingNew() {
  const jobs = {};
  for (const count of [5000, 50_000]) {
    const phone = `phone${count}`;
    makePhotos(phone, count, 8000);
    wpd(phone, 'import', at(`library${count}`));
    jobs[`again${count}`] = () => wpd(phone, 'import', at(`library${count}`));
    jobs[`first${count}`] = fresh(count, phone, 'import');
  }
  wpd('phone50000', 'import', at('old'));
  padRecord(at('old', '.wpd-import.jsonl'), 500_000);
  for (const library of ['library50000', 'old'])
    check(wpdJson('phone50000', 'import', at(library)).skipped.length === 50_000, 'the second import');
  const samples = sample({
    ...jobs,
    ls: () => wpd('phone50000', 'ls', '-R'),
    old: () => wpd('phone50000', 'import', at('old')),
  });
  for (const [job, work] of [
    ['again50000', '`import` with nothing new on 50,000 files'],
    ['old', 'The same with a record of 500,000'],
  ]) {
    compare(`${work}, time beside \`ls -R\``, samples[job], samples.ls, 1.3);
    report({ work: `${work}, peak memory`, samples: samples[job].megabytes, unit: 'MB', atMost: 200 });
  }
  compare('Nothing new on 50,000 files, time beside 5,000', samples.again50000, samples.again5000, 11);
  compare('First `import` of 50,000 small files, time beside 5,000', samples.first50000, samples.first5000, 11);
}

export default () => runParts({ first, nothingNew });
