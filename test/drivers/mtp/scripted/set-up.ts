import { Device } from '../../../../src/api/device';
import type { Timing } from '../../../../src/drivers/mtp/session/timing';
import { scratchFolder } from '../../../support/files';
import { Client, connectTo } from './client';
import { ScriptedDevice } from './device';
import { PHONE, type Profile } from './profiles';

const opened: { device: ScriptedDevice; client: Client }[] = [];

afterEach(async () => {
  for (const { device, client } of opened.splice(0)) {
    await client.connection.close();
    expect(device.complaints).toEqual([]);
    expect(device.bus.closed).toBe(true);
  }
});

/** The connection is closed after the test, which also fails if the device has anything to complain of. */
export async function attach(device: ScriptedDevice, timing?: Partial<Timing>) {
  const client = new Client(await connectTo(device, {}, timing));
  opened.push({ device, client });
  return client;
}

export async function setUp(profile: Profile = PHONE, timing?: Partial<Timing>) {
  const device = new ScriptedDevice(profile);
  return { device, store: device.store, client: await attach(device, timing) };
}

const INFO = {
  id: 'usb:0:0',
  name: 'Scripted',
  manufacturer: '',
  description: '',
  serial: 'S123',
  driver: 'mtp',
} as const;

/** The library's device on a scripted responder. */
export async function openScripted(profile: Profile, timing?: Partial<Timing>) {
  const { client, device: scripted, store } = await setUp(profile, timing);
  return { device: new Device(client.connection, INFO, scratchFolder(), {}), scripted, store };
}

/** The operations that the device saw while `work` ran. */
export async function commandsDuring(device: ScriptedDevice, work: () => Promise<unknown>) {
  const before = device.commands.length;
  await work();
  return device.commands.slice(before);
}
