import { readFileSync, statSync, utimesSync } from 'node:fs';
import { join } from 'node:path';
import { CLEAN, folderWith, namesIn, startWpd, wpd } from './helpers';
import { BIG, until } from './scenarios/tools';
import { windowsPath } from './wine/lab';

const PHOTOS = { 'DCIM/a.jpg': 'picture', 'DCIM/b.jpg': 'another' };
const json = async (args: string[], folder: string, faults = '') =>
  JSON.parse((await wpd([...args, '--json'], { folder, faults })).stdout);

describe('the command line, through the shim,', () => {
  test('lists devices, content and methods', async () => {
    const folder = folderWith(PHOTOS);
    expect(await json(['devices'], folder)).toMatchObject([{ name: 'Stand-in phone', driver: 'windows' }]);
    expect(await json(['enum', '-d', 'STANDIN0001'], folder)).toContainEqual(
      expect.objectContaining({ path: '/Internal storage/DCIM/a.jpg', size: 7 }),
    );
    expect((await wpd(['methods'], { folder })).stdout).toMatch(/BeginSync[^]*EndSync[^]*AddUp/);
    expect((await wpd(['info'], { folder })).stdout).toMatch(/STANDIN0001[^]*Internal storage/);
    expect((await wpd(['caps'], { folder })).stdout).toContain('WPD_FUNCTIONAL_CATEGORY_RENDERING_INFORMATION');
  });

  test('puts a folder and gets it back, with its times, and then has nothing to sync', async () => {
    const files = { 'set/big.bin': BIG, 'set/empty': '', 'set/é😀/a.txt': 'a', 'set/b.mp3': 'b', 'set/c.jpg': 'c' };
    const [source, folder, target] = [folderWith(files), folderWith(), folderWith()];
    const time = new Date('2020-07-08T09:10:11Z');
    utimesSync(join(source, 'set/big.bin'), time, time);
    const options = { folder, faults: 'new-ids', env: { TZ: 'Asia/Tokyo' } };
    await wpd(['put', windowsPath(join(source, 'set')), '/', '--verify'], options);
    await wpd(['get', '/set', windowsPath(target)], options);
    expect([namesIn(folder), namesIn(target)]).toEqual([namesIn(source), namesIn(source)]);
    for (const [name, content] of Object.entries(files))
      expect(readFileSync(join(target, name)).equals(Buffer.from(content))).toBe(true);
    expect(statSync(join(target, 'set/big.bin')).mtime).toEqual(time);
    expect((await json(['sync', windowsPath(source), 'device:/'], folder)).copied).toEqual([]);
  });

  test('makes, copies, moves and deletes', async () => {
    const folder = folderWith(PHOTOS);
    await wpd(['mkdir', '-p', '/one/two'], { folder });
    await wpd(['cp', '/DCIM/a.jpg', '/one'], { folder });
    await wpd(['mv', '/DCIM/b.jpg', '/one/two/renamed.jpg'], { folder, faults: 'new-ids' });
    await wpd(['rm', '-r', '--yes', '/DCIM'], { folder, faults: 'no-recursion' });
    expect(namesIn(folder)).toEqual(['one', 'one/a.jpg', 'one/two', 'one/two/renamed.jpg']);
  });

  test('invokes with Invoke, or with InvokeAsync when asked', async () => {
    const folder = folderWith();
    const blocking = await wpd(['invoke', 'AddUp', 'Total=10', 'Step=5', '--json', '--trace'], { folder });
    expect(JSON.parse(blocking.stdout).results).toEqual({ Count: 2, Total: 15 });
    expect(blocking.stderr).toContain('Methods.Invoke: 0x0');
    const { stderr } = await wpd(['invoke', 'BeginSync', '--async', '--trace'], { folder });
    expect(stderr).toMatch(
      /START_INVOKE[^]*Methods.InvokeAsync: 0x0[^]*WPD_EVENT_SERVICE_METHOD_COMPLETE[^]*END_INVOKE/,
    );
  });

  test('imports and exports contacts', async () => {
    const cwd = folderWith({
      'in.vcf': 'BEGIN:VCARD\r\nVERSION:3.0\r\nFN:Third Contact\r\nN:Contact;Third\r\nEND:VCARD\r\n',
    });
    const options = { folder: folderWith(), cwd };
    expect((await wpd(['contacts', 'import', 'in.vcf', '--trace'], options)).stderr).toContain(
      'CreateObjectWithPropertiesOnly: 0x0',
    );
    expect((await wpd(['contacts', 'export'], options)).stdout).toContain('FN:Second Contact');
  });

  test("passes doctor's self-test, whose report holds no serial number", async () => {
    const folder = folderWith(PHOTOS);
    const { stdout } = await wpd(['doctor', '--self-test'], { folder });
    expect(stdout.match(/^passed/gm)).toHaveLength(16);
    expect(stdout).not.toMatch(/standin0001|a\.jpg/i);
    expect(namesIn(folder)).toEqual(['DCIM', 'DCIM/a.jpg', 'DCIM/b.jpg']);
  });

  test.each([
    ['locked', 3, /Unlock the phone/],
    ['absent', 3, /No device is attached/],
    ['no-wpd', 3, /Media Feature Pack/],
    ['unplug=Read,after=5000000', 3, /no longer connected/],
    ['cut=12', 1, /12/],
  ])('leaves no file under its final name when the phone is %s', async (faults, status, message) => {
    const cwd = folderWith();
    const { stdout, stderr } = await wpd(
      ['get', '/big.bin', '.'],
      { folder: folderWith({ 'big.bin': BIG }), faults, cwd },
      status,
    );
    expect(stdout + stderr).toMatch(message);
    expect(namesIn(cwd)).not.toContain('big.bin');
  });

  test("reads an iPhone's photos", async () => {
    const cwd = folderWith();
    await wpd(['get', '/Internal Storage/.', '.'], {
      folder: folderWith({ ...PHOTOS, 'Empty/': '' }),
      faults: 'like=iphone',
      cwd,
    });
    expect(namesIn(cwd)).toEqual(['DCIM', 'DCIM/a.jpg', 'DCIM/b.jpg', 'Empty']);
  });

  test.each([
    ['a download that stalls', ['get', '/big.bin', 'copy.bin'], 'stall=Read,after=5000000', CLEAN],
    ['an upload that stalls', ['put', 'new.bin', '/'], 'stall=Write,after=5000000', CLEAN],
    ['a running method', ['invoke', 'BeginSync', '--async'], 'method-time=600000', CLEAN],
    ['a call that ignores Cancel', ['get', '/big.bin', 'copy.bin'], 'hang=Read', { complaints: [] }],
    ['opening that ignores Cancel', ['ls'], 'hang=Open', { complaints: [] }],
  ])('exits with 130 on Ctrl-C during %s', async (_, args, faults, report) => {
    const [folder, cwd] = [folderWith({ 'big.bin': BIG }), folderWith({ 'new.bin': BIG })];
    const { child, finished, hasStalled } = startWpd(args, { folder, faults, cwd });
    await until(() => hasStalled() || child.exitCode !== null);
    // Wine turns it into the console's Ctrl-C event.
    child.kill('SIGINT');
    expect(await finished).toMatchObject({ status: 130, report });
    expect(namesIn(folder)).toEqual(['big.bin']);
    expect(namesIn(cwd)).not.toContain('copy.bin');
  });

  test('quits at the second Ctrl-C, in a call that the first cannot cancel', async () => {
    const { child, finished, hasStalled } = startWpd(['caps'], {
      folder: folderWith(),
      faults: 'hang=GetSupportedCommands',
    });
    await until(() => hasStalled() || child.exitCode !== null);
    const pressing = setInterval(() => child.kill('SIGINT'), 500);
    expect(await finished.finally(() => clearInterval(pressing))).toMatchObject({ status: 130 });
  });
});
