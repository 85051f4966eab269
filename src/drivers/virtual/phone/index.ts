// Puts a phone together from a folder, a Contacts service and any faults.
import { existsSync } from 'node:fs';
import type { Command } from '../../../protocol/commands';
import type { Connection, DeviceInfo } from '../../../protocol/driver';
import { DEVICE_ID, DeviceType } from '../../../protocol/enums';
import { WpdError } from '../../../protocol/errors';
import { VirtualChannel } from '../channel';
import { contactsBranch } from '../contacts-service/contacts-tree';
import { CONTACTS_SERVICE, serveContacts } from '../contacts-service/service';
import { Cable } from '../faults/cable';
import { applyCommandFaults } from '../faults/command-faults';
import type { Faults } from '../faults/faults';
import { withTreeFaults } from '../faults/tree-faults';
import { serveContent } from '../handlers/content';
import { deviceValues } from '../identity';
import { DeviceState } from '../state';
import { noSuchObject, STORAGE_ID, type ContentTree } from '../tree';
import { TreeWatcher } from '../tree-watcher';
import { phoneCapabilityHandlers } from './capabilities';
import { deviceTree } from './device-tree';
import { FolderIndex } from './folder-index';
import { FolderTree } from './folder-tree';
import { renderingBranch } from './rendering';

const SIMULATED_BATTERY: number = 100;

/** These act on an open stream, and so need no fresh look at the folder or the state. */
const STREAM_COMMAND: RegExp = /_(READ|WRITE|WRITE_OBJECT_DATA|CLOSE)$/;

interface PhoneSetup {
  info: DeviceInfo;
  /** A real path. */
  root: string;
  stateFolder: string;
  readOnly: boolean;
  faults: Faults;
}

export function openPhone({ info, root, stateFolder, faults, ...setup }: PhoneSetup): Connection {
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

  const device = { ...deviceValues(info, DeviceType.phone), WPD_DEVICE_POWER_LEVEL: SIMULATED_BATTERY };
  const contacts = contactsBranch(state);
  const storage = {
    rootId: STORAGE_ID,
    owns: (id: string) => id.startsWith('o'),
    tree: withTreeFaults(new FolderTree(index, state), faults),
  };
  const tree = deviceTree(device, faults.locked ? [] : [storage, renderingBranch(), contacts]);
  const channel = channelOn(tree);
  Object.assign(channel.handlers, phoneCapabilityHandlers(channel.handlers, tree));
  applyCommandFaults(channel.handlers, faults, cable);

  return Object.assign(channel, {
    hostFolder: root,
    listServices: () => Promise.resolve([CONTACTS_SERVICE]),
    openService(id: string) {
      if (id.toLowerCase() !== CONTACTS_SERVICE.id.toLowerCase()) return Promise.reject(noSuchObject(id));
      if (faults.locked) return Promise.reject(new WpdError('locked', 'The device is locked'));
      const service = channelOn(deviceTree(device, [contacts]));
      serveContacts(service, contacts.tree, faults.slowMethods ?? 0);
      applyCommandFaults(service.handlers, faults, cable);
      channel.onClose(() => service.close());
      return Promise.resolve(service);
    },
  });
}
