// Ctrl-C, kill -9 and a pulled cable, each in the middle of a large file.
import { randomBytes } from 'node:crypto';
import { writeFileSync } from 'node:fs';
import { longTest, transactionsIn, useLab } from './use-lab';

const lab = useLab({ withCamera: true });
const SIGNALS = [
  ['INT', '130'],
  ['KILL', '137'],
];

beforeAll(async () => {
  writeFileSync(`${lab.work}/camera/small`, 'small\n');
  await lab.sh(`plug_phone; truncate -s 900M big; truncate -s 300M ${lab.work}/camera/big`);
});

beforeEach(() => lab.sh('rm -rf out $PHONE/{*,.??*}; mkdir out $PHONE/in; ln big $PHONE; echo small >$PHONE/small'));

/** The device's address changes if it is reset or drops off the bus. */
const ADDRESSES = 'cat /sys/bus/usb/devices/*/devnum';

test.each(['uMTP', 'QEMU'].flatMap((device) => SIGNALS.map((signal) => [device, ...signal])))(
  'after a download from %s meets SIG%s, the next command works with no replug',
  async (device, signal, status) => {
    const before = await lab.sh(ADDRESSES);
    const lines = await lab.lines(`
      start get -d ${device} /big out; wait_for is_arriving out; kill -${signal} $started; finish
      test ! -e out/big; wpd cat -d ${device} /small`);
    expect(lines).toEqual([status, 'small']);
    expect(await lab.sh(ADDRESSES)).toBe(before);
  },
);

test.each(SIGNALS)('after an upload meets SIG%s, the next command works with no replug', async (signal, status) => {
  const before = await lab.sh(ADDRESSES);
  const lines = await lab.lines(`
    start put -d uMTP big /in; wait_for is_arriving $PHONE/in; kill -${signal} $started; finish
    wpd cat -d uMTP /small`);
  expect(lines).toEqual([status, 'small']);
  const left = await lab.lines('ls -A $PHONE/in');
  if (signal === 'INT') expect(left).toEqual([]);
  expect(left).not.toContain('big');
  expect(await lab.sh(ADDRESSES)).toBe(before);
});

longTest('an interrupted download resumes from its offset', async () => {
  writeFileSync(`${lab.work}/film`, randomBytes(48 << 20));
  const trace = await lab.sh(`
    cp ${lab.work}/film $PHONE
    start get -d uMTP /film out; wait_for is_arriving out; kill -INT $started; finish
    wpd get -d uMTP /film out --trace 2>&1; cmp out/film $PHONE/film`);
  expect(transactionsIn(trace)).toContain('GetPartialObject64');
  expect(transactionsIn(trace)).not.toContain('GetObject');
});

test.each([
  ['a download', 'get -d uMTP /big out', 'out'],
  ['an upload', 'put -d uMTP big /in', '$PHONE/in'],
])('an unplug in %s ends it within seconds, with exit 3 and no file under its name', async (_, command, folder) => {
  const [status, seconds] = await lab.lines(`
    plug_phone; start ${command}; wait_for is_arriving ${folder}
    SECONDS=0; unplug_phone; finish; echo $SECONDS; test ! -e ${folder}/big`);
  expect(status).toBe('3');
  expect(Number(seconds)).toBeLessThan(10);
  expect(await lab.sh('cat started.err')).toContain('no longer connected');
});
