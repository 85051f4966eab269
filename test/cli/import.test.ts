import { renameSync, rmSync } from 'node:fs';
import { onPosix, Sandbox } from '../support/cli';
import { readTree } from '../support/files';
import { jpeg } from '../support/media';

const PIXEL = ['--fault', 'like=pixel'];

it("files the demo phone's pictures by their own dates, once", () => {
  const box = new Sandbox();
  expect(box.ok('import', 'photos', ...PIXEL)).toMatch(/1 file .*2025-06-03\nImported 3 files .*\nLeft 28 other files/);
  expect(box.json('import', 'photos', ...PIXEL).skipped[0]).toMatchObject({
    reason: 'imported',
    to: box.local('photos', '2025', '2025-06-01', 'IMG_0001.jpg'),
    date: '2025-06-01T12:00:00',
    dateFrom: 'file',
  });
});

it('--all-devices files them all into one library', () => {
  const box = new Sandbox().write({
    'one/DCIM/a.jpg': jpeg('2024-05-31T12:00', '1'),
    'two/DCIM/a.jpg': jpeg('2024-05-31T12:00', '2'),
  });
  expect(
    box.run(['import', 'out', '--all-devices', ...PIXEL], { env: { WPD_ATTACH: 'folder:one,folder:two' } }).status,
  ).toBe(0);
  expect(Object.keys(readTree(box.local('out', '2024'))).sort()).toEqual(['2024-05-31/a-2.jpg', '2024-05-31/a.jpg']);
});

onPosix(
  '--watch imports from a folder that appears, waits while it is locked, and goes on after an unplug',
  async () => {
    const box = new Sandbox().write({
      'away/': '',
      'storage/DCIM/a.jpg': jpeg('2024-05-31T12:00'),
      'next/Card/DCIM/b.jpg': jpeg('2024-06-01T12:00'),
    });
    const program = box.start(['import', 'out', '--watch', '--json', '--fault', 'like=samsung'], {
      WPD_DEVICE: '',
      WPD_ATTACH: 'folder:card',
    });
    await program.sees('Waiting for a device');
    renameSync(box.local('away'), box.local('card'));
    await program.sees('is waiting');
    renameSync(box.local('storage'), box.local('card', 'Phone'));
    await program.sees('a.jpg');
    rmSync(box.local('card'), { recursive: true });
    await program.sees('was unplugged');
    renameSync(box.local('next'), box.local('card'));
    await program.sees('b.jpg');
    program.child.kill('SIGINT');
    expect(await program.ended).toBe(130);
    expect(
      program.out
        .split('\n')
        .slice(0, 2)
        .map((line) => JSON.parse(line).copied.length),
    ).toEqual([1, 1]);
  },
);
