// --wait, --expect and --all-devices, through the real program.
import { existsSync, readFileSync, renameSync } from 'node:fs';
import { basename, dirname, join } from 'node:path';
import { loadCommands } from '../../src/cli/commands';
import { Sandbox } from '../support/cli';
import { readTree, scratchFolder, writeTree } from '../support/files';

/** Its phones have one name, as those of one model do. The last one is unplugged until `plugIn`. */
function rack(count: number, files = { 'a.txt': 'a' }) {
  const box = new Sandbox({}).write({ 'new.txt': 'new' });
  const phones = Array.from({ length: count }, () => writeTree(join(scratchFolder(), 'phone'), files));
  const away = join(dirname(phones.at(-1)), 'away');
  renameSync(phones.at(-1), away);
  Object.assign(box.env, { WPD_DEVICE: '', WPD_ATTACH: phones.map((phone) => `folder:${phone}`).join() });
  return { box, phones, plugIn: () => renameSync(away, phones.at(-1)) };
}

describe('--wait', () => {
  it.each([
    ['the one device', 1, () => []],
    ['a named device', 2, (phones) => ['-d', `folder:${phones[1]}`]],
    ['each named device', 2, (phones) => phones.flatMap((phone) => ['-d', `folder:${phone}`])],
    ['the devices expected', 3, () => ['--all-devices', '--expect', '3']],
  ])('waits for %s', async (_, count, choice) => {
    const { box, phones, plugIn } = rack(count);
    const put = box.start(['put', 'new.txt', '/', '--wait', '40s', ...choice(phones)]);
    await put.sees('Waiting');
    expect(phones.filter((phone) => existsSync(join(phone, 'new.txt')))).toEqual([]);
    plugIn();
    expect([await put.ended, readTree(phones.at(-1))['new.txt']]).toEqual([0, 'new']);
  });

  const NEEDS_NO_DEVICE = ['completion'];
  const ARGUMENTS = {
    ...{ import: 'out', verify: 'out -d nothing', get: '/ out', put: 'new.txt /', sync: 'device:/ out', mkdir: '/x' },
    ...{ cat: '/x', rm: '/x', mv: '/x /y', cp: '/x /y', props: '/', invoke: 'BeginSync', contacts: 'list' },
    ...{ send: 'WPD_COMMAND_COMMON_RESET_DEVICE', camera: 'settings' },
  };

  it('ends every command with 3 if no device comes', async () => {
    const { box } = rack(1);
    const names = (await loadCommands()).map(({ name }) => name).filter((name) => !NEEDS_NO_DEVICE.includes(name));
    const outcomes = names.map((name) => {
      const { status, err } = box.run([name, ...(ARGUMENTS[name]?.split(' ') ?? []), '--wait', '0']);
      return status === 3 && err.includes('Gave up waiting') ? [] : `${name}: ${status}, ${err}`;
    });
    expect(outcomes.flat()).toEqual([]);
  });

  it.each([[[]], [['--all-devices']]])('waits for a locked device too, and says so once: %j', (choice) => {
    const { box } = rack(2);
    const { status, out, err } = box.run(['ls', '--wait', '700ms', '--fault', 'locked', '--json', ...choice]);
    expect([status, JSON.parse(out).error.kind, err.match(/Waiting;/g)?.length]).toEqual([3, 'locked', 1]);
  });

  it('does not wait where the user must choose, or has mistyped', () => {
    const { box } = rack(3);
    expect(box.run(['ls', '--wait', '1h'])).toMatchObject({ status: 3, err: expect.stringContaining('2 devices') });
    expect(box.run(['get', '/', '--wait', '1h', '-d', 'nothing']).status).toBe(2);
    expect(box.run(['ls', '--wait', 'soon'])).toMatchObject({ status: 2, err: expect.stringContaining('for --wait') });
  });
});

describe('--all-devices', () => {
  it.each(['put new.txt /', 'rm /a.txt', 'mkdir /x', 'ls', 'info', 'doctor'])(
    'does nothing for "%s" if one that is expected is missing',
    (words) => {
      const { box, phones } = rack(3);
      const { status, out, err } = box.run([...words.split(' '), '--all-devices', '--expect', '3']);
      expect([status, out, err]).toEqual([3, '', expect.stringContaining('Found 2 of the 3 devices expected')]);
      expect(phones.slice(0, 2).map((phone) => readTree(phone))).toEqual([{ 'a.txt': 'a' }, { 'a.txt': 'a' }]);
    },
  );

  it('refuses --expect alone', () => {
    expect(rack(2).box.run(['ls', '--expect', '1']).status).toBe(2);
  });

  it('makes, lists and deletes on each, and goes on past one that fails', () => {
    const { box, phones, plugIn } = rack(2);
    plugIn();
    box.ok('mkdir', '/x', '-d', '1');
    const { status, out, err } = box.run(['rm', '/x', '/a.txt', '--all-devices', '--json']);
    const { devices } = JSON.parse(out);
    expect([status, devices]).toMatchObject([1, [{ error: { kind: 'not-found' } }, { result: { deleted: [{}, {}] } }]]);
    expect(err).toContain(`(${devices[0].serial}): There is no`);
    box.ok('mkdir', '/y', '--all-devices');
    const listed = JSON.parse(box.ok('ls', '/*', '--all-devices', '--json')).devices;
    expect(listed.map(({ result }) => result.length)).toEqual([1, 1]);
    const [first, second] = devices.map(({ serial }) => `${basename(phones[0])} (${serial}):\n`);
    expect(box.ok('ls', '/Internal storage', '--all-devices')).toBe(`${first}a.txt\ny/\n\n${second}y/\n`);
    expect(JSON.parse(box.ok('info', '--all-devices', '--json')).devices[1].result.serial).toBe(devices[1].serial);
  });

  it.each([[[]], [['--json']]])('tests each, and writes one report with no serial number: %j', (json) => {
    const { box, plugIn } = rack(2);
    plugIn();
    const serials = JSON.parse(box.ok('devices', '--json')).map(({ serial }) => serial);
    box.ok('doctor', '--all-devices', '--report', 'report', ...json);
    const out = box.ok('doctor', '--all-devices', '--self-test', '--report', 'report', ...json);
    const report = readFileSync(box.local('report'), 'utf8');
    expect(report.match(/wpd self-test|"steps"/g)).toHaveLength(2);
    expect(serials.map((serial) => [out.includes(serial), report.includes(serial)])).toEqual([
      [true, false],
      [true, false],
    ]);
  });
});

it('makes the folders that put --parents needs', () => {
  const box = new Sandbox({}).write({ 'a.txt': 'a' });
  expect(box.run(['put', 'a.txt', '/x/y']).status).toBe(4);
  box.ok('put', 'a.txt', '/x/y', '--parents');
  expect(readTree(box.phone)).toEqual({ 'x/y/a.txt': 'a' });
});

it('deletes with rm -rf unasked, and again with no error', () => {
  const box = new Sandbox({ 'x/a.txt': 'a', 'b.txt': 'b' });
  for (let turn = 0; turn < 2; turn++) box.ok('rm', '-rf', '/x', '/y/z', '/*.jpg');
  expect(readTree(box.phone)).toEqual({ 'b.txt': 'b' });
});
