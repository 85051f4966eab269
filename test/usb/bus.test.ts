// Two devices on the bus: finding them, reading the camera, and what stands in the way of opening one.
import { randomBytes } from 'node:crypto';
import { mkdirSync, writeFileSync } from 'node:fs';
import { buildSync } from 'esbuild';
import { longTest, useLab } from './use-lab';

const lab = useLab({ withCamera: true });

beforeAll(async () => {
  mkdirSync(`${lab.work}/camera/DCIM/100`, { recursive: true });
  for (const size of [0, 1, 500, 512, 4084, 262132, 262144, 3_000_000]) {
    writeFileSync(`${lab.work}/camera/DCIM/100/${size}.jpg`, randomBytes(size));
  }
  await lab.sh('plug_phone');
});

test('devices lists both', async () => {
  expect(await lab.json('wpd devices --json')).toMatchObject([
    { name: 'QEMU filesharing', driver: 'mtp' },
    { name: 'uMTP', id: 'usb:1d6b:0100:01234567', serial: '01234567' },
  ]);
});

test('the search by descriptors, which macOS uses, finds the same as the one in sysfs', async () => {
  const contents = `
    import { listFromDescriptors } from './descriptors';
    import { listFromSysfs } from './sysfs';
    Promise.all([listFromDescriptors(), listFromSysfs()]).then((lists) => console.log(JSON.stringify(lists)));`;
  const stdin = { contents, resolveDir: `${__dirname}/../../src/drivers/mtp/usb` };
  buildSync({ stdin, bundle: true, platform: 'node', packages: 'external', outfile: `${lab.work}/find.js` });
  const [byDescriptors, bySysfs] = await lab.json(`NODE_PATH=$PROJECT/node_modules node ${lab.work}/find.js`);
  expect(byDescriptors).toHaveLength(2);
  expect(byDescriptors).toEqual(expect.arrayContaining(bySysfs));
});

test('the camera’s pictures arrive whole', () =>
  lab.sh(`wpd get -d QEMU /DCIM pictures; diff -r pictures ${lab.work}/camera/DCIM`));

test('the camera’s read-only card refuses a file', async () => {
  const result = await lab.run('echo a >a.txt; wpd put -d QEMU a.txt /');
  expect(result).toMatchObject({ status: 1, stderr: expect.stringContaining('read-only') });
});

test('watch shows a phone go and come', async () => {
  const lines = await lab.lines(`
    start watch --json --count 2; wait_for grep -qs . started.err
    unplug_phone; wait_for grep -qs . started.out; plug_phone; finish >/dev/null; cat started.out`);
  expect(lines).toEqual([expect.stringMatching(/removed.*uMTP/i), expect.stringMatching(/arrived.*uMTP/i)]);
});

describe('a phone that the desktop holds', () => {
  // A program that claims the interface, under the name of GNOME's daemon, stands in for it.
  const HOLDER = `process.title = 'gvfsd-mtp';
    const phone = require('usb').findByIds(0x1d6b, 0x0100);
    phone.open(); phone.interface(0).claim(); console.log('held'); setInterval(() => phone, 1000);`;
  beforeAll(() =>
    lab.sh(`
      NODE_PATH=$PROJECT/node_modules setsid node -e "${HOLDER}" >holder.log 2>&1 &
      echo $! >holder.pid; wait_for grep -q held holder.log`),
  );
  afterAll(() => lab.sh('kill $(cat holder.pid)'));

  test('is explained by doctor and by a command, with the holder and the cure', async () => {
    const explained = /held by gvfsd-mtp \(process \d+\)[^]*gio mount/;
    expect((await lab.run('wpd doctor')).stdout).toMatch(explained);
    expect(await lab.run('wpd ls -d uMTP')).toMatchObject({ status: 3, stderr: expect.stringMatching(explained) });
  });

  test('does not hide the camera', async () => {
    const devices = await lab.json('wpd devices --json');
    expect(devices.map(({ problem }: { problem?: string }) => Boolean(problem))).toEqual([false, true]);
    expect(await lab.sh('wpd ls -d QEMU /Card')).toContain('DCIM');
  });
});

longTest('a user with no permission is told of the udev rule, which then lets them in', async () => {
  // The checkout and Node may lie where only their owner can reach them.
  const asUser =
    'HOME=/run/user WPD_HOME=/run/user setpriv --reuid nobody --regid nogroup --groups plugdev user/node user/wpd/bin/wpd.js';
  await lab.sh(`
    mkdir -p user/wpd; chown nobody user; touch user/node
    mount --bind "$(command -v node)" user/node; mount --bind "$PROJECT" user/wpd
    `);
  expect((await lab.run(`${asUser} doctor`)).stdout).toMatch(/no permission[^]*udev\/70-wpd.rules/);
  expect(await lab.run(`${asUser} ls -d uMTP`)).toMatchObject({ status: 3, stderr: expect.stringContaining('udev') });

  await lab.sh(`
    # With the system's own rules hidden, only ours can give access.
    mount -t tmpfs rules /lib/udev/rules.d; mkdir -p udev/rules.d; cp "$PROJECT/udev/70-wpd.rules" udev/rules.d
    /lib/systemd/systemd-udevd --daemon; plug_phone; udevadm settle`);
  expect(await lab.sh(`${asUser} ls -d uMTP`)).toContain('shared folder');
});
