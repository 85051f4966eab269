// WPD's list of devices and services.
import type { Cancellable, DeviceInfo, ServiceInfo } from '../../protocol/driver';
import { DEVICE_ID } from '../../protocol/enums';
import { hasKind, WpdError } from '../../protocol/errors';
import { isFailure } from '../../protocol/hresults';
import { asGuid, asString } from '../../protocol/values';
import { getValues } from './commands/properties';
import { openTarget } from './open';
import { arg, ComObject, OUT } from './shim/com-object';
import { ComThread } from './shim/com-thread';
import type { Mailbox } from './shim/mailbox';

/** REGDB_E_CLASSNOTREG and ERROR_MOD_NOT_FOUND. */
const WPD_IS_MISSING: number[] = [0x80040154, 0x8007007e];
const NAME_MILLISECONDS = 2000;

/** The names that had to be read from the devices themselves, so that polling opens each only once. */
const ownNames: Map<string, Promise<string | undefined>> = new Map();

export function explainMissingWpd(error: unknown): unknown {
  if (!(error instanceof WpdError && WPD_IS_MISSING.includes(error.code))) return error;
  return new WpdError('no-device', 'This Windows has no Portable Devices component', {
    code: error.code,
    advice: 'On an N edition, add the Media Feature Pack under Settings > Optional features, then restart.',
  });
}

async function withManager<Result>(
  thread: ComThread,
  options: Cancellable,
  work: (manager: ComObject) => Promise<Result>,
): Promise<Result> {
  const manager = await ComObject.create(thread, 'Manager', options);
  try {
    // The list is a snapshot, which WPD may share between managers.
    await manager.call('RefreshDeviceList', [], options);
    return await work(manager);
  } finally {
    manager.release();
  }
}

/** On a thread of its own, so that a device that stalls does not hold up the list. */
async function readOwnName(mailbox: Mailbox, id: string): Promise<string | undefined> {
  const thread = new ComThread(mailbox);
  const options = { readOnly: true, signal: AbortSignal.timeout(NAME_MILLISECONDS) };
  try {
    const target = await openTarget(thread, 'Device', id, options);
    return asString((await getValues(target, DEVICE_ID, ['WPD_OBJECT_NAME'], options)).WPD_OBJECT_NAME);
  } catch {
    return undefined;
  } finally {
    await thread.close();
  }
}

async function describe(manager: ComObject, id: string): Promise<DeviceInfo> {
  // Any of the three may be absent.
  const text = async (method: string): Promise<string> =>
    asString((await manager.attempt(method, [id])).values[0]) ?? '';
  const [friendlyName, manufacturer, description] = await Promise.all([
    text('GetDeviceFriendlyName'),
    text('GetDeviceManufacturer'),
    text('GetDeviceDescription'),
  ]);
  if (!friendlyName && !ownNames.has(id)) ownNames.set(id, readOwnName(manager.thread.mailbox, id));
  const name = friendlyName || (await ownNames.get(id)) || description || 'Portable device';
  return { id, name, manufacturer, description, serial: null, driver: 'windows' };
}

export async function listDevices(mailbox: Mailbox): Promise<DeviceInfo[]> {
  const thread = new ComThread(mailbox);
  try {
    return await withManager(thread, {}, async (manager) => {
      const [ids] = await manager.call<[string[]]>('GetDevices', []);
      return Promise.all(ids.map((id) => describe(manager, id)));
    });
  } catch (error) {
    throw explainMissingWpd(error);
  } finally {
    await thread.close();
  }
}

/** A service's name and type are properties of its own object. */
async function describeService(thread: ComThread, id: string, options: Cancellable): Promise<ServiceInfo> {
  const target = await openTarget(thread, 'Service', id, { ...options, readOnly: true });
  try {
    const [objectId] = await target.root.call<[string]>('GetServiceObjectID', [OUT], options);
    const values = await getValues(target, objectId, ['WPD_OBJECT_NAME', 'WPD_FUNCTIONAL_OBJECT_CATEGORY'], options);
    const type = asGuid(values.WPD_FUNCTIONAL_OBJECT_CATEGORY) ?? 'GUID_DEVINTERFACE_WPD_SERVICE';
    return { id, name: asString(values.WPD_OBJECT_NAME) || objectId, type };
  } finally {
    await target.close();
  }
}

export async function listServices(thread: ComThread, deviceId: string, options: Cancellable): Promise<ServiceInfo[]> {
  const { hresult, values } = await withManager(thread, options, (manager) =>
    manager.attempt('GetDeviceServices', [deviceId, arg.guid('GUID_DEVINTERFACE_WPD_SERVICE')], options),
  );
  const services: ServiceInfo[] = [];
  // What WPD answers for a device with no services is not documented, and most phones have none.
  for (const id of isFailure(hresult) ? [] : (values[0] as string[])) {
    try {
      services.push(await describeService(thread, id, options));
    } catch (error) {
      // One service that will not open does not hide the rest, nor the device's files.
      if (options.signal?.aborted || hasKind(error, 'busy')) throw error;
    }
  }
  return services;
}
