import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { LACKS, LAYOUTS, profileFiles, PROFILES } from '../conformance/profiles';
import { readTree } from '../support/files';
import { folderWith, namesIn, wpd } from './helpers';
import { BIG } from './scenarios/tools';

describe.each(PROFILES)('on the stand-in like=%s, the command line', (like) => {
  const { storage, subfolder, photos } = LAYOUTS[like];
  const [remote, inFolder] = [`/${storage}/${photos}`, `${subfolder}${photos}`];
  const statusOf = (feature) => (LACKS[like].includes(feature) ? 1 : 0);

  test('gets, puts, renames and deletes as far as the device can', async () => {
    const [folder, cwd] = [folderWith(profileFiles(like)), folderWith({ 'new/1.jpg': 'newer', 'new/a.ics': 'a date' })];
    const run = (args: string[], status = 0) =>
      wpd([...args, '-d', '0'], { folder, cwd, faults: `like=${like}` }, status);
    await run(['sync', `device:${remote}`, 'copy']);
    expect(namesIn(join(cwd, 'copy'))).toEqual(['1.jpg', '2.jpg', '3.jpg', '4.jpg']);
    await run(['put', 'new/1.jpg', 'new/a.ics', remote, '--overwrite', '--verify'], statusOf('write'));
    await run(['mv', `${remote}/2.jpg`, `${remote}/renamed.jpg`], statusOf('write'));
    await run(['rm', `${remote}/3.jpg`]);
    expect(readTree(join(folder, inFolder))).toEqual({
      ...(statusOf('write') ? { '1.jpg': 'photo 1' } : { '1.jpg': 'newer', 'a.ics': 'a date' }),
      [statusOf('write') ? '2.jpg' : 'renamed.jpg']: 'photo 2',
      '4.jpg': 'photo 4',
    });
  });

  test(like === 'stick' ? 'starts a cut download over' : 'resumes a cut download', async () => {
    const options = { folder: folderWith({ [`${subfolder}big.bin`]: BIG }), cwd: folderWith() };
    const get = ['get', `/${storage}/big.bin`, '.', '--json'];
    await wpd(get, { ...options, faults: `like=${like},unplug=Read,after=5000000` }, 3);
    const { stdout } = await wpd(get, { ...options, faults: `like=${like}` });
    expect(JSON.parse(stdout).copied[0].resumedFrom > 0).toBe(like !== 'stick');
    expect(namesIn(options.cwd)).toEqual(['big.bin']);
    expect(readFileSync(join(options.cwd, 'big.bin')).equals(BIG)).toBe(true);
  });
});

test('a lone USB stick is read, but changed only when it is named', async () => {
  const options = { folder: folderWith({ 'a.txt': 'a' }), faults: 'like=stick' };
  expect((await wpd(['rm', '/a.txt'], options, 3)).stderr).toContain('add --device "PHILIPS USB"');
  expect((await wpd(['cat', '/a.txt'], options)).stdout).toBe('a');
  await wpd(['rm', '/a.txt', '--device', 'PHILIPS USB'], options);
  expect(namesIn(options.folder)).toEqual([]);
});

test('doctor waits for a slow open, says so, and finds no problem', async () => {
  const { stdout, stderr } = await wpd(['doctor'], { folder: folderWith(), faults: 'stall=Open,for=10500' });
  expect(stderr).toContain('Waiting for the device');
  expect(stdout).toMatch(/^waiting +Device 0[^]*^ok .*opens, with 1 storage/m);
});

describe('a cut download', () => {
  const GET = ['get', '/big.bin', '.', '--json'];

  async function cut() {
    const options = { folder: folderWith({ 'big.bin': BIG }), cwd: folderWith() };
    await wpd(GET, { ...options, faults: 'unplug=Read,after=5000000' }, 3);
    const finish = async (faults: string) => {
      const { stdout } = await wpd(GET, { ...options, faults });
      expect(readFileSync(join(options.cwd, 'big.bin')).equals(BIG)).toBe(true);
      return JSON.parse(stdout).copied[0].resumedFrom;
    };
    return { options, finish, part: () => join(options.cwd, String(namesIn(options.cwd)[0])) };
  }

  test('resumes again when its resumption is cut', async () => {
    const { options, finish, part } = await cut();
    const first = readFileSync(part()).length;
    await wpd(GET, { ...options, faults: 'unplug=SendCommand,after=4500000' }, 3);
    expect(await finish('')).toBeGreaterThan(first);
  });

  test.each(['no-partial', 'wrong-handles', 'partial-response=0x2002,after=100000'])(
    'starts over with %s',
    async (faults) => {
      expect(await (await cut()).finish(faults)).toBeUndefined();
    },
  );

  test('starts over if the overlap differs', async () => {
    const { finish, part } = await cut();
    writeFileSync(part(), Buffer.alloc(readFileSync(part()).length));
    expect(await finish('')).toBeUndefined();
  });
});

describe("with real drivers' error codes, the command line", () => {
  test('sends a file of a refused format as a plain one, at the second try', async () => {
    const options = { folder: folderWith(), cwd: folderWith({ 'a.ics': 'a date' }) };
    const { stderr } = await wpd(['put', 'a.ics', '/', '--trace'], options);
    expect(stderr.match(/CreateObjectWithPropertiesAndData: \w+/g)).toEqual([
      'CreateObjectWithPropertiesAndData: 0x8007065e',
      'CreateObjectWithPropertiesAndData: 0x0',
    ]);
  });

  test('copies the rest of a stick whose System Volume Information cannot be read', async () => {
    const folder = folderWith({ 'a.txt': 'a', 'System Volume Information/x': 'x', 'z/z.txt': 'z' });
    const [cwd, faults] = [folderWith(), 'like=stick,lost=System Volume Information'];
    const { stderr } = await wpd(['get', '/F:/.', '.'], { folder, cwd, faults }, 1);
    expect(stderr).toContain('it cannot be found on the device');
    expect(readTree(cwd)).toEqual({ 'a.txt': 'a', 'z/z.txt': 'z' });
  });

  test('reports a storage that cannot be read as that, and not as a locked phone', async () => {
    const { stderr } = await wpd(
      ['ls', '/'],
      { folder: folderWith(), faults: 'like=stick,fail=GetValues,code=0x80070015' },
      1,
    );
    expect([/not ready/.test(stderr), /Unlock/.test(stderr)]).toEqual([true, false]);
  });

  test('lists a device that refuses named keys, still in bulk', async () => {
    const options = { folder: folderWith(profileFiles('pixel')), faults: 'no-named-keys' };
    const { stdout, stderr } = await wpd(['ls', '-l', '/DCIM/Camera', '--trace'], options);
    expect(stdout.match(/ 7 .*\d\.jpg/g)).toHaveLength(4);
    expect(stderr).toContain('Bulk.Start: 0x0');
  });
});
