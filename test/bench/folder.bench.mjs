// A `folder:` device beside cp and rsync. It needs GNU time, rsync and 12 GiB of free space in the temporary folder.
import { rmSync } from 'node:fs';
import {
  at,
  check,
  checkSame,
  compare,
  makeFiles,
  makeLargeFile,
  remove,
  runParts,
  sample,
  seconds,
  timed,
  wpd,
  wpdJson,
} from './folders.mjs';
import { report } from './harness.mjs';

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

export default () => runParts(PARTS);
