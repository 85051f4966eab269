// Our command line beside android-file-transfer and libmtp, on uMTP-Responder in the USB lab. The guest's CPU
// is emulated, so only the ratios mean anything. A program's start-up is its time for the same job on one tiny file.
// gphoto2 is no peer here: it asks for the objects of all storages at once, which hangs this responder.
import { execFileSync } from 'node:child_process';
import { join } from 'node:path';
import lab from '../usb/lab/index.js';
import { isChosen, median, ratios, report, RUNS } from './harness.mjs';

const LARGE_MIB = 64;
// The peers do not read events, and the responder would stop answering them.
const PLUG = `plug_phone 'no_inotify 0x1'`;
const BARE = 'node $PROJECT/test/bench/bare-mtp.js';

const SMALL_FILES = {
  part: 'small',
  atLeast: 1,
  counted: true,
  fill: 'cp -al $size-flat $PHONE/flat',
  before: 'mkdir out/flat',
  ours: [{ work: 'get of 500 files of 4 KiB', command: 'wpd get /flat out' }],
  peers: {
    aft: `aft-mtp-cli 'get /flat out/flat'`,
    libmtp: 'mtp-connect $(for file in $size-flat/*; do echo --getfile /flat/${file#*/} out/flat/${file#*/}; done)',
  },
  bare: { command: `${BARE} out/flat`, check: 'diff <(sums out/flat) <(sums $size-flat)' },
  check: 'diff -r out/flat $size-flat',
};

/**
 * In each script, $size is `full` or `tiny`. `check` proves the result of every run. `bare` is no peer: it shows how
 * much of a gap is left when our own work is taken away.
 */
const JOBS = [
  {
    part: 'large',
    atLeast: 1.4,
    fill: 'ln $size.bin $PHONE/file',
    ours: [{ work: `get of ${LARGE_MIB} MiB`, command: 'wpd get /file out/file' }],
    peers: { aft: `aft-mtp-cli 'get /file out/file'`, libmtp: 'mtp-getfile 1 out/file' },
    check: 'cmp out/file $size.bin',
  },
  {
    part: 'large',
    atLeast: 1.1,
    before: 'rm -f $PHONE/*',
    ours: [{ work: `put of ${LARGE_MIB} MiB`, command: 'wpd put $size.bin /' }],
    peers: { aft: 'aft-mtp-cli "put $size.bin"', libmtp: 'mtp-sendfile $size.bin /' },
    check: 'cmp $PHONE/$size.bin $size.bin',
  },
  SMALL_FILES,
  {
    ...SMALL_FILES,
    part: 'slow',
    atLeast: 1.7,
    counted: false,
    isSlow: true,
    ours: [{ ...SMALL_FILES.ours[0], work: `${SMALL_FILES.ours[0].work}, at 5 ms a transaction` }],
  },
  {
    part: 'listing',
    atLeast: 1,
    counted: true,
    fill: 'cp -al $size-tree $PHONE/tree',
    ours: [
      { work: 'list of 2,000 files in 20 folders', command: 'wpd ls -lR /tree' },
      // The peers have no sync. Their listing is the least that one would have to do.
      {
        work: 'sync of those with nothing to do',
        command: 'wpd sync device:/tree $size-copy --json',
        check: `tr -d ' \\n' <output | grep -F '"copied":[]' >/dev/null`,
      },
    ],
    peers: { aft: `aft-mtp-cli 'lsext-r /tree'`, libmtp: 'mtp-files' },
    bare: { command: BARE, check: '[ $(cat output) = $(find $size-tree -type f | wc -l) ]' },
    check: '[ $(grep -c "\\.jpg" output) = $(find $size-tree -type f | wc -l) ]',
  },
];

const SAMPLES = `
  head -c ${LARGE_MIB}M /dev/urandom >full.bin; echo tiny >tiny.bin
  files() { mkdir -p $1; head -c $(($2 * 4096)) /dev/urandom | split -b 4096 -d -a 3 --additional-suffix .jpg - $1/img; }
  for folder in $(seq 20); do files full-tree/$folder 100; done
  files tiny-tree/1 1; files full-flat 500; files tiny-flat 1
  perl -e '$time = 1.7e9; for (@ARGV) { $time += 3607; utime $time, $time, $_ }' full-tree/*/* full-flat/*
  for size in full tiny; do cp -a $size-tree $size-copy; done`;

const prepare = (job, size) => `size=${size}; rm -rf out; mkdir -p out
  sums() { md5sum $1/* | cut -c -32 | sort; }
  ${job.before ?? ''}`;

async function secondsFor(guest, job, size, { command, check = job.check }) {
  const script = `${prepare(job, size)}
    began=$EPOCHREALTIME; ${command} >output 2>errors || { cat errors >&2; false; }; echo $began $EPOCHREALTIME
    ${check}`;
  const [began, ended] = (await guest.sh(script, 600)).split(' ');
  return ended - began;
}

