// Ordinary programs on a real drive, through rclone and FUSE.
import { spawnSync } from 'node:child_process';
import { existsSync, readdirSync, readFileSync, renameSync } from 'node:fs';
import { delimiter, dirname, join } from 'node:path';
import { Sandbox, until } from '../support/cli';
import { condaProgram } from '../support/conda';
import { noise, readTree, writeTree } from '../support/files';

const PATH = dirname(condaProgram('rclone')) + delimiter + process.env.PATH;
const drives: string[] = [];
afterEach(() => drives.splice(0).forEach((path) => spawnSync('fusermount3', ['-uz', path])));

/** The drive shows the phone's folder `D`, as `drive`. */
async function mount(box: Sandbox, faults: string) {
  const program = box.start(['mount', 'drive', '--from', '/D', '--fault', faults], { PATH });
  drives.push(box.local('drive'));
  await program.sees('Ctrl-C detaches');
  return {
    program,
    shell: (line: string) => spawnSync('sh', ['-ec', line], { cwd: box.cwd, encoding: 'utf8' }),
    detach() {
      program.child.kill('SIGINT');
      return program.ended;
    },
  };
}

const unsent = ({ home }: Sandbox) =>
  Object.entries(readTree(join(home, 'mounts'))).flatMap(([path, text]) => (path.includes('/vfs/') ? text : []));

it('a change of case renames, and cp -n under another spelling overwrites nothing', async () => {
  const box = new Sandbox({ 'D/IMG_1.JPG': 'photo', 'D/keep.jpg': 'keep' }).write({ x: 'other' });
  const { shell, detach, program } = await mount(box, 'like=pixel');
  expect(shell('mv drive/IMG_1.JPG drive/IMG_1.jpg; cp -n x drive/KEEP.JPG').status).toBe(0);
  await program.sees('cannot tell');
  expect([await detach(), readTree(box.phone), unsent(box)]).toEqual([
    1,
    { 'D/IMG_1.jpg': 'photo', 'D/keep.jpg': 'keep' },
    ['other'],
  ]);
  expect(program.err).toMatch(/1 file did not reach the device[^]*KEEP\.JPG/);
});

it.each(['like=pixel,full-after=1M', 'like=pixel,unplug-after=1M', 'like=nikon,unplug-after=1M'])(
  'a save that fails with %s leaves the old file',
  async (faults) => {
    const box = new Sandbox({ 'D/thesis.doc': 'old' }).write({ new: noise(2_000_000) });
    const { shell, detach, program } = await mount(box, faults);
    shell('cp new drive/thesis.doc');
    await program.sees('was not deleted');
    expect([await detach(), readTree(box.phone), unsent(box).length]).toEqual([1, { 'D/thesis.doc': 'old' }, 1]);
  },
);

describe('a rename onto a file that is not yet sent', () => {
  it('replaces it, and is not replaced by it', async () => {
    const box = new Sandbox({ 'D/a': 'renamed', 'D/b': 'renamed too', 'D/old': 'old' });
    const { shell, detach } = await mount(box, 'like=pixel');
    const { stdout } = shell(
      'echo 1 >drive/new; mv drive/a drive/new; echo 2 >drive/old; mv drive/b drive/old; cat drive/*',
    );
    expect([stdout, await detach(), readTree(box.phone)]).toEqual([
      'renamedrenamed too',
      0,
      { 'D/new': 'renamed', 'D/old': 'renamed too' },
    ]);
  });

  it('fails if that cannot be sent', async () => {
    const box = new Sandbox({ 'D/A.JPG': 'photo' });
    const { shell, detach } = await mount(box, 'like=pixel');
    expect(shell('printf mine >drive/a.jpg; mv drive/A.JPG drive/a.jpg').status).toBe(1);
    expect([await detach(), readTree(box.phone), unsent(box)]).toEqual([1, { 'D/A.JPG': 'photo' }, ['mine']]);
  });
});

it('a rename onto a file that fails leaves both', async () => {
  const files = { 'Phone/D/A/a': 'x'.repeat(2000), 'Phone/D/b': 'old' };
  const box = new Sandbox(files);
  const { shell, detach } = await mount(box, 'like=samsung,corrupt');
  expect(shell('mv drive/A/a drive/b').status).toBe(1);
  expect([await detach(), readTree(box.phone)]).toEqual([0, files]);
});

it('a folder that is moved onto a full one, and fails on one file, loses none of the others', async () => {
  const names = ['1', '2', '3', '4', '5', '6'];
  const inFolder = (folder: string, odd: string) =>
    [...names, odd].map((name) => [`D/${folder}/${name}`, folder + name]);
  const box = new Sandbox(Object.fromEntries([...inFolder('From', 'X'), ...inFolder('To', 'x')]));
  const { shell, detach } = await mount(box, 'like=pixel');
  expect([shell('mv -T drive/From drive/To').status, await detach()]).toEqual([1, 0]);
  const files = readTree(box.phone);
  for (const name of names)
    expect([
      [`From${name}`, `To${name}`],
      [undefined, `From${name}`],
    ]).toContainEqual([files[`D/From/${name}`], files[`D/To/${name}`]]);
});

