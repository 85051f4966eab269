// A `folder:` device beside cp and rsync. It needs GNU time, rsync and 12 GiB of free space in the temporary folder.
import { execFileSync } from 'node:child_process';
import { randomBytes } from 'node:crypto';
import { appendFileSync, mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { isChosen, median, ratios, report, RUNS, time, WPD } from './harness.mjs';

let root;
const at = (...names) => join(root, ...names);
const remove = (...names) => rmSync(at(...names), { recursive: true, force: true });
const seconds = (samples) => `${median(samples).toFixed(2)} s`;

/** Writes out what earlier runs left in the cache, so that no run pays for another. */
function timed(program, args, output = 'ignore') {
  execFileSync('sync');
  const options = {
    env: { ...process.env, WPD_HOME: at('home') },
    stdio: ['ignore', output, 'pipe'],
    maxBuffer: 1 << 28,
  };
  const elapsed = time('/usr/bin/time', ['-f', '%M', '-o', at('peak'), program, ...args], options);
  return { elapsed, megabytes: (Number(readFileSync(at('peak'), 'utf8')) * 1024) / 1e6 };
}

const wpd = (device, ...args) => timed(process.execPath, [WPD, ...args, '-d', `folder:${at(device)}`], 'pipe');
const wpdJson = (device, ...args) =>
  JSON.parse(
    execFileSync(process.execPath, [WPD, ...args, '--json', '-d', `folder:${at(device)}`], {
      env: { ...process.env, WPD_HOME: at('home') },
      maxBuffer: 1 << 28,
    }),
  );
const checkSame = (a, b) => execFileSync('diff', ['-rq', a, b]);

function check(condition, what) {
  if (!condition) throw new Error(`Wrong result: ${what}`);
}

function makeFiles(folder, count, perFolder) {
  const data = randomBytes(8192);
  for (let index = 0; index < count; index++) {
    const parent = perFolder ? join(folder, `folder${Math.floor(index / perFolder)}`) : folder;
    if (index % (perFolder ?? count) === 0) mkdirSync(parent, { recursive: true });
    writeFileSync(
      join(parent, `IMG_${index}.jpg`),
      data.subarray(index % 4096, (index % 4096) + 2048 + (index % 2048)),
    );
  }
}

function makeLargeFile(path, gibibytes) {
  const block = randomBytes(16 << 20);
  for (let index = 0; index < 64 * gibibytes; index++) {
    block.writeUInt32LE(index);
    appendFileSync(path, block);
  }
}

/** Runs the named jobs in turn, RUNS times over, and gives each one's samples. */
function sample(jobs) {
  const samples = Object.fromEntries(Object.keys(jobs).map((name) => [name, { elapsed: [], megabytes: [] }]));
  for (let run = 0; run < RUNS; run++) {
    for (const [name, job] of Object.entries(jobs)) {
      const { elapsed, megabytes } = job();
      samples[name].elapsed.push(elapsed);
      samples[name].megabytes.push(megabytes);
    }
  }
  return samples;
}

function compare(work, ours, theirs, atMost) {
  report({
    work,
    samples: ratios(ours.elapsed, theirs.elapsed),
    atMost,
    detail: `${seconds(ours.elapsed)} beside ${seconds(theirs.elapsed)}`,
  });
}

/** A job that copies `source` to `copy`, checked and cleared away after each run. */
const copying = (source, copy, run) => () => {
  const result = run();
  checkSame(source, copy);
  rmSync(copy, { recursive: true });
  return result;
};

function getBesideCp(work, name, atMost) {
  const [source, copy] = [at('phone', name), at('copy')];
  // A virtual machine gives idle memory back to its host, and whoever fills the page cache first pays for that.
  const warmed = (run) =>
    copying(source, copy, () => {
      run();
      rmSync(copy, { recursive: true });
      return run();
    });
  const { ours, cp } = sample({
    cp: warmed(() => timed('cp', ['-r', source, copy])),
    ours: warmed(() => wpd('phone', 'get', `/${name}`, copy)),
  });
  compare(work, ours, cp, atMost);
  remove('phone', name);
}

function listing() {
  const jobs = {};
  for (const count of [10_000, 100_000]) {
    const [phone, mirror] = [`phone${count}`, at(`mirror${count}`)];
    makeFiles(at(phone), count, 100);
    wpd(phone, 'sync', 'device:/Internal storage', mirror);
    check(wpdJson(phone, 'ls', '-R').filter(({ kind }) => kind === 'file').length === count, 'the listing');
    check(wpdJson(phone, 'sync', 'device:/Internal storage', mirror).skipped.length === count, 'the second sync');
    jobs[`ls${count}`] = () => wpd(phone, 'ls', '-R', '--json');
    jobs[`sync${count}`] = () => wpd(phone, 'sync', 'device:/Internal storage', mirror);
  }
  const samples = sample({
    ...jobs,
    rsync: () => timed('rsync', ['-an', `${at('phone100000')}/`, at('mirror100000')]),
  });
  for (const [job, work] of Object.entries({ ls: '`ls -R --json`', sync: '`sync` with nothing to do' })) {
    const large = samples[`${job}100000`];
    compare(`${work} on 100,000 files, time beside \`rsync -an\``, large, samples.rsync, 4);
    compare(`${work} on 100,000 files, time beside 10,000`, large, samples[`${job}10000`], 11);
    report({ work: `${work} on 100,000 files, peak memory`, samples: large.megabytes, unit: 'MB', atMost: 250 });
  }
  for (const name of ['phone10000', 'phone100000', 'mirror10000', 'mirror100000']) remove(name);
}

function cameraRoll() {
  const jobs = {};
  for (const count of [5000, 50_000]) {
    const roll = at(`roll${count}`);
    makeFiles(roll, count);
    jobs[`put${count}`] = () => wpd('phone', 'put', roll, '/Camera');
    jobs[`get${count}`] = copying(roll, at('copy'), () => {
      const result = wpd('phone', 'get', '/Camera', at('copy'));
      remove('phone', 'Camera');
      return result;
    });
  }
  const samples = sample(jobs);
  for (const job of ['put', 'get'])
    compare(
      `\`${job}\` of one folder of 50,000 files, time beside 5,000`,
      samples[`${job}50000`],
      samples[`${job}5000`],
      11,
    );
  for (const name of ['roll5000', 'roll50000']) remove(name);
}

function memory() {
  const [local, stored] = [at('large.bin'), at('phone', 'large.bin')];
  makeLargeFile(local, 5);
  const andBack = (from, to, run) => () => {
    const result = run();
    checkSame(from, to);
    rmSync(from);
    return result;
  };
  const samples = sample({
    put: andBack(local, stored, () => wpd('phone', 'put', local, '/')),
    get: andBack(stored, local, () => wpd('phone', 'get', '/large.bin', local)),
  });
  for (const [job, { megabytes, elapsed }] of Object.entries(samples)) {
    report({
      work: `\`${job}\` of 5 GiB, peak memory`,
      samples: megabytes,
      unit: 'MB',
      atMost: 150,
      detail: seconds(elapsed),
    });
  }
}

const PARTS = {
  large() {
    makeLargeFile(at('phone', 'large.bin'), 1);
    getBesideCp('`get` of 1 GiB, time beside `cp`', 'large.bin', 1.5);
  },
  small() {
    makeFiles(at('phone', 'small'), 10_000, 100);
    getBesideCp('`get` of 10,000 small files, time beside `cp -r`', 'small', 4);
  },
  listing,
  cameraRoll,
  memory,
};

export default function measure() {
  root = mkdtempSync(join(tmpdir(), 'wpd-bench-'));
  try {
    mkdirSync(at('phone'));
    for (const part of Object.keys(PARTS).filter(isChosen)) PARTS[part]();
  } finally {
    remove();
  }
}
