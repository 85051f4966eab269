// The released interface. A later release may add to these lists, but must not take from them.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import * as wpd from '../src';
import { loadCommands } from '../src/cli/commands';
import { GLOBAL_OPTIONS } from '../src/cli/shared-options';
import { ROOT } from './support/cli';
import { Rig } from './support/phone';

const missing = (released: string, today: string[]) => released.split(' ').filter((name) => !today.includes(name));

it('exports these values', () => {
  expect(
    missing(
      'TransferError Variant WpdError createFromFile download exportContacts importContacts importMedia listContacts listDevices openDevice serve sync updateFromFile upload watchDevices',
      Object.keys(wpd),
    ),
  ).toEqual([]);
});

it('exports these types', () => {
  const source = readFileSync(join(ROOT, 'src', 'index.ts'), 'utf8');
  const names = [...source.matchAll(/\{([^}]*)\}/g)].flatMap(([, list]) => list.match(/\b[A-Z]\w+/g) ?? []);
  expect(
    missing(
      'Batches Cancellable Capabilities CategoryInfo ChangeOptions Command ConfirmDelete ContactInfo Content Copied Device DeviceChange DeviceDetails DeviceEvent DeviceInfo DownloadOptions ErrorKind EventInfo Faults Filters FormatInfo Guid ImportOptions ImportSummary InvokeOptions InvokeResult Key ListOptions Listing MediaImportSummary MethodArguments MethodInfo MkdirOptions ObjectFromFileOptions ObjectInfo ObjectKind OpenOptions ParameterInfo ParametersOf Problem Progress ReadOptions Relocation RemoveOptions ResultsOf ServeOptions Server Service ServiceInfo Skipped StorageInfo SyncOptions Target TraceRecord Trail TransferOptions TransferSummary UploadOptions Value Values WatchOptions WriteOptions',
      names,
    ),
  ).toEqual([]);
});

it('gives devices and services these methods', async () => {
  const released = [
    'capabilities categories close details events openService services storages',
    'close events formats inheritedServices invoke methods',
    'bulkRead bulkReadByFormat bulkWrite canWrite children copy createReadStream createWriteStream enumerate expand getAttributes getProperties list mkdir mkdirIn move parseProperty readFile remove resolveDestination send sendValues setProperties stat subscribe supports walk watch writeFile writeResource',
  ];
  await new Rig().use({}, async (device) => {
    const [ofDevice, ofService] = [device, await device.openService()].map(Object.getPrototypeOf);
    const today = [ofDevice, ofService, Object.getPrototypeOf(ofDevice)].map(Object.getOwnPropertyNames);
    expect(released.flatMap((names, index) => missing(names, today[index]))).toEqual([]);
  });
});

it('has these commands and flags', async () => {
  const flagsOf = (options = []) => options.flatMap(({ flags }) => flags.match(/(?<![\w<-])--?[\w-]+/g));
  expect(missing('-d --device --json --read-only --trace --trace-file --fault', flagsOf(GLOBAL_OPTIONS))).toEqual([]);
  const commands = await loadCommands();
  for (const line of [
    'menu',
    'devices -a --all',
    'info',
    'enum -s --service',
    'ls -l --long -H --human-readable --sort -R --recursive -s --service',
    'tree -s --service',
    'find --name --type --larger-than --newer-than -l --long -H --human-readable --sort',
    'du --depth',
    'cat --resource -s --service',
    'import --from --layout --backup --move --again --mark-imported --watch --include --exclude --newer-than --verify --all-devices -v --verbose -n --dry-run',
    'get --overwrite --move --thumbnail -u --update --ignore-existing --backup-dir --include --exclude --newer-than --verify --checksum --all-devices -v --verbose -n --dry-run',
    'put --overwrite --convert --safe-names -L --copy-links -u --update --ignore-existing --backup-dir --include --exclude --newer-than --verify --checksum --all-devices -v --verbose -n --dry-run',
    'sync --playlist --files-from --convert --safe-names -L --copy-links --delete-excluded --delete --max-delete -y --yes --no-backup -u --update --ignore-existing --backup-dir --include --exclude --newer-than --verify --checksum --all-devices -v --verbose -n --dry-run',
    'mount --from',
    'serve -p --port --open',
    'mkdir -p --parents -n --dry-run',
    'rm -r --recursive -y --yes -n --dry-run -s --service',
    'mv -n --dry-run',
    'cp -r --recursive -n --dry-run',
    'props -l --long --set -n --dry-run -s --service',
    'caps',
    'services -s --service',
    'methods -s --service',
    'formats -s --service',
    'events -s --service',
    'invoke --async --timeout -s --service',
    'contacts --overwrite -n --dry-run -s --service',
    'watch -c --count -s --service',
    'send -n --dry-run -s --service',
    'doctor --self-test --report',
    'completion',
  ]) {
    const command = commands.find(({ name }) => name === line.split(' ')[0]);
    expect([line, missing(line, [command?.name, ...flagsOf(command?.options)])]).toEqual([line, []]);
  }
});
