// Puts a phone together from a folder, a Contacts service and any faults.
import { existsSync } from 'node:fs';
import type { Command } from '../../../protocol/commands';
import type { Connection, DeviceInfo } from '../../../protocol/driver';
import { DEVICE_ID, DeviceType } from '../../../protocol/enums';
import { WpdError } from '../../../protocol/errors';
import type { Values } from '../../../protocol/values';
import { VirtualChannel } from '../channel';
import { contactsBranch } from '../contacts-service/contacts-tree';
import { CONTACTS_SERVICE, serveContacts } from '../contacts-service/service';
import { Cable } from '../faults/cable';
import { applyCommandFaults } from '../faults/command-faults';
import { realDeviceOf, type Faults } from '../faults/faults';
import { withTreeFaults } from '../faults/tree-faults';
import { serveContent } from '../handlers/content';
import { deviceValues } from '../identity';
import { keepRealCommands, withRealLimits } from '../like/limits';
import type { RealDevice } from '../like/real-devices';
import { realStorages, type Storages } from '../like/storages';
import { DeviceState } from '../state';
import { noSuchObject, STORAGE_ID, type ContentTree } from '../tree';
import { TreeWatcher } from '../tree-watcher';
import { phoneCapabilityHandlers } from './capabilities';
import { deviceTree, type Branch } from './device-tree';
import { FolderIndex } from './folder-index';
import { FolderTree } from './folder-tree';
import { renderingBranch } from './rendering';

const SIMULATED_BATTERY = 100;
/** MTP states a larger size as this number, so Android cannot tell that such an upload broke off. */
const ANDROID_UPLOAD_LIMIT = 0xffff_ffff;

/** These act on an open stream, and so need no fresh look at the folder or the state. */
const STREAM_COMMAND: RegExp = /_(READ|WRITE|WRITE_OBJECT_DATA|CLOSE)$/;

/** Makes another kind of device of it, with objects and commands of its own in place of a phone's. */
export type Equipment = (
  tree: ContentTree,
  state: DeviceState,
) => { tree: ContentTree; serve(channel: VirtualChannel): void };

interface PhoneSetup {
  info: DeviceInfo;
  /** A real path. */
  root: string;
  stateFolder: string;
  readOnly: boolean;
  faults: Faults;
  /** The folder is one storage's contents, even where `like` names a device with two. */
  isOneStorage?: boolean;
  equipment?: Equipment;
}

function phoneValues(info: DeviceInfo, real: RealDevice | undefined): Values {
  return {
    ...deviceValues(info, real?.type ?? DeviceType.phone),
    WPD_DEVICE_POWER_LEVEL: SIMULATED_BATTERY,
    ...(real && {
      WPD_DEVICE_MANUFACTURER: real.manufacturer,
      WPD_DEVICE_MODEL: real.model,
      WPD_DEVICE_FIRMWARE_VERSION: real.firmware,
      WPD_DEVICE_PROTOCOL: real.protocol,
    }),
  };
}

function storageBranches(index: FolderIndex, state: DeviceState, { faults, isOneStorage }: PhoneSetup): Branch[] {
  const real = realDeviceOf(faults);
  const folder = new FolderTree(index, state);
  const storages: Storages = real
    ? realStorages(withRealLimits(folder, real), index, real, real.storages.length > 1 && !isOneStorage)
    : { tree: folder, ids: [STORAGE_ID], isPresent: () => true };
  const tree = withTreeFaults(storages.tree, faults, storages.ids.find((id) => storages.isPresent(id)) ?? STORAGE_ID);
  return storages.ids.map((rootId) => ({
    rootId,
    owns: (id) => id.startsWith('o'),
    isPresent: () => storages.isPresent(rootId),
    tree,
  }));
}

export function openPhone(setup: PhoneSetup): Connection {
  const { info, root, stateFolder, faults } = setup;
  const real = realDeviceOf(faults);
  const readOnly = setup.readOnly || faults.readOnly === true;
  const state = new DeviceState(stateFolder);
  const index = new FolderIndex(root, state, !readOnly);
  const cable = new Cable(faults);
  const refresh = (): void => {
    if (!existsSync(root)) throw new WpdError('disconnected', `The device's folder ${root} is gone`);
    index.forgetChecks();
    state.refresh();
  };
  const prepare = (command: Command): void => {
    cable.check();
    if (!STREAM_COMMAND.test(command)) refresh();
  };
  const channelOn = (tree: ContentTree): VirtualChannel => {
    const channel = new VirtualChannel({ readOnly, prepare, events: new TreeWatcher(tree, DEVICE_ID, refresh) });
    serveContent(channel, tree);
    return channel;
  };

  const device = phoneValues(info, real);
  const contacts = contactsBranch(state);
  const isPhone = !real && !setup.equipment;
  const others = isPhone ? [renderingBranch(), contacts] : real?.hasRenderingInformation ? [renderingBranch()] : [];
  const plain = deviceTree(device, faults.locked ? [] : [...storageBranches(index, state, setup), ...others]);
  const equipment = setup.equipment?.(plain, state);
  const tree = equipment?.tree ?? plain;
  const channel = channelOn(tree);
  equipment?.serve(channel);
  Object.assign(channel.handlers, phoneCapabilityHandlers(channel.handlers, tree, faults));
  if (real) keepRealCommands(channel.handlers, real);
  applyCommandFaults(channel.handlers, faults, cable);

  return Object.assign(channel, {
    hostFolder: root,
    lockedAdvice: faults.locked
      ? undefined
      : real &&
        `Its storages are the folders ${real.storages.map(({ name }) => name).join(' and ')} in ${root}. Make one.`,
    ...(real?.isAndroid && { wholeUploadLimit: () => Promise.resolve(ANDROID_UPLOAD_LIMIT) }),
    listServices: () => Promise.resolve(isPhone ? [CONTACTS_SERVICE] : []),
    openService(id: string) {
      if (!isPhone || id.toLowerCase() !== CONTACTS_SERVICE.id.toLowerCase()) return Promise.reject(noSuchObject(id));
      if (faults.locked) return Promise.reject(new WpdError('locked', 'The device is locked'));
      const service = channelOn(deviceTree(device, [contacts]));
      serveContacts(service, contacts.tree, faults.slowMethods ?? 0);
      applyCommandFaults(service.handlers, faults, cable);
      channel.onClose(() => service.close());
      return Promise.resolve(service);
    },
  });
}
