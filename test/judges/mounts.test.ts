// Real mounts: bind mounts, a tmpfs as the backup's disk, and FUSE. It needs root or sudo, and /dev/fuse.
import { spawnSync } from 'node:child_process';
import { existsSync, readdirSync } from 'node:fs';
import { delimiter, dirname, join } from 'node:path';
import { Sandbox } from '../support/cli';
import { condaProgram } from '../support/conda';
import { readTree, scratchFolder, writeTree } from '../support/files';
import { jpeg } from '../support/media';
import { ImportRig, TAKEN } from '../import/library';
import { judge } from './programs';

const RCLONE = condaProgram('rclone');
const FILES = Object.fromEntries(['a', 'b', 'c'].map((name) => [`DCIM/${name}.jpg`, jpeg(TAKEN, name)]));
const PIXEL = ['--fault', 'like=pixel'];

const asRoot = (...words: string[]) => judge('env', process.getuid() === 0 ? words : ['sudo', ...words]);
const points: string[] = [];
afterEach(() => {
  for (const point of points.splice(0))
    if (spawnSync('mountpoint', [point]).status === 0) asRoot('umount', '--lazy', point);
});

function mount(point: string, ...args: string[]) {
  asRoot('mount', ...args, point);
  points.push(point);
  return point;
}
const newDisk = () => mount(scratchFolder(), '-t', 'tmpfs', 'disk');

function expectKept(box: Sandbox, args: string[], reason: string) {
  const { status, err } = box.run([...args, '--move', ...PIXEL]);
  expect([status > 0, err, Object.keys(readTree(box.phone))]).toEqual([
    true,
    expect.stringContaining(reason),
    Object.keys(FILES),
  ]);
}

describe('--move deletes nothing', () => {
  it('into a bind mount of the card', () => {
    const box = new Sandbox(FILES);
    const card = mount(scratchFolder(), '--bind', box.phone);
    expectKept(box, ['get', '/DCIM', card], "device's own folder");
    expectKept(box, ['import', card, '--layout', 'DCIM/{name}.{ext}'], "device's own folder");
    expectKept(box, ['import', 'L', '--backup', card], "device's own folder");
  });

  it('where a folder inside the destination is such a mount', () => {
    const box = new Sandbox(FILES).write({ 'out/DCIM/': '' });
    mount(box.local('out', 'DCIM'), '--bind', join(box.phone, 'DCIM'));
    expectKept(box, ['get', '/DCIM', 'out'], 'no independent copy');
    expectKept(box, ['import', 'out', '--layout', 'DCIM/{name}.{ext}'], 'no independent copy');
  });

  it("into the device's own drive", async () => {
    const box = new Sandbox(FILES).write({ 'drive/': '' });
    points.push(box.local('drive'));
    const program = box.start(['mount', 'drive', '--from', '/Interner gemeinsamer Speicher', ...PIXEL], {
      PATH: dirname(RCLONE) + delimiter + process.env.PATH,
    });
    await program.sees('Ctrl-C');
    expectKept(box, ['get', '/DCIM', 'drive'], 'drive of a phone');
    expectKept(box, ['import', 'drive', '--layout', 'DCIM/{name}.{ext}'], 'drive of a phone');
    program.child.kill('SIGINT');
    await program.ended;
  });

  it('into a FUSE mount that does not say what it shows, unless that is another folder', () => {
    const box = new Sandbox(FILES).write({ 'same/': '', 'other/': '' });
    const copies = writeTree(scratchFolder(), FILES);
    for (const [folder, point] of [
      [box.phone, box.local('same')],
      [copies, box.local('other')],
    ]) {
      points.push(point);
      judge(RCLONE, ['mount', folder, point, '--daemon', '--vfs-cache-mode=writes'], {
        stdio: ['ignore', 'pipe', 'ignore'],
      });
    }
    expectKept(box, ['get', '/DCIM', 'same'], 'is the original itself');
    expectKept(box, ['import', 'same', '--layout', 'DCIM/{name}.{ext}'], 'is the original itself');
    // A wrong size in the listing makes it replace the file with itself.
    expectKept(box, ['get', '/DCIM', 'same', '--overwrite', '--fault', 'listed-size=0'], 'is the original itself');
    box.ok('get', '/DCIM', 'other', '--move', ...PIXEL);
    expect([readdirSync(join(box.phone, 'DCIM')), readdirSync(join(copies, 'DCIM')).length]).toEqual([[], 3]);
  });
});

describe.each(['', 'photos'])('a backup in "/%s" on a disk that is unmounted', (folder) => {
  it('stops the run', async () => {
    const [rig, disk] = [new ImportRig(FILES), newDisk()];
    rig.before('RESOURCES_OPEN', 3, () => asRoot('umount', '--lazy', disk));
    await expect(rig.run({ backup: join(disk, folder), move: true })).rejects.toThrow('unmounted');
    expect([Object.keys(rig.onPhone()), readdirSync(disk)]).toEqual([['DCIM/b.jpg', 'DCIM/c.jpg'], []]);
  });

  it('deletes nothing on the word of copies that lie beneath the mount', async () => {
    const [rig, disk] = [new ImportRig(FILES), scratchFolder()];
    const backup = join(disk, folder);
    await rig.run({ backup });
    mount(disk, '-t', 'tmpfs', 'disk');
    await rig.run({ backup, newBackup: true });
    rig.before('RESOURCES_OPEN', 1, () => asRoot('umount', '--lazy', disk));
    await expect(rig.run({ backup, move: true })).rejects.toThrow('unmounted');
    expect(Object.keys(rig.onPhone())).toEqual(Object.keys(FILES));
  });

  it('stops a later run, even if files lie in its place', async () => {
    const [rig, disk] = [new ImportRig(FILES), newDisk()];
    const backup = join(disk, folder);
    expect((await rig.run({ backup })).warnings).toBeUndefined();
    asRoot('umount', disk);
    writeTree(backup, { 'stray.txt': '' });
    await expect(rig.run({ backup, move: true })).rejects.toThrow(`no disk is mounted at ${disk}`);
    expect([Object.keys(rig.onPhone()).length, existsSync(join(backup, '2024'))]).toEqual([3, false]);
  });
});
