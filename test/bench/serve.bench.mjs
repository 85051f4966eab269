// `wpd serve` on a `folder:` device beside `rclone serve webdav` on the same folder. The client is curl.
import { execFileSync, spawn } from 'node:child_process';
import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import { condaProgram } from '../support/conda.js';
import { at, check, checkSame, makeFiles, makeLargeFile, remove, runParts, seconds } from './folders.mjs';
import { ratios, report, RUNS, WPD } from './harness.mjs';

const SERVERS = {
  ours: () => [process.execPath, WPD, 'serve', '/Internal storage', '-d', `folder:${at('phone')}`],
  rclone: () => [condaProgram('rclone'), 'serve', 'webdav', at('phone'), '--addr=127.0.0.1:0', '--config='],
};

/** Each run has a new server. `work` gives its figures by name. */
async function sample(work) {
  const samples = { ours: {}, rclone: {} };
  for (let run = 0; run < RUNS; run++) {
    for (const [name, command] of Object.entries(SERVERS)) {
      const [program, ...args] = command();
      const server = spawn(program, args, { env: { ...process.env, WPD_HOME: at('home') } });
      try {
        const url = await new Promise((resolve) => {
          const find = (text) => /http:\/\/127[^\s\]]*/.exec(text)?.forEach(resolve);
          for (const stream of [server.stdout, server.stderr]) stream.on('data', find);
        });
        const figures = work(url);
        figures.megabytes =
          (Number(/VmHWM:\s*(\d+)/.exec(readFileSync(`/proc/${server.pid}/status`, 'utf8'))[1]) * 1024) / 1e6;
        for (const [figure, value] of Object.entries(figures)) (samples[name][figure] ??= []).push(value);
      } finally {
        server.kill();
        await once(server, 'close');
      }
    }
  }
  return samples;
}

/** Gives the seconds of the request alone. */
function curl(output, ...args) {
  execFileSync('sync');
  return Number(execFileSync('curl', ['-sSf', '--noproxy', '*', '-w', '%{time_total}', '-o', output, ...args]));
}

function compare(work, { ours, rclone }, figure, atLeast) {
  const detail = `${seconds(ours[figure])} beside ${seconds(rclone[figure])}`;
  report({ work: `${work}, speed beside rclone`, samples: ratios(rclone[figure], ours[figure]), atLeast, detail });
}

async function davListing() {
  makeFiles(at('phone', 'Camera'), 5000);
  const samples = await sample((url) => {
    const list = () => {
      const elapsed = curl(at('answer'), '-X', 'PROPFIND', '-H', 'Depth: 1', `${url}Camera/`);
      check(readFileSync(at('answer'), 'utf8').match(/<D:response>/g).length === 5001, 'the listing');
      return elapsed;
    };
    return { first: list(), cached: list() };
  });
  compare('First listing of 5,000 files', samples, 'first', 0.33);
  compare('That listing again', samples, 'cached', 1);
  remove('phone', 'Camera');
}

async function davLarge() {
  makeLargeFile(at('large.bin'), 1);
  const samples = await sample((url) => {
    // Whoever first fills the page cache of a virtual machine pays for the memory.
    execFileSync('cp', [at('large.bin'), at('copy')]);
    remove('copy');
    const put = curl('/dev/null', '-T', at('large.bin'), url);
    const get = curl('/dev/null', `${url}large.bin`);
    curl(at('copy'), `${url}large.bin`);
    checkSame(at('large.bin'), at('copy'));
    remove('copy');
    remove('phone', 'large.bin');
    return { put, get };
  });
  compare('GET of 1 GiB', samples, 'get', 0.8);
  compare('PUT of 1 GiB', samples, 'put', 0.8);
  report({ work: 'Both, peak memory', samples: samples.ours.megabytes, unit: 'MB', atMost: 150 });
}

export default () => runParts({ davListing, davLarge });
