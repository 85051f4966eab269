// After Microsoft's WpdApiSample.
import { createContact } from '../contacts/store';
import { isVirtual } from '../drivers/choose';
import type { DeviceInfo } from '../protocol/driver';
import { explaining, WpdError } from '../protocol/errors';
import { print } from '../terminal/output';
import { deviceLabel, printDevice } from '../terminal/text/device';
import { eventLine } from '../terminal/text/event';
import { bulkRead, bulkReadByFormat, bulkWrite } from './bulk-options';
import { listCategories, listEvents, listHintLocations, listRenderingCapabilities } from './capability-options';
import { DEVICE_KEYS, enumerateContent, readProperties, writeName } from './object-options';
import { agrees, ask, askIndex, object, parentFolder, text } from './questions';
import type { MenuOption, MenuState } from './state';
import {
  addContactPhoto,
  CONTACT,
  IMAGE,
  MUSIC,
  transferFromDevice,
  transferToDevice,
  updateOnDevice,
} from './transfer-options';

async function listDevices(menu: MenuState): Promise<DeviceInfo[]> {
  const devices = await menu.candidates();
  print(`${devices.length} Windows Portable Device(s) found on the system`);
  if (devices.every(isVirtual)) print('No real device is attached; these are virtual.', 'dim');
  devices.forEach((device, index) => printDevice(index, device));
  return devices;
}

export async function chooseDevice(menu: MenuState): Promise<void> {
  await menu.open(
    await askIndex(menu, 'Device', await listDevices(menu), (device, index) => deviceLabel(index, device)),
  );
}

async function deleteObject(menu: MenuState): Promise<void> {
  const [target] = await ask(menu, object(menu.device, 'Object'));
  if (!(await agrees(menu, `Delete ${target.path}?`))) return;
  await menu.device.remove(target, menu.options);
  print(`Deleted ${target.id} (${target.path}).`);
}

async function moveObject(menu: MenuState): Promise<void> {
  const { device } = menu;
  if (!(await device.supports('WPD_COMMAND_OBJECT_MANAGEMENT_MOVE_OBJECTS', menu.options)))
    return menu.decline(2, 'Moving is not supported by this device.', 'Use "wpd mv", which copies it first.');
  const [source, folder] = await ask(menu, object(device, 'Object'), parentFolder(device, 'Destination folder'));
  for (const { to } of await device.move(source, folder, { ...menu.options, nativeOnly: true }))
    print(`Moved ${source.id} to ${to}.`);
}

async function makeContact(menu: MenuState): Promise<void> {
  const [parent, name, phone] = await ask(
    menu,
    parentFolder(menu.device, 'Parent'),
    text('Display name'),
    text('Phone number', { mayBeEmpty: true }),
  );
  const values = { WPD_CONTACT_DISPLAY_NAME: name, ...(phone && { WPD_CONTACT_PRIMARY_PHONE: phone }) };
  print(
    `Created the contact. The new object's id is ${await explaining(`Cannot create ${name}`, createContact(menu.device, parent.id, values, menu.options))}`,
  );
}

async function makeFolder(menu: MenuState): Promise<void> {
  const { device, options } = menu;
  const [parent, name] = await ask(menu, parentFolder(device), text('Folder name'));
  print(`Created the folder. The new object's id is ${(await device.mkdirIn(parent, name, options)).id}`);
}

async function findByPersistentId(menu: MenuState): Promise<void> {
  const [persistentId] = await ask(menu, text('Persistent id'));
  const command = 'WPD_COMMAND_COMMON_GET_OBJECT_IDS_FROM_PERSISTENT_UNIQUE_IDS';
  const [id] = (await menu.device.send(command, { persistentIds: [persistentId] }, menu.options)).objectIds;
  if (!id) throw new WpdError('not-found', `No object has the persistent id "${persistentId}"`);
  print(`The persistent id ${persistentId} belongs to the object ${id}`);
}

async function register(menu: MenuState): Promise<void> {
  if (menu.unsubscribe) return print('Already registered for events.');
  menu.unsubscribe = await menu.device.subscribe((event) => print(`** ${eventLine(event)}`, 'green'));
  print('Registered for events.');
}

async function unregister(menu: MenuState): Promise<void> {
  if (!menu.unsubscribe) return print('Not registered for events.');
  await menu.unsubscribe();
  menu.unsubscribe = undefined;
  print('Unregistered from events.');
}

export const DEVICE_MENU: MenuOption[] = [
  { key: 0, label: 'List the devices', run: async (menu) => void (await listDevices(menu)) },
  { key: 1, label: 'Choose a device', run: chooseDevice },
  { key: 2, label: 'Enumerate all content', run: (menu) => enumerateContent(menu, menu.device) },
  { key: 3, label: 'Transfer from the device', run: transferFromDevice },
  { key: 4, label: 'Delete an object', run: deleteObject },
  { key: 5, label: 'Move an object', run: moveObject },
  { key: 6, label: 'Transfer an image to the device', run: (menu) => transferToDevice(menu, IMAGE) },
  { key: 7, label: 'Transfer music to the device', run: (menu) => transferToDevice(menu, MUSIC) },
  { key: 8, label: 'Transfer a vCard to the device', run: (menu) => transferToDevice(menu, CONTACT) },
  { key: 9, label: 'Create a contact from properties', run: makeContact },
  { key: 10, label: 'Create a folder', run: makeFolder },
  { key: 11, label: 'Add a photo to a contact', run: addContactPhoto },
  { key: 12, label: "Read an object's properties", run: (menu) => readProperties(menu, menu.device, DEVICE_KEYS) },
  { key: 13, label: "Write an object's name", run: (menu) => writeName(menu, menu.device) },
  { key: 14, label: 'Find an object by persistent id', run: findByPersistentId },
  { key: 15, label: 'List functional categories', run: (menu) => listCategories(menu, () => []) },
  {
    key: 16,
    label: 'List functional objects',
    run: (menu) => listCategories(menu, ({ functionalObjects }) => functionalObjects),
  },
  {
    key: 17,
    label: 'List content types',
    run: (menu) => listCategories(menu, ({ contentTypes }) => contentTypes.map(({ contentType }) => contentType)),
  },
  { key: 18, label: 'List rendering capabilities', run: listRenderingCapabilities },
  { key: 19, label: 'Register for events', run: register },
  { key: 20, label: 'Unregister from events', run: unregister },
  { key: 21, label: 'List supported events', run: listEvents },
  { key: 22, label: 'List hint locations', run: listHintLocations },
  { key: 23, label: 'Read properties in bulk', run: bulkRead },
  { key: 24, label: 'Write names in bulk', run: bulkWrite },
  { key: 25, label: 'Read in bulk by format', run: bulkReadByFormat },
  { key: 26, label: 'Update an image', run: (menu) => updateOnDevice(menu, IMAGE) },
  { key: 27, label: 'Update music', run: (menu) => updateOnDevice(menu, MUSIC) },
  { key: 28, label: 'Update a contact', run: (menu) => updateOnDevice(menu, CONTACT) },
];
