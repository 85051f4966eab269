import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { onPosix, Sandbox } from '../support/cli';
import { readTree } from '../support/files';

const FILES = { 'A/one.txt': '1', 'A/Deep/two.txt': '2', 'B/one.txt': 'other' };
let box: Sandbox;
beforeEach(() => (box = new Sandbox(FILES)));

it('mkdir needs -p for parents and for a folder that exists', () => {
  expect([box.run(['mkdir', '/X/Y']).status, box.run(['mkdir', '/A']).status]).toEqual([4, 1]);
  expect(box.json('mkdir', '-p', '/X/Y', '/A')).toMatchObject([{ path: '/Internal storage/X/Y' }, { name: 'A' }]);
  expect(existsSync(join(box.phone, 'X', 'Y'))).toBe(true);
});

it('rm needs -r and --yes for a folder, and checks every target first', () => {
  const statuses = [['/A'], ['-r', '/A'], ['/B/one.txt', '/missing'], ['-r', '-y', '/']].map(
    (args) => box.run(['rm', ...args]).status,
  );
  expect(statuses).toEqual([1, 2, 4, 1]);
  expect(readTree(box.phone)).toEqual(FILES);
  expect(box.json('rm', '-r', '--yes', '/A').deleted).toHaveLength(4);
  box.ok('rm', '/B/*.txt');
  expect(readTree(box.phone)).toEqual({});
});

it('mv renames, moves and does both, and the ids hold', () => {
  const [{ id }] = box.json('ls', '/A/Deep/two.txt');
  box.ok('mv', '/A/Deep', '/B');
  box.ok('mv', '/B/Deep/two.txt', '/B/Deep/TWO.txt');
  box.ok('mv', '/A/one.txt', '/B/uno.txt');
  expect(readTree(box.phone)).toEqual({ 'B/Deep/TWO.txt': '2', 'B/one.txt': 'other', 'B/uno.txt': '1' });
  expect(box.json('ls', `id:${id}`)).toMatchObject([{ path: '/Internal storage/B/Deep/TWO.txt' }]);
});

it('mv gets past a name that is taken in the folder it leaves', () => {
  box.ok('mv', '/A/one.txt', '/B/Deep');
  expect(readTree(box.phone)).toEqual({ 'A/Deep/two.txt': '2', 'B/Deep': '1', 'B/one.txt': 'other' });
});

it.each([[[]], [['--fault', 'no-move']]])('cp copies files and folders, under new names too %j', (fault) => {
  box.ok('cp', '/A', '/C', ...fault);
  box.ok('cp', '/A/one.txt', '/A/again.txt', ...fault);
  expect(readTree(box.phone)).toEqual({ ...FILES, 'C/one.txt': '1', 'C/Deep/two.txt': '2', 'A/again.txt': '1' });
});

it.each(['mv', 'cp'])(
  '%s refuses a name that is taken before it sends anything, and a folder into itself',
  (command) => {
    for (const destination of ['/B', '/B/one.txt']) {
      const { status, err } = box.run([command, '/A/one.txt', destination, '--trace']);
      expect(status).toBe(1);
      expect(err).toContain('/B/one.txt already exists');
      expect(err).not.toMatch(/^-> \w+(MANAGEMENT|_SET)/m);
    }
    expect(box.run([command, '/A', '/A/Deep']).err).toContain('into itself');
    expect(readTree(box.phone)).toEqual(FILES);
  },
);

it('props reads, shows attributes and writes typed values', () => {
  expect(box.ok('props', '/A/one.txt', 'size', 'WPD_MUSIC_ALBUM')).toBe(
    'WPD_OBJECT_SIZE: 1\nWPD_MUSIC_ALBUM: <Not Found>\n',
  );
  expect(box.json('props', '-l', '/A', 'id').WPD_OBJECT_ID.attributes.WPD_PROPERTY_ATTRIBUTE_CAN_WRITE).toBe(false);
  box.ok(
    'props',
    '/A/one.txt',
    '--set',
    'media_duration=18446744073709551615',
    '--set',
    'date_modified=2020-02-29T10:00Z',
  );
  expect(box.json('props', '/A/one.txt')).toMatchObject({
    WPD_MEDIA_DURATION: '18446744073709551615',
    WPD_OBJECT_DATE_MODIFIED: '2020-02-29T10:00:00.000Z',
  });
  expect(box.run(['props', '/A/one.txt', '--set', 'size=3'])).toMatchObject({
    status: 1,
    err: expect.stringContaining('read-only'),
  });
});

it('--dry-run changes nothing, anywhere', () => {
  box.write({ 'new.txt': 'n' });
  const commands = [
    ['mkdir', '/N'],
    ['rm', '-r', '/A'],
    ['mv', '/A', '/Z'],
    ['cp', '/A', '/Z'],
    ['put', 'new.txt', '/'],
    ['get', '/A', 'out', '--move'],
    ['sync', '.', 'device:/B', '--delete'],
    ['props', '/A', '--set', 'name=Z'],
  ];
  for (const command of commands) {
    const { status, out, err } = box.run([...command, '--dry-run']);
    expect({ command, status, says: /Would/.test(out + err) }).toEqual({ command, status: 0, says: true });
  }
  expect([readTree(box.phone), readTree(box.cwd), existsSync(join(box.phone, 'N'))]).toEqual([
    FILES,
    { 'new.txt': 'n' },
    false,
  ]);
});

onPosix(
  'rm asks on a terminal before it deletes several files that a glob matches, and never in a script',
  async () => {
    const program = box.startOnTerminal(['rm', '/?/one.txt']);
    await program.sees('/B/one.txt');
    await program.sees('Delete 2 items');
    program.type('n\r');
    expect([await program.ended, readTree(box.phone)]).toEqual([1, FILES]);
    expect(await box.startOnTerminal(['rm', '/A/Deep/*']).ended).toBe(0);
    box.ok('rm', '/?/one.txt');
    expect(readTree(box.phone)).toEqual({});
  },
);
