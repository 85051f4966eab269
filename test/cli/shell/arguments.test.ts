import { homedir } from 'node:os';
import { join } from 'node:path';
import { loadCommands } from '../../../src/cli/commands';
import { buildProgram, type Invocation } from '../../../src/cli/program';
import { asInBash } from '../../../src/cli/shell/arguments';
import { scratchFolder, writeTree } from '../../support/files';
import { Rig } from '../../support/phone';

const GIT = 'C:/Program Files/Git';
const GIT_BASH = { MSYSTEM: 'MINGW64', MSYSTEM_PREFIX: `${GIT}/mingw64` };

async function mended(argv: string[], env = {}, isWindows = true) {
  const specs = await loadCommands(argv.slice(0, 1));
  let typed: Invocation;
  buildProgram(specs, (chosen) => (typed = chosen)).parse(argv, { from: 'user' });
  return asInBash(specs[0], typed, { isWindows, env });
}
const argsOf = async (...given: Parameters<typeof mended>) => (await mended(...given)).args;

describe('on Windows', () => {
  it('expands ~ in local paths, and in no others', async () => {
    expect(await argsOf(['get', '~/a', '~'])).toEqual(['~/a', homedir()]);
    expect(await argsOf(['put', '~\\a', '~b', '~/c'])).toEqual([`${homedir()}\\a`, '~b', '~/c']);
    expect(await argsOf(['sync', 'device:~', '~/Photos'])).toEqual(['device:~', `${homedir()}/Photos`]);
    expect(await argsOf(['contacts', 'export', '~/a.vcf'])).toEqual(['export', `${homedir()}/a.vcf`]);
    expect(
      await mended(['sync', '~', 'device:/', '--backup-dir=~', '--trace-file', '~', '--exclude', '~']),
    ).toMatchObject({
      args: [homedir(), 'device:/'],
      options: { backupDir: homedir(), exclude: ['~'] },
      globals: { traceFile: homedir() },
    });
  });

  const root = writeTree(scratchFolder(), {
    'a.jpg': '',
    'B.JPG': '',
    '.c.jpg': '',
    '[d].png': '',
    '😀.png': '',
    'x/1.jpg': '',
    'y/2.txt': '',
  });

  it.each([
    ['*.jpg', ['B.JPG', 'a.jpg']],
    ['.*', ['.c.jpg']],
    ['?.png', ['😀.png']],
    ['[d]*', ['[d].png']],
    ['*/*.jpg', ['x/1.jpg']],
    ['*/2.txt', ['y/2.txt']],
    ['*/', ['x/', 'y/']],
    ['missing.jpg', ['missing.jpg']],
  ])('expands %s among the sources of put', async (pattern, names) => {
    const args = await argsOf(['put', `${root}/${pattern}`, '/*']);
    expect([args.pop(), args.sort()]).toEqual(['/*', names.map((name) => `${root}/${name}`)]);
  });

  it('takes off the single quotes that cmd leaves on a filter', async () => {
    expect((await mended(['get', '/', '.', '--exclude', "'*.tmp'"])).options).toMatchObject({ exclude: ['*.tmp'] });
  });

  it('refuses a pattern that matches nothing, however many stars it has', async () => {
    const pattern = join(writeTree(scratchFolder(), { ['a'.repeat(100)]: '' }), `${'*a'.repeat(50)}b`);
    await expect(mended(['put', pattern, '/'])).rejects.toMatchObject({
      kind: 'local',
      message: `No local file matches ${pattern}`,
    });
  });

  it("never takes a pattern's last match for the destination", async () => {
    expect(await argsOf(['put', `${root}/*.jpg`])).toEqual([`${root}/*.jpg`]);
  });
});

it('leaves ~ and * to the shell elsewhere', async () => {
  expect(await argsOf(['put', '~', '*', '/'], {}, false)).toEqual(['~', '*', '/']);
});

describe('in Git Bash', () => {
  it.each([
    [['ls', `${GIT}/`], ['/']],
    [
      ['mv', `${GIT}/a b`, `${GIT}/DCIM/`],
      ['/a b', '/DCIM/'],
    ],
    [
      ['get', `${GIT}/DCIM`, `${GIT}/out`],
      ['/DCIM', `${GIT}/out`],
    ],
    [
      ['put', `${GIT}/in`, `${GIT}/DCIM`],
      [`${GIT}/in`, '/DCIM'],
    ],
    [
      ['sync', 'device;C:\\Program Files\\Git\\DCIM\\Camera', 'C:/out'],
      ['device:/DCIM/Camera', 'C:/out'],
    ],
    [
      ['sync', 'C:/in', 'device:/Music'],
      ['C:/in', 'device:/Music'],
    ],
  ])('gives %j back its paths on the device', async (argv, args) => {
    expect(await argsOf(argv, GIT_BASH)).toEqual(args);
    expect(await argsOf(argv, { MSYSTEM: 'MINGW64', EXEPATH: 'C:\\Program Files\\Git\\bin' })).toEqual(args);
    expect(await argsOf(argv, { ...GIT_BASH, MSYS_NO_PATHCONV: '1' })).toEqual(argv.slice(1));
  });

  it('gives an anchored filter back, since a deletion may hang on it', async () => {
    const sync = ['sync', 'device:/', 'out', '--exclude'];
    expect((await mended([...sync, `${GIT}/Podcasts`], GIT_BASH)).options).toMatchObject({ exclude: ['/Podcasts'] });
    await expect(mended([...sync, 'A:/b'], GIT_BASH)).rejects.toMatchObject({ kind: 'usage' });
  });

  const check = (path: string, like?: 'stick', files = {}) =>
    new Rig(files).use({ like }, async (device) => (await mended(['mkdir', path], GIT_BASH)).check(device, {}));

  it.each([
    'A:/b',
    'C:/Users/me/AppData/Local/Temp/a',
    `${GIT}Hub/a`,
    `${GIT}/usr/bin/a`,
    'F:\\;C:\\Program Files\\Git\\a',
  ])('refuses %s, which it cannot give back', (path) =>
    expect(check(path, 'stick')).rejects.toMatchObject({
      kind: 'usage',
      advice: expect.stringContaining('first slash'),
    }),
  );

  it("takes F:/a for a stick's storage, unless /f/a could have been meant", async () => {
    await expect(check('F:/a', 'stick')).resolves.toBeUndefined();
    await expect(check('F:/a', 'stick', { 'f/': '' })).rejects.toMatchObject({ kind: 'usage' });
    await expect(check('F:/a')).rejects.toMatchObject({ kind: 'usage' });
  });
});
