// A Linux guest under QEMU with a real USB stack and two MTP devices that other people wrote: uMTP-Responder (the
// phone) and QEMU's own usb-mtp (the camera). The CPU is emulated, so it needs no KVM.
const { execFileSync, spawn } = require('node:child_process');
const { once } = require('node:events');
const { mkdirSync, mkdtempSync, readFileSync, realpathSync, rmSync, writeFileSync } = require('node:fs');
const { createServer } = require('node:net');
const { homedir, tmpdir } = require('node:os');
const { dirname, join } = require('node:path');
const { createInterface } = require('node:readline');

const PROJECT = join(__dirname, '../../..');
const CACHE = process.env.WPD_LAB_CACHE ?? join(homedir(), '.cache/wpd-usb-lab');
const BOOT_SECONDS = 120;

function prepareLab() {
  execFileSync('bash', [join(__dirname, 'prepare.sh'), CACHE], { stdio: 'inherit' });
}

async function freePort() {
  const server = createServer().listen(0, '127.0.0.1');
  await once(server, 'listening');
  const { port } = server.address();
  await once(server.close(), 'close');
  return port;
}

function qemuArguments(work, port, withCamera) {
  const camera = ['-device', 'qemu-xhci', '-device', `usb-mtp,rootdir=${work}/camera,readonly=true,desc=Card`];
  return [
    ...'-accel tcg,thread=multi -cpu max -smp 2 -m 1536 -display none -monitor none -no-reboot'.split(' '),
    // The guest can reach nothing. One port of this computer leads into it.
    ...['-nic', `user,model=virtio-net-pci,restrict=on,hostfwd=tcp:127.0.0.1:${port}-:${port}`],
    ...['-kernel', join(CACHE, 'vmlinuz'), '-initrd', join(CACHE, 'initrd')],
    ...['-append', `console=ttyS0 quiet panic=-1 mitigations=off WORK=${work}`],
    ...['-serial', `file:${work}/console`, '-serial', 'stdio'],
    ...['-virtfs', 'local,path=/,mount_tag=host,security_model=none,readonly=on,multidevs=remap'],
    ...['-virtfs', `local,path=${work},mount_tag=work,security_model=none`],
    ...(withCamera ? camera : []),
  ];
}

/**
 * Boots a guest. `work` is a folder that both sides can write, and the camera serves `work/camera`.
 * `run` takes a bash script, which stops at its first failure and may use all of guest.sh.
 */
async function startLab({ withCamera = true } = {}) {
  const work = realpathSync(mkdtempSync(join(tmpdir(), 'wpd-lab-')));
  mkdirSync(join(work, 'camera'));
  const port = await freePort();
  const qemu = spawn('qemu-system-x86_64', qemuArguments(work, port, withCamera), {
    stdio: ['pipe', 'pipe', 'inherit'],
  });
  const exited = once(qemu, 'exit');
  const kill = () => qemu.kill('SIGKILL');
  process.once('exit', kill);
  const lines = createInterface({ input: qemu.stdout })[Symbol.asyncIterator]();
  let jobs = 0;

  async function answer(seconds, details) {
    const timer = setTimeout(kill, seconds * 1000);
    const { value, done } = await lines.next();
    clearTimeout(timer);
    if (done) throw new Error(`The guest ended, or was stopped after ${seconds} s:\n${details()}`);
    return value;
  }

  async function run(script, seconds = 150) {
    const job = join(work, `job-${++jobs}`);
    const path = `${dirname(process.execPath)}:/usr/sbin:/usr/bin:/sbin:/bin`;
    const preamble = `export PATH='${path}' PROJECT='${PROJECT}'; . '${__dirname}/guest.sh'; cd /run; set -eo pipefail`;
    writeFileSync(job, `${preamble}\n${script}\n`);
    for (const stream of ['out', 'err']) writeFileSync(`${job}.${stream}`, '');
    const output = (stream) => readFileSync(`${job}.${stream}`, 'utf8');
    qemu.stdin.write(`${job}\n`);
    const status = Number(await answer(seconds, () => `${script}\n${output('out')}${output('err')}`));
    return { status, stdout: output('out'), stderr: output('err') };
  }

  /** Like `run`, but gives the output, and throws if the script fails. */
  async function sh(script, seconds) {
    const { status, stdout, stderr } = await run(script, seconds);
    if (status !== 0) throw new Error(`Exit status ${status} in the guest:\n${script}\n${stdout}${stderr}`);
    return stdout;
  }

  async function stop() {
    kill();
    process.off('exit', kill);
    await exited;
    rmSync(work, { recursive: true, force: true });
  }

  await answer(BOOT_SECONDS, () => readFileSync(join(work, 'console'), 'utf8'));
  return { work, port, run, sh, stop };
}

module.exports = { prepareLab, startLab };
