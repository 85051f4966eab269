// The released interface. A later release may add to these lists, but must not take from them.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import * as wpd from '../src';
import { loadCommands } from '../src/cli/commands';
import { GLOBAL_OPTIONS } from '../src/cli/shared-options';
import { ROOT } from './support/cli';
import { Rig } from './support/phone';

const methodsOf = (prototype: object) =>
  Object.getOwnPropertyNames(prototype)
    .filter((name) => name !== 'constructor')
    .sort()
    .join(' ');

it('exports these values', () => {
  expect(Object.keys(wpd).sort().join(' ')).toMatchInlineSnapshot(
    `"TransferError Variant WpdError download exportContacts importContacts listContacts listDevices openDevice sync upload watchDevices"`,
  );
});

it('exports these types', () => {
  const source = readFileSync(join(ROOT, 'src', 'index.ts'), 'utf8');
  const names = [...source.matchAll(/\{([^}]*)\}/g)].flatMap(([, list]) => list.match(/\b[A-Z]\w+/g) ?? []);
  expect(
    names
      .filter((name) => !(name in wpd))
      .sort()
      .join(' '),
  ).toMatchInlineSnapshot(
    `"Cancellable Capabilities CategoryInfo ChangeOptions Command ConfirmDelete ContactInfo Content Copied Device DeviceChange DeviceDetails DeviceEvent DeviceInfo DownloadOptions ErrorKind EventInfo Faults Filters FormatInfo Guid ImportSummary InvokeOptions InvokeResult Key ListOptions MethodArguments MethodInfo MkdirOptions ObjectInfo ObjectKind OpenOptions ParameterInfo ParametersOf Problem Progress ReadOptions Relocation RemoveOptions ResultsOf Service ServiceInfo Skipped StorageInfo SyncOptions Target TraceRecord TransferOptions TransferSummary Value Values WatchOptions WriteOptions"`,
  );
});

it('gives devices and services these methods', async () => {
  await new Rig().use({}, async (device) => {
    const [ofDevice, ofService] = [device, await device.openService()].map(Object.getPrototypeOf);
    expect([ofDevice, ofService, Object.getPrototypeOf(ofDevice)].map(methodsOf)).toMatchInlineSnapshot(`
     [
       "capabilities close details openService services storages",
       "close events formats inheritedServices invoke methods",
       "copy createReadStream createWriteStream enumerate getAttributes getProperties list mkdir move readFile remove send setProperties stat subscribe walk watch writeFile",
     ]
    `);
  });
});

it('has these commands and flags', async () => {
  const commands = await loadCommands();
  const flagsOf = (options = []) => options.flatMap(({ flags }) => flags.match(/(?<![\w<-])--?[\w-]+/g)).join(' ');
  expect([flagsOf(GLOBAL_OPTIONS), ...commands.map(({ name, options }) => `${name} ${flagsOf(options)}`.trim())])
    .toMatchInlineSnapshot(`
   [
     "-d --device --json --read-only --trace --trace-file --fault",
     "menu",
     "devices -a --all",
     "info",
     "enum -s --service",
     "ls -l --long -R --recursive -s --service",
     "tree -s --service",
     "cat --resource -s --service",
     "get --overwrite --move --thumbnail --include --exclude --newer-than --verify --checksum --all-devices -v --verbose -n --dry-run",
     "put --overwrite --include --exclude --newer-than --verify --checksum --all-devices -v --verbose -n --dry-run",
     "sync --delete --max-delete -y --yes --include --exclude --newer-than --verify --checksum --all-devices -v --verbose -n --dry-run",
     "mkdir -p --parents -n --dry-run",
     "rm -r --recursive -y --yes -n --dry-run -s --service",
     "mv -n --dry-run",
     "cp -r --recursive -n --dry-run",
     "props -l --long --set -n --dry-run -s --service",
     "caps",
     "services -s --service",
     "methods -s --service",
     "formats -s --service",
     "events -s --service",
     "invoke --async --timeout -s --service",
     "contacts --overwrite -n --dry-run -s --service",
     "watch -c --count -s --service",
     "send -n --dry-run -s --service",
     "doctor --self-test",
     "completion",
   ]
  `);
});
