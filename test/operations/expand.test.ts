import { writeTree } from '../support/files';
import { Rig, setTime } from '../support/phone';

const FILES = {
  'D/IMG_11.jpg': '',
  'D/IMG_2(1).jpg': '',
  'D/Keep': '',
  'D/[ab]/a.jpg': '',
  'D/a/b/c.jpg': '',
  'E/Keep': '',
};

it.each([
  ['/D/*(1).jpg', ['D/IMG_2(1).jpg']],
  ['/D/[!KI]*', ['D/[ab]', 'D/a']],
  ['/D/[ab]', ['D/[ab]']],
  ['/D/[ab]/*', ['D/[ab]/a.jpg']],
  ['/D/*/', ['D/[ab]', 'D/a']],
  ['/?/keep', ['D/Keep', 'E/Keep']],
  ['\\D\\**\\?.jpg', ['D/[ab]/a.jpg', 'D/a/b/c.jpg']],
  ['/{D/a,E}/*', ['D/a/b', 'E/Keep']],
])('%s names %j', async (pattern, paths) => {
  const objects = await new Rig(FILES).use({}, (device) => device.expand(pattern));
  expect(objects.map(({ path }) => path.replace('/Internal storage/', ''))).toEqual(paths);
});

it('rm refuses an empty path, and keeps a file that was saved again while the user was asked', async () => {
  const rig = new Rig({ a: 'old' });
  await rig.use({}, async (device) => {
    await expect(device.remove('', { recursive: true })).rejects.toMatchObject({ kind: 'usage' });
    const confirmDelete = () => !!writeTree(rig.phone, { a: 'newer' });
    await expect(device.remove('/a', { confirmDelete })).rejects.toThrow('has changed');
  });
  expect(rig.onPhone()).toEqual({ a: 'newer' });
});

it('cp through this computer stores no mix of two versions', async () => {
  const rig = new Rig({ a: Buffer.alloc(2 << 20, 'o') });
  rig.before('RESOURCES_READ', 2, () => setTime(writeTree(rig.phone, { a: Buffer.alloc(2 << 20, 'n') }), 'a', 1e12));
  await expect(rig.use({}, (device) => device.copy('/a', '/b'))).rejects.toThrow('changed on the device');
  expect(Object.keys(rig.onPhone())).toEqual(['a']);
});
