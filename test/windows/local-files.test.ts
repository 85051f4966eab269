import { existsSync, mkdtempSync, readFileSync, rmSync, symlinkSync } from 'node:fs';
import { basename, join } from 'node:path';
import { readTree } from '../support/files';
import { folderWith, namesIn, wpd } from './helpers';
import { until } from './scenarios/tools';
import { LAB, NODE, start, windowsPath, WINE_ENV } from './wine/lab';

const contentsOf = (folder: string) => namesIn(folder).map((name) => readFileSync(join(folder, String(name)), 'utf8'));

describe("under Windows' rules for local files, the program", () => {
  test('saves reserved names, and names that differ only in case, safely and the same way twice', async () => {
    const names = ['CON', 'nul.txt', 'com1.tar.gz', 'dot.', 'space ', 'a.jpg', 'A.JPG'];
    const folder = folderWith(Object.fromEntries(names.map((name) => [`odd/${name}`, name])));
    const cwd = folderWith();
    await wpd(['sync', 'device:/odd', '.'], { folder, cwd });
    const saved = namesIn(cwd).map((name) => String(name).toLowerCase());
    expect(saved).toEqual(expect.arrayContaining(['_con', '_nul.txt', '_com1.tar.gz', 'dot_', 'space_']));
    expect(new Set(saved).size).toBe(names.length);
    expect(contentsOf(cwd).sort()).toEqual(names.toSorted());
    expect(JSON.parse((await wpd(['sync', 'device:/odd', '.', '--json'], { folder, cwd })).stdout).copied).toEqual([]);
  });

  test('takes a drive letter for a local path, in both directions', async () => {
    const local = mkdtempSync(join(WINE_ENV.WINEPREFIX, 'drive_c/photos-'));
    const folder = folderWith({ 'DCIM/a.jpg': 'picture', 'Back/': '' });
    await wpd(['sync', 'device:\\DCIM', `C:\\${basename(local)}\\`], { folder });
    await wpd(['sync', `c:/${basename(local).toUpperCase()}`, 'device:/Back'], { folder });
    expect([contentsOf(local), contentsOf(join(folder, 'Back'))]).toEqual([['picture'], ['picture']]);
    rmSync(local, { recursive: true });
  });

  test('reads and writes paths longer than 260 characters', async () => {
    const deep = `top/${`${'d'.repeat(90)}/`.repeat(4)}a.txt`;
    const [folder, cwd, second] = [folderWith({ [deep]: 'deep' }), folderWith(), folderWith()];
    await wpd(['get', '/top', '.'], { folder, cwd });
    await wpd(['put', 'top', '/'], { folder: second, cwd });
    expect(readFileSync(join(second, deep), 'utf8')).toBe('deep');
  });

  test('replaces a file only when asked, whatever the case of its name', async () => {
    const options = { folder: folderWith({ 'a.txt': 'new' }), cwd: folderWith({ 'A.TXT': 'older' }) };
    await wpd(['get', '/a.txt', '.'], options, 1);
    expect(contentsOf(options.cwd)).toEqual(['older']);
    await wpd(['get', '/a.txt', '.', '--overwrite', '--move'], options);
    expect([contentsOf(options.cwd), namesIn(options.folder)]).toEqual([['new'], []]);
  });

  test.each([
    ['a new file', {}],
    ['one that replaces another', { 'here/a.txt': 'older' }],
  ])('waits for a scanner that holds the part of %s for 1.5 s', async (_, files) => {
    const outer = folderWith({ 'here/': '', ...files });
    const cwd = join(outer, 'here');
    // The read takes half a second of its two.
    const scanner = start(join(LAB, 'scanner.exe'), ['*.part', '2000'], { cwd });
    await until(() => existsSync(join(outer, 'scanning')));
    await wpd(['get', '/a.txt', '.', '--overwrite'], {
      folder: folderWith({ 'a.txt': 'new' }),
      faults: 'hang=GetStream,for=500',
      cwd,
    });
    expect(await scanner.finished).toMatchObject({ status: 0, stdout: 'held' });
    expect(readTree(cwd)).toEqual({ 'a.txt': 'new' });
  });

  test("takes a reparse point that is no link for a folder, as OneDrive's are", async () => {
    // Wine shows a Unix link to a folder as just that.
    const [cwd, folder] = [folderWith({ 'OneDrive/': '' }), folderWith({ 'Back/': '', 'DCIM/Camera/b.jpg': 'b' })];
    const camera = folderWith({ 'a.jpg': 'a' });
    symlinkSync(camera, join(cwd, 'OneDrive/Camera'));
    const ask =
      "[fs.readdirSync('OneDrive', { withFileTypes: true })[0], fs.lstatSync('OneDrive/Camera')].map((e) => e.isSymbolicLink()).join()";
    expect((await start(NODE, ['-p', ask], { cwd }).finished).stdout.trim()).toBe('true,false');
    await wpd(['sync', 'device:/DCIM', 'OneDrive'], { folder, cwd });
    await wpd(['put', 'OneDrive/.', '/Back'], { folder, cwd });
    expect(readTree(join(folder, 'Back'))).toEqual({ 'Camera/a.jpg': 'a', 'Camera/b.jpg': 'b' });
    expect((await wpd(['ls', '/Internal storage', '-d', 'folder:OneDrive'], { cwd })).stdout).toBe('Camera/\n');
  });

  test('serves a folder with a drive letter as a virtual device, and never reaches outside it', async () => {
    const outer = folderWith({ 'phone/': '', 'secret.txt': 'secret' });
    const device = ['-d', `folder:${windowsPath(join(outer, 'phone'))}`];
    const cwd = folderWith({ 'a.txt': 'a' });
    await wpd(['put', 'a.txt', '/', ...device], { cwd });
    expect((await wpd(['cat', '/A.TXT', ...device])).stdout).toBe('a');
    expect((await wpd(['cat', '\\..\\secret.txt', ...device], {}, 4)).stdout).toBe('');
    await wpd(['put', 'a.txt', '/NUL', ...device], { cwd }, 1);
    expect(namesIn(outer)).toEqual(['phone', 'phone/a.txt', 'secret.txt']);
  });
});
