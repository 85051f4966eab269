import { execFileSync, spawnSync } from 'node:child_process';
import { chmodSync, cpSync, existsSync } from 'node:fs';
import { join } from 'node:path';
import { onPosix, ROOT, Sandbox, WPD } from '../support/cli';
import { noise, readTree, writeTree } from '../support/files';
import { numbered } from '../support/phone';

let box: Sandbox;
beforeAll(() => (box = new Sandbox().write({ 'a.txt': 'a' })));

it.each([
  ['enmu', 2, 'usage', 'Did you mean "enum"?'],
  ['ls --lnog', 2, 'usage', 'Did you mean --long?'],
  ['ls a b', 2, 'usage', 'wpd ls --help'],
  ['get /DCIM', 2, 'usage', 'destination is missing'],
  ['get /DCIM/Camera/*.jpg missing', 2, 'usage', 'is not a folder'],
  ['sync a b', 2, 'usage', 'device:PATH'],
  ['sync device:/DCIM out --delete', 2, 'usage', '--yes'],
  ['sync device:/DCIM out --max-delete many', 2, 'usage', 'whole number'],
  ['get /DCIM out --newer-than 2024-02-30', 2, 'usage', 'such as'],
  ['invoke BeginSink', 2, 'usage', 'Did you mean "BeginSync"?'],
  ['invoke FindContacts', 2, 'usage', 'needs Text=VALUE'],
  ['invoke FindContacts Text=a Count=many', 2, 'usage', 'whole number'],
  ['invoke FindContacts Text=a Count=0', 2, 'usage', 'from 1 to 1000'],
  ['invoke BeginSync --timeout soon', 2, 'usage', 'seconds'],
  ['props /DCIM WPD_OBJECT_NAM', 2, 'usage', 'Did you mean "WPD_OBJECT_NAME"?'],
  ['props /DCIM --set date_modified=tuesday', 2, 'usage', 'a date'],
  ['send WPD_COMMAND_NONSENSE', 2, 'usage', 'There is no command'],
  ['ls --fault lokced', 2, 'usage', 'Did you mean "locked"?'],
  ['completion constructor', 2, 'usage', 'Choose from'],
  ['ls -d dmeo', 3, 'no-device', 'Did you mean "demo"?'],
  ['ls -d 9', 3, 'no-device', 'No attached device'],
  ['ls -d folder:nowhere', 3, 'no-device', 'no folder'],
  ['ls --fault locked', 3, 'locked', 'Unlock the phone and choose File transfer'],
  ['info --fault locked', 3, 'locked', 'Unlock'],
  ['ls /DCIN', 4, 'not-found', 'Did you mean "DCIM"?'],
  ['ls /DCIM/*.png', 4, 'not-found', 'Nothing matches'],
  ['cat /Documents/Welcome.txt/', 4, 'not-found', 'not a folder'],
  ['cat id:nothing', 4, 'not-found', 'no object'],
  ['put a.txt /Nowhere/a.txt', 4, 'not-found', 'Nowhere'],
  ['methods -s Contcts', 4, 'not-found', 'Did you mean "Contacts"?'],
  ['cat /DCIM', 1, 'invalid', 'is a folder'],
  ['put missing.txt /', 1, 'local', 'no such file'],
  ['get /DCIM no/such/folder', 1, 'local', 'no folder'],
  ['put a.txt / --read-only', 1, 'access-denied', 'read-only'],
  ['put a.txt / -d sensor', 1, 'unsupported', 'cannot hold files'],
  ['contacts import a.txt', 1, 'invalid', 'no vCard'],
  ['ls -R --fault cycle', 1, 'limit', 'cycle'],
])('wpd %s exits with %i', (line, status, kind, words) => {
  const result = box.run([...line.split(' '), '--json']);
  expect(result).toMatchObject({ status, err: expect.stringContaining(words) });
  expect(JSON.parse(result.out).error).toMatchObject({
    kind,
    message: expect.any(String),
    code: expect.stringMatching(/^0x8/),
  });
  expect(readTree(box.cwd)).toEqual({ 'a.txt': 'a' });
});

