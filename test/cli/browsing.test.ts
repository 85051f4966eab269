import { Sandbox } from '../support/cli';
import { noise } from '../support/files';
import { setTime } from '../support/phone';

let box: Sandbox;
beforeAll(() => {
  box = new Sandbox({
    'DCIM/a.jpg': 'aaa',
    'DCIM/b.JPG': 'b',
    'DCIM/[1].txt': 'c',
    'Caf\u00e9/data.bin': noise(3_000_000),
    'Empty/': '',
  });
  setTime(box.phone, 'DCIM/a.jpg', '2024-05-31T18:30:00Z');
});

it('ls --json gives the documented fields', () => {
  expect(box.json('ls', '/DCIM/a.jpg')).toEqual([
    {
      id: expect.any(String),
      parentId: expect.any(String),
      name: 'a.jpg',
      path: '/Internal storage/DCIM/a.jpg',
      kind: 'file',
      size: 3,
      modified: '2024-05-31T18:30:00.000Z',
    },
  ]);
  expect(box.json('ls', '/Empty')).toEqual([]);
});

it('/ holds the storages', () => {
  expect(box.ok('ls')).toBe('Internal storage/\n');
});

it('ls -l shows local time, and -R full paths', () => {
  expect(box.run(['ls', '-l', '/DCIM/a.jpg'], { env: { TZ: 'Asia/Tokyo' } }).out).toMatch(
    /^file +3 {2}2024-06-01 03:30 {2}a.jpg\n$/,
  );
  expect(box.ok('ls', '-R')).toContain('/Internal storage/DCIM/\n/Internal storage/DCIM/[1].txt\n');
});

it.each(['/Internal storage/DCIM/a.jpg', 'DCIM/a.jpg', '\\dcim\\A.JPG', '//DCIM/./a.jpg', '/Empty/../DCIM/a.jpg'])(
  'finds %s',
  (path) => {
    expect(box.ok('cat', path)).toBe('aaa');
  },
);

it('finds an object by an id from an earlier run, and a name in another normalization', () => {
  const [{ id }] = box.json('ls', '/DCIM/a.jpg');
  expect(box.json('ls', `id:${id.toUpperCase()}`)).toMatchObject([{ id, path: '/Internal storage/DCIM/a.jpg' }]);
  expect(box.run(['cat', '/Cafe\u0301/data.bin']).bytes.equals(noise(3_000_000))).toBe(true);
});

it('expands a glob in any case, unless a name matches as it stands', () => {
  expect(box.ok('ls', '/DCIM/*.jpg')).toBe('a.jpg\nb.JPG\n');
  expect(box.ok('ls', '/D*')).toBe('DCIM/\n');
  expect(box.ok('cat', '/DCIM/[1].txt')).toBe('c');
});

it('enum goes depth first from DEVICE, in the device or in a service', () => {
  expect(
    box
      .json('enum')
      .map(({ kind }) => kind)
      .slice(0, 5),
  ).toEqual(['device', 'storage', 'folder', 'file', 'folder']);
  expect(box.ok('enum', '--service', 'contacts')).toBe('DEVICE\t/\nContactsService\t/Contacts\n');
});

it('tree draws, and gives the same JSON as ls -R', () => {
  expect(box.ok('tree', '/DCIM')).toBe('/DCIM\n├── [1].txt\n├── a.jpg\n└── b.JPG\n0 folders, 3 files\n');
  expect(box.json('tree')).toEqual(box.json('ls', '-R'));
});

it('cat --json holds the data', () => {
  expect(box.json('cat', '/DCIM/a.jpg')).toMatchObject({ name: 'a.jpg', encoding: 'base64', data: 'YWFh' });
});

it('prints hostile names harmlessly, as text and as JSON', () => {
  const fault = ['--fault', 'hostile-names'];
  for (const command of [['ls', '-R'], ['tree'], ['enum', '--trace'], ['enum', '--json']]) {
    const { out, err } = box.run([...command, ...fault]);
    expect(out + err).not.toMatch(/[^\P{Cc}\n\t]/u);
  }
  expect(box.ok('ls', '/Internal storage', ...fault)).toContain('two\\x0alines.txt');
  expect(box.json('enum', ...fault).map(({ name }) => name)).toContain('\x1b[31mred\x07.txt');
});

it('lists the rest when one object cannot be described, and exits with 1', () => {
  expect(box.run(['ls', '/DCIM', '--fault', 'undescribable=a.jpg'])).toMatchObject({
    status: 1,
    out: '[1].txt\nb.JPG\n',
    err: expect.stringContaining('Cannot describe'),
  });
});

it('info, devices and caps describe the device', () => {
  expect(box.json('info', '-d', 'demo')).toMatchObject({
    serial: 'DEMO0001',
    battery: 100,
    storages: [{ name: 'Internal storage', free: expect.any(Number) }],
  });
  expect(box.json('devices', '--all').slice(-3)).toMatchObject([
    { id: 'demo', index: null },
    { id: 'sensor' },
    { id: 'demo-camera' },
  ]);
  const { commands, categories, events } = box.json('caps', '-d', 'sensor');
  expect(
    [/ENUMERATION/, /PROPERTIES/, /CAPABILITIES/, /./].map((kind) => commands.filter((name) => kind.test(name)).length),
  ).toEqual([3, 6, 6, 15]);
  expect(categories).toEqual([
    { category: 'WPD_FUNCTIONAL_CATEGORY_DEVICE', functionalObjects: ['DEVICE'], contentTypes: [] },
    { category: 'FUNCTIONAL_CATEGORY_SENSOR_SAMPLE', functionalObjects: ['Sensor'], contentTypes: [] },
  ]);
  expect(events).toEqual([{ event: 'EVENT_SENSOR_READING_UPDATED', broadcast: true }]);
});
