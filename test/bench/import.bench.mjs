// `wpd import` and `wpd verify` beside `wpd get`, `wpd ls -R`, `find` and `cat`, on a `folder:` device. It needs 13 GiB of free space.
import { randomBytes } from 'node:crypto';
import { appendFileSync, copyFileSync, cpSync, mkdirSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { execFileSync } from 'node:child_process';
import { dirname } from 'node:path';
import { at, check, compare, makeFiles, remove, runParts, sample, seconds, timed, wpd, wpdJson } from './folders.mjs';
import { ratios, report, WPD } from './harness.mjs';

function demoPicture() {
  const env = { ...process.env, WPD_HOME: at('home') };
  return execFileSync(process.execPath, [WPD, 'cat', '/DCIM/Camera/IMG_0001.jpg', '-d', 'demo'], { env });
}

/** Pictures of the demo phone, each with a date and contents of its own, a hundred to a day. */
function makePhotos(phone, count, size) {
  const picture = demoPicture();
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

/** Has the kernel forget the library's data, so that the next reader gets it from the disk. */
function uncache(folder) {
  execFileSync('sync');
  const script = 'for file; do dd if="$file" iflag=nocache count=0 status=none; done';
  execFileSync('find', [folder, '-type', 'f', '-exec', 'sh', '-c', script, 'sh', '{}', '+']);
}

function verify() {
  makePhotos('phone', 2000, 3_000_000);
  wpd('phone', 'import', at('library'));
  remove('phone', 'DCIM');
  const cat = () => timed('find', [at('library'), '-type', 'f', '-exec', 'cat', '{}', '+']);
  const ours = () => timed(process.execPath, [WPD, 'verify', at('library')]);
  const { intact } = JSON.parse(execFileSync(process.execPath, [WPD, 'verify', at('library'), '--json']));
  check(intact === 2000, 'the number of intact photos');
  const cold = (job) => () => (uncache(at('library')), job());
  for (const [where, jobs] of [
    ['the page cache', { cat, ours }],
    ['the disk', { cat: cold(cat), ours: cold(ours) }],
  ]) {
    const samples = sample(jobs);
    const work = `\`verify\` of 2,000 photos of 3 MB from ${where}`;
    const detail = `${seconds(samples.ours.elapsed)} beside ${seconds(samples.cat.elapsed)}`;
    const speeds = ratios(samples.cat.elapsed, samples.ours.elapsed);
    report({ work: `${work}, speed beside \`cat\``, samples: speeds, atLeast: 0.8, detail });
    report({ work: `${work}, peak memory`, samples: samples.ours.megabytes, unit: 'MB', atMost: 200 });
  }
  remove('library');
}

/** Half of the photos are in the library under other names, and 50 of its other files have their size. */
function recognise() {
  makePhotos('phone', 100, 8000);
  makeFiles(at('large'), 99_900, 100);
  mkdirSync(at('large', 'Mine'));
  for (let index = 0; index < 50; index++) {
    copyFileSync(at('phone', 'DCIM', '100BENCH', `IMG_${index}.JPG`), at('large', 'Mine', `renamed${index}.jpg`));
    writeFileSync(at('large', 'Mine', `other${index}.jpg`), randomBytes(8000));
  }
  cpSync(at('large', 'Mine'), at('small', 'Mine'), { recursive: true });
  const into = (library) => () => {
    const result = wpd('phone', 'import', at(library));
    check(photosIn(`${library}/2020`) === 50, 'the number of new photos');
    for (const name of ['2020', '.wpd-import.jsonl']) remove(library, name);
    return result;
  };
  const { large, small, names, sizes } = sample({
    large: into('large'),
    small: into('small'),
    names: () => timed('find', [at('large')]),
    sizes: () => timed('find', [at('large'), '-size', '8000c']),
  });
  const added = { elapsed: large.elapsed.map((time, run) => time - small.elapsed[run]) };
  const work = 'Recognising 100 photos in a library of 100,000';
  compare(`${work}, added time beside \`find -size\``, added, sizes, 2);
  compare(`${work}, added time beside a bare \`find\``, added, names, 2);
  report({ work: `${work}, peak memory`, samples: large.megabytes, unit: 'MB', atMost: 200 });
  for (const path of ['large', 'small', 'phone/DCIM']) remove(path);
}

function verifyMany() {
  makePhotos('many', 100_000, 8000);
  wpd('many', 'import', at('library'));
  const { ours } = sample({ ours: () => timed(process.execPath, [WPD, 'verify', at('library')]) });
  const detail = seconds(ours.elapsed);
  report({ work: '`verify` of 100,000 files, peak memory', samples: ours.megabytes, unit: 'MB', atMost: 200, detail });
  for (const path of ['many', 'library']) remove(path);
}

/** Each lies in a folder of its own on the phone, and all have one name, day and size. */
function namesakes() {
  const [jobs, picture] = [{}, demoPicture()];
  for (const count of [1000, 4000]) {
    const phone = `same${count}`;
    for (let index = 0; index < count; index++) {
      const path = at(phone, 'DCIM', String(index), 'IMG.JPG');
      mkdirSync(dirname(path), { recursive: true });
      writeFileSync(path, Buffer.concat([picture, randomBytes(16)]));
    }
    jobs[count] = fresh(count, phone, 'import');
  }
  const samples = sample(jobs);
  compare('`import` of 4,000 files of one name, day and size, time beside 1,000', samples[4000], samples[1000], 4.4);
}

export default () => runParts({ first, nothingNew, verify, verifyMany, recognise, namesakes });