it('never guesses a device', () => {
  const [left, right] = ['left', 'right'].map(
    (name) => writeTree(box.phone, { [`${name} tablet/`]: '' }) && `folder:${join(box.phone, `${name} tablet`)}`,
  );
  const run = (attached: string, ...args: string[]) =>
    box.run(['info', ...args], { env: { WPD_DEVICE: '', WPD_ATTACH: attached } });
  expect(run('')).toMatchObject({ status: 3, err: expect.stringContaining('No device is attached') });
  expect(run(left).out).toContain('left tablet');
  expect(run(`${left},${right}`)).toMatchObject({
    status: 3,
    err: expect.stringContaining('[0] left tablet, [1] right tablet'),
  });
  expect(run(`${left},${right}`, '-d', 'tablet').status).toBe(3);
  const serial = /Serial: +(\w+)/.exec(run(right).out)[1];
  for (const selector of ['1', 'RIGHT', serial])
    expect(run(`${left},${right}`, '-d', selector).out).toContain('right tablet');
});

onPosix.each(['enum', 'enum --json', 'cat /big.bin', 'watch -d sensor'])(
  'ends quietly when the pipe after "%s" closes',
  (line) => {
    const large = new Sandbox({ ...numbered(3000), 'big.bin': noise(2_000_000) });
    const { stderr } = spawnSync(
      'sh',
      ['-c', `{ "$0" "$1" ${line}; echo "exit $?" >&2; } | head -c 10`, process.execPath, WPD],
      { env: large.env, encoding: 'utf8' },
    );
    expect(stderr).toMatch(/^(Watching.*\n)?exit 0\n$/);
  },
);

(existsSync('/dev/full') ? it : it.skip)('fails when the output cannot be written', () => {
  const { status, stderr } = spawnSync('sh', ['-c', '"$0" "$1" enum > /dev/full', process.execPath, WPD], {
    env: box.env,
    encoding: 'utf8',
  });
  expect([status, stderr]).toEqual([1, expect.stringMatching(/^wpd: Cannot write the output: the disk is full/)]);
});

onPosix('reports an unreadable local file, and copies the rest', () => {
  const own = new Sandbox({}).write({ 'src/open.txt': 'o', 'src/secret.txt': 's' });
  chmodSync(own.local('src', 'secret.txt'), 0);
  // Root can read anything, so it runs a copy of the program as another user.
  const asRoot = process.getuid() === 0;
  for (const part of ['bin', 'dist']) cpSync(join(ROOT, part), own.local('app', part), { recursive: true });
  if (asRoot) execFileSync('chmod', ['a+rwx', join(own.cwd, '..'), own.cwd, own.phone, own.home]);
  // It changes user only once Node has started, which may lie in root's home.
  own.write({ 'as-nobody.js': asRoot ? 'process.setuid(65534);' : '' });
  const { status, stderr } = spawnSync(
    process.execPath,
    ['-r', './as-nobody.js', 'app/bin/wpd.js', 'put', 'src', '/'],
    {
      cwd: own.cwd,
      env: own.env,
      encoding: 'utf8',
    },
  );
  expect([status, stderr]).toEqual([1, expect.stringMatching(/secret.txt: permission is denied/)]);
  expect(readTree(own.phone)).toEqual({ 'src/open.txt': 'o' });
});

(process.platform === 'linux' ? it : it.skip)(
  'names WPD_HOME when it cannot be written, and leaves no file half done',
  () => {
    const own = new Sandbox({}).write({ 'big.bin': noise(2_000_000) });
    for (const args of [
      ['ls', '-d', 'demo'],
      ['put', 'big.bin', '/'],
    ]) {
      expect(own.run(args, { env: { WPD_HOME: '/proc/nowhere' } })).toMatchObject({
        status: 1,
        err: expect.stringContaining('WPD_HOME'),
      });
    }
    expect(readTree(own.phone)).toEqual({});
  },
);
