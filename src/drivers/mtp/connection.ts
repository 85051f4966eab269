import { wholeUploadLimitOf } from '../../protocol/android';
import { commandsOf, dispatch, type Handlers } from '../../protocol/dispatch';
import type { Connection, ConnectOptions } from '../../protocol/driver';
import { closedError, quietly, WpdError } from '../../protocol/errors';
import { bulk } from './commands/bulk';
import { capabilities } from './commands/capabilities';
import { creating } from './commands/creating';
import { enumeration } from './commands/enumeration';
import type { Group } from './commands/group';
import { management } from './commands/management';
import { properties } from './commands/properties';
import { raw } from './commands/raw';
import { resources } from './commands/resources';
import { stillImage } from './commands/still-image';
import { MtpDevice } from './model/device';
import { Session } from './session/session';
import { TIMING, within, type Timing } from './session/timing';
import type { Transport } from './session/transport';

const GROUPS: ((device: MtpDevice, commands: () => ReturnType<typeof commandsOf>) => Group)[] = [
  enumeration,
  properties,
  bulk,
  resources,
  creating,
  management,
  capabilities,
  stillImage,
  raw,
];

function connectionTo(device: MtpDevice, readOnly: boolean): Connection {
  const handlers: Handlers = {};
  const groups = GROUPS.map((group) => group(device, () => commandsOf(handlers)));
  Object.assign(handlers, ...groups.map((group) => group.handlers));
  let running: Promise<unknown> = Promise.resolve();
  let closing: Promise<void> | undefined;

  async function close(): Promise<void> {
    device.events.listeners.clear();
    await within(running, device.session.timing.tidying);
    for (const group of groups) await quietly(group.close?.() ?? Promise.resolve());
    await device.session.close();
  }

  return {
    readOnly,
    lockedAdvice: device.quirks.lockedAdvice,
    send(command, parameters, options) {
      if (closing) return Promise.reject(closedError());
      const result = dispatch({ handlers, readOnly }, command, parameters, options);
      running = result.catch(() => undefined);
      return result;
    },
    async subscribe(listener, options) {
      if (!closing && !options?.onlyListed) await quietly(device.awakenEvents());
      const entry = { listener };
      device.events.listeners.add(entry);
      return () => Promise.resolve(void device.events.listeners.delete(entry));
    },
    wholeUploadLimit: () => Promise.resolve(wholeUploadLimitOf(device.description)),
    // The driver does not speak Microsoft's device services extension of MTP.
    listServices: () => Promise.resolve([]),
    openService: (id) => Promise.reject(new WpdError('not-found', `The device has no service "${id}"`)),
    close: () => (closing ??= close()),
  };
}

/** Opens a session on the transport, which from then on is the connection's to close. */
export async function connect(
  transport: Transport,
  options: ConnectOptions,
  timing: Timing = TIMING,
): Promise<Connection> {
  const session = new Session(transport, timing, options.onWire);
  try {
    return connectionTo(new MtpDevice(session, await session.open(options.signal)), options.readOnly ?? false);
  } catch (error) {
    await session.close();
    throw error;
  }
}
