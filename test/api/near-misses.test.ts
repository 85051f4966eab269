import { join } from 'node:path';
import {
  createFromFile,
  download,
  exportContacts,
  importContacts,
  importMedia,
  listContacts,
  listDevices,
  openDevice,
  serve,
  sync,
  updateFromFile,
  upload,
  verifyLibrary,
  watchDevices,
} from '../../src';
import { Rig } from '../support/phone';

const ON_PHONE = { 'a.txt': 'a' };
const naming = (option: string) => ({ kind: 'usage', message: expect.stringContaining(`nearest is "${option}"`) });

it.each([
  ...['dryrun', 'dry_run', 'dry-run', 'DryRun', 'dryRnu', 'dyRun'].map((key) => [key, 'dryRun']),
  ['excludes', 'exclude'],
  ['recursve', 'recursive'],
  ['confirmdelete', 'confirmDelete'],
  ['mvoe', 'move'],
  ['playlists', 'playlist'],
  ['convrt', 'convert'],
  ['safenames', 'safeNames'],
  ['files-from', 'filesFrom'],
  ['copyLink', 'copyLinks'],
  ['deleteExclude', 'deleteExcluded'],
])('refuses the option "%s", names "%s" and deletes nothing', async (key, meant) => {
  const rig = new Rig(ON_PHONE);
  const removal = rig.use({ like: 'pixel' }, (device) => device.remove('/a.txt', { [key]: true }));
  await expect(removal).rejects.toMatchObject(naming(meant));
  expect(rig.onPhone()).toEqual(ON_PHONE);
});

it.each<object>([
  { mode: 0o644, flag: 'w', force: true, verbose: true, encoding: 'utf8', parent: '/', sync: true },
  { device: ['demo'], json: true, yes: true, fault: ['slow'], traceFile: 'log', allDevices: false, service: 'x' },
  { 'dry-run': false, dryRun: false, _: [] },
])('ignores the other keys of %j', async (options) => {
  const rig = new Rig(ON_PHONE);
  await rig.use({ like: 'pixel' }, (device) => device.remove('/a.txt', options));
  expect(rig.onPhone()).toEqual({});
});

it('refuses "fault" where it holds faults', async () => {
  const options: object = { fault: { locked: true }, home: new Rig().home };
  await expect(openDevice('demo', options)).rejects.toMatchObject(naming('faults'));
});

// No real device's profile has a service.
it('every call refuses a near miss', async () => {
  const rig = new Rig(ON_PHONE, { 'b.txt': 'b' });
  const [file, key, local] = ['/a.txt', 'WPD_OBJECT_NAME', join(rig.local, 'b.txt')];
  await rig.use({}, async (device) => {
    const service = await device.openService();
    const without = (names: string) => Object.fromEntries(names.split(' ').map((name) => [name, []]));
    const calls: [object, Record<string, unknown[]>][] = [
      [
        {
          createFromFile,
          download,
          exportContacts,
          importContacts,
          importMedia,
          listContacts,
          listDevices,
          openDevice,
          serve,
          sync,
          updateFromFile,
          upload,
          verifyLibrary,
          watchDevices,
        },
        {
          ...without('listDevices watchDevices'),
          openDevice: [`folder:${rig.phone}`],
          download: [device, file, rig.local],
          upload: [device, local, '/'],
          sync: [device, 'device:/', rig.local],
          importMedia: [device, rig.local],
          verifyLibrary: [rig.local],
          createFromFile: [device, '/', local],
          updateFromFile: [device, file, local],
          serve: [device],
          listContacts: [service],
          exportContacts: [service],
          importContacts: [service, ''],
        },
      ],
      [service, { ...without('methods formats events inheritedServices'), invoke: ['BeginSync', {}] }],
      [
        device,
        {
          ...without('details storages capabilities categories events services watch'),
          ...Object.fromEntries(
            'stat expand resolveDestination children list walk enumerate createReadStream readFile remove getProperties'
              .split(' ')
              .map((name) => [name, [file]]),
          ),
          openService: ['Contacts'],
          createWriteStream: ['/new'],
          writeFile: ['/new', ''],
          writeResource: ['id:x', key, Buffer.alloc(0)],
          mkdir: ['/new'],
          mkdirIn: ['/', 'new'],
          move: [file, '/new'],
          copy: [file, '/new'],
          setProperties: [file, {}],
          getAttributes: [file, key],
          canWrite: ['id:x', key],
          parseProperty: [file, key, ''],
          bulkRead: [[], []],
          bulkReadByFormat: ['x', 'WPD_OBJECT_FORMAT_ALL', []],
          bulkWrite: [[]],
          supports: ['WPD_COMMAND_COMMON_RESET_DEVICE'],
          send: ['WPD_COMMAND_CAPABILITIES_GET_SUPPORTED_COMMANDS', {}],
          sendValues: ['WPD_COMMAND_CAPABILITIES_GET_SUPPORTED_COMMANDS', {}],
        },
      ],
    ];
    for (const [owner, table] of calls)
      for (const [name, args] of Object.entries(table)) {
        const call = async () => {
          const result = await owner[name](...args, { singal: null, size: 0 });
          if (result?.on) await new Promise((_, reject) => result.on('error', reject).resume?.() ?? result.end());
          await result?.next?.();
        };
        expect([name, await call().catch((error) => error.message)]).toEqual([name, naming('signal').message]);
      }
  });
  expect(rig.onPhone()).toEqual(ON_PHONE);
});
