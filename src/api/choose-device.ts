// Which device a user means. It never guesses, and never falls back to a virtual one.
import { VIRTUAL_DEVICES } from '../drivers/virtual';
import { phrase } from '../helpers/phrases';
import { didYouMean } from '../helpers/suggest';
import { fold } from '../helpers/text';
import type { DeviceInfo } from '../protocol/driver';
import { WpdError } from '../protocol/errors';

function choices(devices: DeviceInfo[], attached: DeviceInfo[]): string {
  return phrase('chooseDevice', devices.map((device) => `[${attached.indexOf(device)}] ${device.name}`).join(', '));
}

/** Waiting does not cure this one. */
export class SeveralDevicesError extends WpdError {}

/** Its serial number, if none of the others has it. Cheap devices all report one, and Windows gives none before opening. */
export function uniqueSerial({ serial }: DeviceInfo, among: DeviceInfo[]): string | undefined {
  return serial && among.filter((other) => other.serial === serial).length === 1 ? serial : undefined;
}

/** Gives a function that names each of them. Phones of one model often have one name, and then need more. */
export function labelsFor(devices: DeviceInfo[]): (device: DeviceInfo) => string {
  return (device) => {
    const namesakes = devices.filter(({ name }) => name === device.name);
    return namesakes.length > 1 ? `${device.name} (${uniqueSerial(device, namesakes) ?? device.id})` : device.name;
  };
}

export function noDeviceError(): WpdError {
  return new WpdError('no-device', 'No device is attached', {
    advice: phrase('plugInDevice'),
  });
}

/** A short number is an index and nothing else: "1" must not pick a Galaxy S10. */
export function matchingDevices(attached: DeviceInfo[], selector: string): DeviceInfo[] {
  if (/^\d{1,2}$/.test(selector)) return attached.slice(Number(selector), Number(selector) + 1);
  const wanted = fold(selector);
  const tests: ((device: DeviceInfo) => boolean)[] = [
    ({ id }) => fold(id) === wanted,
    ({ serial }) => fold(serial ?? '') === wanted,
    ({ name }) => fold(name) === wanted,
    ({ name }) => fold(name).includes(wanted),
  ];
  return tests.map((test) => attached.filter(test)).find((found) => found.length > 0) ?? [];
}

export function selectDevice(attached: DeviceInfo[], selector: string | undefined): DeviceInfo {
  const found = selector ? matchingDevices(attached, selector) : attached;
  if (found[0] && found.length === 1) return found[0];
  if (found.length > 1) {
    const message = selector ? `${found.length} devices match "${selector}"` : `${found.length} devices are attached`;
    throw new SeveralDevicesError('no-device', message, { advice: choices(found, attached) });
  }
  if (!selector) throw noDeviceError();
  const names = [...attached.flatMap(({ name }) => [name, ...name.split(' ')]), ...VIRTUAL_DEVICES.map(({ id }) => id)];
  throw new WpdError('no-device', `No attached device matches "${selector}"`, {
    advice: didYouMean(selector, names) ?? (attached.length > 0 ? choices(attached, attached) : noDeviceError().advice),
  });
}