/** Counted at the device, in a run of its own: the command containers among what the responder reads. */
async function transactionsFor(guest, job, command) {
  const script = `${prepare(job, 'full')}
    ${PLUG} strace -D -f --seccomp-bpf -e trace=read -xx -s 8 -o reads
    ${command} >output 2>errors; ${PLUG}
    grep -cE '"\\\\x(0c|1.|20)(\\\\x00){3}\\\\x01\\\\x00' reads`;
  return Number(await guest.sh(script, 600));
}

function plug(guest, { isSlow }) {
  if (!isSlow) return guest.sh(PLUG);
  const library = join(guest.work, 'slow-responder.so');
  execFileSync('gcc', [
    '-shared',
    '-fPIC',
    '-Wall',
    '-Wextra',
    '-Werror',
    '-o',
    library,
    join(import.meta.dirname, 'slow-responder.c'),
  ]);
  return guest.sh(`${PLUG} env LD_PRELOAD=${library}`);
}

async function measure(guest, job) {
  await plug(guest, job);
  const peers = Object.entries(job.peers).map(([name, command]) => ({ name, command }));
  const bare = job.bare ? [{ name: 'bare loop', ...job.bare }] : [];
  const tools = [...job.ours, ...peers, ...bare].map((tool) => ({ name: 'wpd', ...tool, tiny: [], full: [] }));
  // Each run measures its own start-up, so that a drift in the machine's speed is not taken for work.
  for (let run = 0; run < RUNS; run++) {
    for (const size of ['tiny', 'full']) {
      await guest.sh(`size=${size}; rm -rf $PHONE/*; ${job.fill ?? ''}`, 600);
      for (const tool of tools) tool[size].push(await secondsFor(guest, job, size, tool));
    }
  }
  for (const tool of tools) {
    tool.net = tool.full.map((seconds, run) => seconds - tool.tiny[run]);
    if (job.counted) tool.transactions = await transactionsFor(guest, job, tool.command);
  }
  return tools;
}

function reportOn({ atLeast, counted, peers: commands }, ours, others) {
  const { work } = ours;
  const peers = others.filter(({ name }) => name in commands);
  const best = (figure) => peers.toSorted((a, b) => figure(a) - figure(b))[0];
  const listOf = (show) => [ours, ...others].map((tool) => `${tool.name} ${show(tool)}`).join(', ');
  for (const [times, label, target] of [
    ['net', 'start-up taken out', atLeast],
    ['full', 'whole time', undefined],
  ]) {
    const peer = best((tool) => median(tool[times]));
    report({
      work: `USB lab: ${work}, speed beside ${peer.name}, ${label}`,
      samples: ratios(peer[times], ours[times]),
      atLeast: target,
      detail: listOf((tool) => `${median(tool[times]).toFixed(2)} s`),
    });
  }
  if (!counted) return;
  const peer = best((tool) => tool.transactions);
  const detail = listOf((tool) => tool.transactions);
  const samples = [ours.transactions / peer.transactions];
  report({ work: `USB lab: ${work}, transactions beside ${peer.name}`, samples, atMost: 1, detail });
}

/** The server is running already, so the start-up of `wpd get` is taken out. */
async function serving(guest) {
  const job = { check: 'cmp out/file $size.bin' };
  const samples = { get: [], served: [] };
  await plug(guest, job);
  await guest.sh('rm -rf $PHONE/*; ln full.bin tiny.bin $PHONE');
  const netSeconds = async (command) =>
    (await secondsFor(guest, job, 'full', { command })) - (await secondsFor(guest, job, 'tiny', { command }));
  for (let run = 0; run < RUNS; run++) {
    samples.get.push(await netSeconds('wpd get /$size.bin out/file'));
    const url = (await guest.sh('serve_phone; curl -sf -o /dev/null $URL/tiny.bin; echo $URL')).trim();
    samples.served.push(await netSeconds(`curl -sf -o out/file ${url}/$size.bin`));
    await guest.sh('stop_serving');
  }
  const detail = `${median(samples.served).toFixed(2)} s beside ${median(samples.get).toFixed(2)} s`;
  report({
    work: `USB lab: GET of ${LARGE_MIB} MiB, speed beside wpd get`,
    samples: ratios(samples.get, samples.served),
    atLeast: 0.9,
    detail,
  });
}

export default async function usb() {
  lab.prepareLab();
  const guest = await lab.startLab({ withCamera: false });
  try {
    await guest.sh(`${PLUG}; ${SAMPLES}`, 600);
    for (const job of JOBS.filter(({ part }) => isChosen(part))) {
      const tools = await measure(guest, job);
      const others = tools.splice(job.ours.length);
      for (const ours of tools) reportOn(job, ours, others);
    }
    if (isChosen('serving')) await serving(guest);
  } finally {
    await guest.stop();
  }
}
