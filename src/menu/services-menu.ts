// After Microsoft's WpdServicesApiSample.
import type { DeviceInfo, ServiceInfo } from '../protocol/driver';
import { hasKind } from '../protocol/errors';
import { formatHresult } from '../protocol/hresults';
import { print } from '../terminal/output';
import { withSpinner } from '../terminal/spinner';
import { deviceLabel, printDevice } from '../terminal/text/device';
import { printFormats, printMethods, printServiceEvents } from '../terminal/text/service';
import { enumerateContent, readProperties, SERVICE_KEYS, writeName } from './object-options';
import { askIndex } from './questions';
import type { MenuOption, MenuState } from './state';

async function listServices(menu: MenuState): Promise<{ device: DeviceInfo; service: ServiceInfo }[]> {
  const found = [];
  for (const device of await menu.candidates()) {
    try {
      for (const service of await menu.contactsServicesOf(device)) found.push({ device, service });
    } catch (error) {
      if (hasKind(error, 'cancelled')) throw error;
      menu.fail(error);
    }
  }
  print(`${found.length} Contacts Device Service(s) found on the system`);
  found.forEach(({ device }, index) => printDevice(index, device));
  return found;
}

async function chooseService(menu: MenuState): Promise<void> {
  const found = await listServices(menu);
  if (found.length === 0) return;
  const { device, service } = await askIndex(menu, 'Service', found, (each, index) => deviceLabel(index, each.device));
  await menu.open(device, service.id);
  await menu.service();
  print(`The Contacts service of ${device.name} is open.`);
}

async function listAbstractServices(menu: MenuState): Promise<void> {
  const services = await (await menu.service()).inheritedServices(menu.options);
  print(`${services.length} Abstract Services Implemented by the service`);
  for (const service of services) print(service.replace(/^SERVICE_/, ''));
}

/** A failed BeginSync throws, so EndSync runs only after one that succeeded. */
async function beginAndEndSync(menu: MenuState, async: boolean): Promise<void> {
  const service = await menu.service();
  for (const name of ['BeginSync', 'EndSync']) {
    const onCompleted = (hresult: number): void =>
      print(
        async
          ? `** Method completed, status HRESULT = ${formatHresult(hresult)} **`
          : `${name} called, hr = ${formatHresult(hresult)}`,
      );
    if (async) print(`Invoking ${name} asynchronously...`);
    try {
      await withSpinner(
        () => [`Waiting for ${name}`],
        () => service.invoke(`METHOD_SyncSvc_${name}`, {}, { ...menu.options, async, onCompleted }),
      );
    } catch (error) {
      // Closing the connection ends a session that Ctrl-C left open.
      await menu.closeService();
      throw error;
    }
  }
}

export const SERVICES_MENU: MenuOption[] = [
  { key: 0, label: 'List the Contacts services', run: async (menu) => void (await listServices(menu)) },
  { key: 1, label: 'Choose a service', run: chooseService },
  { key: 2, label: 'Enumerate its content', run: async (menu) => enumerateContent(menu, await menu.service()) },
  {
    key: 3,
    label: 'List its formats',
    run: async (menu) => printFormats(await (await menu.service()).formats(menu.options)),
  },
  {
    key: 4,
    label: 'List its events',
    run: async (menu) => printServiceEvents(await (await menu.service()).events(menu.options), 'sample'),
  },
  {
    key: 5,
    label: 'List its methods',
    run: async (menu) => printMethods(await (await menu.service()).methods(menu.options), 'sample'),
  },
  { key: 6, label: 'List its abstract services', run: listAbstractServices },
  {
    key: 7,
    label: "Read an object's properties",
    run: async (menu) => readProperties(menu, await menu.service(), SERVICE_KEYS),
  },
  { key: 8, label: "Write an object's name", run: async (menu) => writeName(menu, await menu.service()) },
  { key: 9, label: 'Invoke BeginSync and EndSync', run: (menu) => beginAndEndSync(menu, false) },
  { key: 10, label: 'Invoke them asynchronously', run: (menu) => beginAndEndSync(menu, true) },
];
