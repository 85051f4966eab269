// libmtp, android-file-transfer and the real wpd, on the same devices of the lab with no emulated CPU.
import { spawnSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { pattern } from '../drivers/mtp/scripted/bytes';
import { ScriptedDevice } from '../drivers/mtp/scripted/device';
import { PHONE } from '../drivers/mtp/scripted/profiles';
import { eventually } from '../serve/client';
import { Sandbox, WPD } from '../support/cli';
import { scratchFolder } from '../support/files';
import { startLab } from '../usbfs/lab';
import { contentsOf, ModelledPhone } from '../usbfs/modelled-phone';

it('lets libmtp and aft-mtp-cli read what wpd has sent to a scripted responder, and wpd what they sent', async () => {
  const data = pattern(3_000_000 - 12);
  const phone = new ScriptedDevice(PHONE);
  const lab = await startLab(phone);
  const box = new Sandbox().write({ 'ours.bin': data, 'theirs.bin': data });
  const wpd = async (...args: string[]) => {
    const program = box.start(args, lab.env);
    expect([await program.ended, program.err]).toEqual([0, expect.anything()]);
  };
  await wpd('put', 'ours.bin', '/');
  await lab.run('mtp-getfile', [String(phone.store.named('ours.bin').handle), 'libmtp.bin'], box.cwd);
  await lab.run('aft-mtp-cli', ['get /ours.bin aft.bin', 'put theirs.bin'], box.cwd);
  await wpd('get', '/theirs.bin', 'wpd.bin');
  const arrived = ['libmtp.bin', 'aft.bin', 'wpd.bin'].map((name) => readFileSync(box.local(name)).equals(data));
  expect([arrived, phone.complaints]).toEqual([[true, true, true], []]);
});

it('goes on serving after the phone was unplugged and has a new address', async () => {
  const [before, after] = ['before.txt', 'after.txt'].map((name) => {
    const phone = new ScriptedDevice(PHONE);
    phone.store.add({ name, data: Buffer.from(name) });
    return phone;
  });
  const lab = await startLab(before);
  const server = new Sandbox().start(['serve', '--json'], lab.env);
  await server.sees('}\n');
  const get = (name: string) => fetch(`${JSON.parse(server.out).url}Internal storage/${name}`);
  expect(await (await get('before.txt')).text()).toBe('before.txt');
  lab.unplug();
  await eventually(async () => expect((await get('before.txt')).status).toBe(503));
  lab.plugIn(after);
  await eventually(async () => expect(await (await get('after.txt')).text()).toBe('after.txt'));
});

it('removes the start of a file that a kill has left under its real name', async () => {
  const phone = new ScriptedDevice({ ...PHONE, keepsShortUploads: true });
  const lab = await startLab(phone);
  const box = new Sandbox().write({ 'film.mp4': pattern(20_000_000) });
  const put = box.start(['put', 'film.mp4', '/'], lab.env);
  phone.onProgress = async (bytes) => {
    if (bytes < 3_000_000) return;
    phone.onProgress = () => {};
    put.child.kill('SIGKILL');
    await put.ended;
  };
  await put.ended;
  const next = box.start(['ls', '/'], lab.env);
  expect([await next.ended, next.err]).toEqual([0, expect.stringMatching(/film\.mp4 was cut short.*It was removed/s)]);
  expect([phone.scanned, phone.store.names]).toEqual([expect.arrayContaining(['film.mp4']), []]);
});

it('has a modelled phone that keeps to its delays, and tells a wrong upload from a right one', () => {
  const phone = new ModelledPhone(scratchFolder());
  const box = new Sandbox().write({ 'right.jpg': contentsOf('right.jpg', 2e6), 'wrong.jpg': contentsOf('other', 2e6) });
  const model = { folders: 1, filesInEach: 1, fileSize: 2e6, transactionMs: 10, megabytesPerSecond: 20 };
  const env = { ...box.env, ...phone.envFor(model), WPD_VIRTUAL_ONLY: '', WPD_DEVICE: '' };
  const run = (program: string, ...args: string[]) => {
    expect(spawnSync(program, args, { cwd: box.cwd, env }).status).toBe(0);
    return phone.takeCounts();
  };
  const { transactions, busy, span } = run('aft-mtp-cli', 'get /DCIM/D000/IMG_00000.jpg theirs');
  expect([busy.toFixed(2), span >= busy]).toEqual([(transactions / 100 + 0.1).toFixed(2), true]);
  run(process.execPath, WPD, 'get', '/DCIM/D000/IMG_00000.jpg', 'ours');
  for (const name of ['theirs', 'ours'])
    expect(readFileSync(box.local(name)).equals(contentsOf('IMG_00000.jpg', 2e6))).toBe(true);
  expect(run('aft-mtp-cli', 'put right.jpg', 'put wrong.jpg')).toMatchObject({ received: 1, spoilt: 1 });
});