describe('after a rename that fails beside an unsent file, rclone takes the source for the target', () => {
  const files = { 'Phone/D/A/a': 'x'.repeat(2000), 'Phone/D/b': 'old' };
  const failBesideUnsent = (to: string) => `exec 3>drive/A/other; printf other >&3; mv drive/A/a drive/${to} || true`;

  it('so a file that a save then replaces is kept', async () => {
    const box = new Sandbox(files);
    const { shell, detach, program } = await mount(box, 'like=samsung');
    shell(`${failBesideUnsent('B')}; sleep 0.5; printf new >drive/A/a; exec 3>&-`);
    await detach();
    expect([readTree(box.phone)['Phone/D/b'], Object.values(readTree(join(box.home, 'kept')))]).toEqual([
      'old',
      [files['Phone/D/A/a']],
    ]);
    expect(program.err).toContain(`is kept as ${join(box.home, 'kept')}`);
  });

  it('and kept once, however often the save is tried', async () => {
    const box = new Sandbox(files).write({ new: noise(2_000_000) });
    const { shell, detach } = await mount(box, 'like=samsung,unplug-after=1M');
    shell(`${failBesideUnsent('B')}; sleep 0.5; cp new drive/A/a; exec 3>&-`);
    await detach();
    expect(Object.values(readTree(join(box.home, 'kept')))).toEqual([files['Phone/D/A/a']]);
  });

  it('so a file that goes when the target is deleted is kept', async () => {
    const box = new Sandbox({ 'D/a': 'photo', 'D/b': 'b' });
    const { shell, detach } = await mount(box, 'like=pixel');
    const failing = 'exec 3>drive/other; printf other >&3; mv drive/a drive/B || true';
    shell(`${failing}; printf new >drive/B; ls -l drive; cp drive/B drive/a; rm drive/B; exec 3>&-`);
    await detach();
    expect(Object.values(readTree(join(box.home, 'kept')))).toContain('photo');
  });

  it("so a file that is saved with the target's contents is kept", async () => {
    const box = new Sandbox({ 'D/a': 'photo', 'D/b': 'b' });
    const { shell, detach } = await mount(box, 'like=pixel');
    // B can never be sent beside b, so the rename fails, and reading a gives B's data.
    shell('printf mine >drive/B; mv drive/a drive/B || true; sed -i s/^/edited/ drive/a');
    await detach();
    expect(Object.values({ ...readTree(box.phone), ...readTree(box.home) })).toContain('photo');
  });

  it('only until that file is sent', async () => {
    const box = new Sandbox(files);
    const { shell, detach } = await mount(box, 'like=samsung,corrupt');
    shell(failBesideUnsent('b'));
    await until(() => readTree(box.phone)['Phone/D/A/other']);
    shell('sleep 3; printf new >drive/A/a; printf newer >drive/b');
    expect([await detach(), readTree(box.phone)]).toEqual([
      0,
      { 'Phone/D/A/a': 'new', 'Phone/D/A/other': 'other', 'Phone/D/b': 'newer' },
    ]);
  });
});

it.each(['listed-size=0', 'unknown-size'])('mv takes all of a video off the drive, with %s', async (fault) => {
  const box = new Sandbox({ 'D/a.mp4': 'a video', 'D/b': '' });
  const { shell, detach } = await mount(box, `like=pixel,${fault}`);
  expect(shell('mv drive/a.mp4 .').status).toBe(0);
  expect([await detach(), readFileSync(box.local('a.mp4'), 'utf8'), readTree(box.phone)]).toEqual([
    0,
    'a video',
    { 'D/b': '' },
  ]);
});

it('rmdir leaves a folder into which a photo was taken during an upload', async () => {
  const box = new Sandbox({ 'D/Empty/': '' }).write({ large: noise(600_000) });
  const { shell, detach } = await mount(box, 'like=pixel,slow=200k');
  shell('ls drive/Empty; cp large drive/; sleep 1.5');
  writeTree(box.phone, { 'D/Empty/new.jpg': 'photo' });
  expect(shell('rmdir drive/Empty').status).toBe(1);
  expect([await detach(), readTree(box.phone)['D/Empty/new.jpg']]).toEqual([0, 'photo']);
});

