import { realpathSync, statSync } from 'node:fs';
import { basename, join } from 'node:path';
import { attempt } from '../../helpers/attempt';
import { locally } from '../../host/file-errors';
import { makeFolders } from '../../host/files';
import { expandTilde } from '../../host/tilde';
import type { DeviceInfo, Driver } from '../../protocol/driver';
import { WpdError } from '../../protocol/errors';
import { shortHash } from '../../stored/short-hash';
import { demoFolder } from './demo';
import type { Faults } from './faults/faults';
import { virtualInfo } from './identity';
import { openPhone } from './phone';
import { openSensor } from './sensor';

const FOLDER_PREFIX = 'folder:';
const DEMO: DeviceInfo = virtualInfo('demo', 'Demo phone', 'Virtual phone', 'DEMO0001');
const SENSOR: DeviceInfo = virtualInfo('sensor', 'Demo sensor', 'Virtual sensor with simulated readings', 'SENSOR0001');
const CAMERA: DeviceInfo = virtualInfo('demo-camera', 'Demo camera', 'Virtual camera', 'CAMERA0001');

/** Menus number them in this order, so a new one comes last. */
export const VIRTUAL_DEVICES: readonly DeviceInfo[] = [DEMO, SENSOR, CAMERA];

function realFolder(path: string): string {
  const real = path === '' ? undefined : attempt(() => realpathSync.native(expandTilde(path)));
  if (real !== undefined && statSync(real).isDirectory()) return real;
  throw new WpdError('no-device', `There is no folder "${path}" to serve as a device`, {
    advice: 'Create it first, or check the path.',
  });
}

/** The device that `demo`, `sensor`, `demo-camera` or `folder:DIR` names; undefined for any other text. */
export function virtualDevice(selector: string): DeviceInfo | undefined {
  const lower = selector.toLowerCase();
  if (!lower.startsWith(FOLDER_PREFIX)) return VIRTUAL_DEVICES.find(({ id }) => id === lower);
  const root = realFolder(selector.slice(FOLDER_PREFIX.length));
  return virtualInfo(
    FOLDER_PREFIX + root,
    basename(root) || root,
    'Virtual phone on a folder',
    shortHash(root).toUpperCase(),
  );
}

export function virtualDriver(home: string, faults: Faults = {}): Driver {
  return {
    list: () => Promise.resolve([...VIRTUAL_DEVICES]),
    async open(id, { readOnly = false } = {}) {
      const info = virtualDevice(id);
      if (!info) throw new WpdError('no-device', `There is no virtual device "${id}"`);
      if (info === SENSOR) return openSensor(info, home, readOnly || faults.readOnly === true);
      if (info === DEMO) {
        const stateFolder = await demoFolder(home);
        const root = realFolder(join(stateFolder, 'storage'));
        return openPhone({ info, root, stateFolder, readOnly, faults, isOneStorage: true });
      }
      if (info === CAMERA) {
        const stateFolder = join(home, 'demo-camera');
        locally(`Cannot make the demo camera in ${home} (WPD_HOME)`, () => makeFolders(join(stateFolder, 'storage')));
        const root = realFolder(join(stateFolder, 'storage'));
        const equipment = (await import('./camera')).cameraEquipment(root, faults);
        return openPhone({ info, root, stateFolder, readOnly, faults, isOneStorage: true, equipment });
      }
      const root = info.id.slice(FOLDER_PREFIX.length);
      return openPhone({ info, root, stateFolder: join(home, 'folders', shortHash(root)), readOnly, faults });
    },
  };
}