describe('a photo that takes a name just as a program finds it free', () => {
  // rclone trusts a listing for two seconds, and sends a file a second after it is closed.
  const takePhoto = (box: Sandbox) => `ls drive/A; printf photo >'${box.phone}/D/A/new.jpg'`;
  const saveSlowly = (box: Sandbox, meanwhile: string) =>
    `ls drive/A; exec 3>drive/A/new.jpg; printf mine >&3; ${takePhoto(box)}; ${meanwhile}; exec 3>&-`;

  it.each([
    ['a listing', 'sleep 2.5; ls drive/A', 'D/A/new.jpg'],
    ['a rename of the folder', 'mv drive/A drive/B; sleep 2.5; ls drive/B', 'D/B/new.jpg'],
  ])('outlasts the save, also after %s', async (_, meanwhile, path) => {
    const box = new Sandbox({ 'D/A/': '' });
    const { shell, detach, program } = await mount(box, 'like=pixel');
    expect(shell(saveSlowly(box, meanwhile)).status).toBe(0);
    expect([await detach(), readTree(box.phone), unsent(box)]).toEqual([1, { [path]: 'photo' }, ['mine']]);
    expect(program.err).toContain('Rename your file');
  });

  it('shows, beside the saved file, once the user has renamed that', async () => {
    const box = new Sandbox({ 'D/A/': '' });
    const { shell, detach } = await mount(box, 'like=pixel');
    shell(saveSlowly(box, 'sleep 2.5; ls drive/A'));
    expect(shell('mv drive/A/new.jpg drive/A/mine.jpg; sleep 2.5; cat drive/A/*').stdout).toBe('minephoto');
    expect([await detach(), readTree(box.phone)]).toEqual([0, { 'D/A/new.jpg': 'photo', 'D/A/mine.jpg': 'mine' }]);
  });

  it('outlasts mv -n', async () => {
    const box = new Sandbox({ 'D/A/mine.jpg': 'mine' });
    const { shell, detach } = await mount(box, 'like=pixel');
    shell(`${takePhoto(box)}; sleep 0.7; mv -n drive/A/mine.jpg drive/A/new.jpg`);
    expect([await detach(), readTree(box.phone)]).toEqual([0, { 'D/A/new.jpg': 'photo', 'D/A/mine.jpg': 'mine' }]);
  });
});

it('a mirror stays whole through a rescan and an unplug', async () => {
  const files = { a: 'a', b: 'b', 'Sub/c': 'c' };
  const box = new Sandbox({});
  writeTree(join(box.phone, 'D'), files);
  const { shell, detach } = await mount(box, 'like=pixel,rescan-after=2');
  const mirror = () => [shell('rsync -r --delete drive/ mirror').status === 0, readTree(box.local('mirror'))];
  expect([mirror(), shell('sleep 2.5') && mirror()]).toEqual([
    [true, files],
    [true, files],
  ]);
  renameSync(box.phone, `${box.phone}-away`);
  expect(shell('sleep 2.5') && mirror()).toEqual([false, files]);
  renameSync(`${box.phone}-away`, box.phone);
  expect([mirror(), await detach()]).toEqual([[true, files], 0]);
});

it('rsync copies the rest, and fails, where the device cannot describe a file', async () => {
  const box = new Sandbox({ 'D/a.jpg': 'a', 'D/b.jpg': 'b' }).write({ 'mirror/b.jpg': 'b' });
  const { shell, detach, program } = await mount(box, 'like=pixel,undescribable=b.jpg');
  expect([shell('rsync -r --delete-after drive/ mirror').status, await detach()]).toEqual([23, 0]);
  expect([readTree(box.local('mirror')), program.err]).toEqual([
    expect.objectContaining({ 'a.jpg': 'a', 'b.jpg': 'b' }),
    expect.stringContaining('Cannot describe'),
  ]);
});

it('the mount after a kill recovers, and it and doctor name the unsent file', async () => {
  const box = new Sandbox({ 'D/': '' }).write({ 'letter.txt': 'unsent' });
  const first = await mount(box, 'like=pixel');
  first.shell('cp letter.txt drive/');
  first.program.child.kill('SIGKILL');
  await until(() => first.program.child.signalCode);
  const second = await mount(box, 'like=pixel');
  expect(second.program.err).toMatch(/1 file saved to a drive never reached[^]*letter\.txt/);
  expect([second.shell('echo new >drive/new').status, await second.detach()]).toEqual([0, 0]);
  expect([readTree(box.phone), unsent(box)]).toEqual([{ 'D/new': 'new\n' }, ['unsent']]);
  expect(box.run(['doctor']).out).toMatch(/never reached[^]*letter\.txt/);
});

it("refuses a place inside the device's own folder", () => {
  const box = new Sandbox({ a: '' });
  const { status, err } = box.run(['mount', join(box.phone, 'new', 'drive')], { env: { PATH } });
  expect([status, err, readdirSync(box.phone), existsSync(join(box.home, 'mounts'))]).toEqual([
    2,
    expect.stringContaining('own folder'),
    ['a'],
    false,
  ]);
});
